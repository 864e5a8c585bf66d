"""Values that a form takes from instruments."""

from collections.abc import Mapping

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ....domain.core.objections import Refusal
from ....domain.core.reading import Taken, places
from ....domain.core.steps import Step
from ....projections.refusals import worded
from ....workflows.services.readings import await_print, read_instrument, unit_of
from ..site import site_of
from ..visit import Technician, Visit
from .bench_form import Form, Row

RECEIPT = ":read"
router = APIRouter()


@router.post("/readings")
def take(visit: Technician) -> Response:
    """With `device` it waits a few seconds for the Print key; without, it asks."""
    id, device, control = (
        visit.typed("instrument"),
        visit.typed("device")[:64],
        visit.typed("control")[:300],
    )
    try:
        reading = (
            await_print(visit.session, id, device) if device else read_instrument(visit.session, id)
        )
    except Refusal as refusal:
        return JSONResponse({"problem": worded(refusal, visit.words).message, "code": refusal.code})
    if reading is None:
        return JSONResponse({})
    receipt = site_of(visit.request).receipts.give(visit.user.key, control, reading)
    text = visit.words.number(format(reading.value, "f"))
    return JSONResponse({"value": text, "unit": reading.unit, "receipt": receipt})


def with_readings(
    visit: Visit, form: Form, row: Row, model: type[Step], given: Mapping[str, object]
) -> dict[str, object]:
    """A value counts as read only with its receipt, and only while it is just what was read."""
    receipts, found = site_of(visit.request).receipts, dict(given)
    for name, typed in given.items():
        values = [each.strip() for each in str(typed).split(";")]
        for place, (key, text) in enumerate(places(name, values)):
            control = row.control(key)
            reading = receipts.reading(
                form.typed.get(control + RECEIPT, ""), visit.user.key, control
            )
            if (
                reading
                and reading.unit == unit_of(model, name)
                and Taken(reading) == str(text).replace(",", ".")
            ):
                values[place] = Taken(reading)
                found[name] = values if values[1:] else values[0]
    return found


def spend_receipts(visit: Visit, form: Form) -> None:
    site_of(visit.request).receipts.spend(
        v for name, v in form.typed.items() if name.endswith(RECEIPT)
    )
