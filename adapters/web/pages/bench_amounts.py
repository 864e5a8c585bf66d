"""Amounts that follow from what is typed, such as the water for a target."""

from ....domain.core.objections import Refusal
from ....projections.plain import plain
from ....workflows.services.bench import preview_step
from ..visit import Visit
from .bench_form import Form, Row
from .bench_sheet import Sheet
from .showing import for_input


def amounts(visit: Visit, sheet: Sheet, form: Form, row: Row) -> dict[str, str]:
    """What each field would be offered, given what the person has typed for themselves.

    The row's instruction is reworded to agree.
    """
    own = {name: text for name, text in form.changed(row).items() if text}
    try:
        found, text = preview_step(visit.session, sheet.id, row.step, named(form, row, own))
    except Refusal:
        return {}  # Half typed, or to be refused with the whole step.
    suggested = plain(found, sheet.words.zone)
    row.text = sheet.words.render(text) if text else None
    if row.prompt is None:
        # Which tin or specimen is meant is for the person to say.
        subjects = {name for prompt in sheet.prompts for name in prompt["subject"]}
        suggested = {name: value for name, value in suggested.items() if name not in subjects}
    return {f["name"]: for_input(sheet.words, f, suggested.get(f["name"])) for f in row.fields}


def named(form: Form, row: Row, typed: dict[str, str]) -> dict[str, object]:
    """With the row's subject, and the equipment that is ticked."""
    return {**row.subject, **typed, **({"equipment": form.equipment} if form.equipment else {})}


def moved(visit: Visit, sheet: Sheet, form: Form, row: Row) -> dict[str, str]:
    """An amount that was offered for other values, and left as it was, is not the one meant."""
    now = amounts(visit, sheet, form, row) if any(row.offered.values()) else {}
    return {n: a for n, a in now.items() if a and "" != form.value(row, n) == row.offered[n] != a}
