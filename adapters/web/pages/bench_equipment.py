"""The instruments that a form offers."""

from ....domain.core.instrument import InstrumentKind
from ....projections.models.values import Values
from ....projections.queries.equipment import list_instruments, usual_mould
from ..visit import Visit
from .bench_amounts import amounts
from .bench_form import STEP, Form
from .bench_sheet import Sheet

FOR_A_WHOLE_TEST = (InstrumentKind.BALANCE, InstrumentKind.OVEN, InstrumentKind.RAMMER)


def in_use(visit: Visit) -> list[Values]:
    """A tin is named by its number instead."""
    cards = list_instruments(visit.session, but=InstrumentKind.TIN)["equipment"]
    return [{**each, "ask": False} for each in cards if not each["retired_on"]]


def instruments_for(visit: Visit, sheet: Sheet, form: Form) -> list[Values]:
    """Those that fill the step's fields are asked for."""
    if form.action != STEP:
        return []
    filling = {kind.value for kind in sheet.model(form.step).fills}
    return [{**each, "ask": each["kind"] in filling} for each in in_use(visit)]


def offer_last_used(visit: Visit, sheet: Sheet, form: Form) -> None:
    """The usual mould is ticked, with what the register knows of it."""
    fills = sheet.model(form.step).fills
    if InstrumentKind.MOULD in fills and (ref := usual_mould(visit.session, sheet.id)):
        form.typed[f"equipment:{ref}"] = "true"
        form.rows[0].offered |= amounts(visit, sheet, form, form.rows[0])
