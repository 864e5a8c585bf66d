"""The field densities of a test."""

from fastapi import APIRouter, Response

from ....domain.core.numbers import read_whole
from ....domain.core.objections import Refusal
from ....domain.soil.compaction.field_check import FieldDensity
from ....projections import reference
from ....projections.models.tests import FieldView
from ....projections.queries.orders import get_densities
from ....projections.queries.tests import get_status
from ....workflows.services.densities import record_density, withdraw_density
from ..rendering import redirect
from ..visit import Auditor, Technician, Visit
from .office import FormError, filled, form_error, page, posted
from .showing import for_input

router = APIRouter()


@router.get("/tests/{test}/densities")
def densities(visit: Auditor, test: str) -> Response:
    return _page(visit, test)


@router.post("/tests/{test}/densities")
def record(visit: Technician, test: str) -> Response:
    try:
        record_density(
            visit.session, test, filled(posted(visit, _fields(visit))), visit.typed("key") or None
        )
    except Refusal as refusal:
        return _page(visit, test, form_error(refusal, visit.words, _fields(visit)))
    return redirect(f"/tests/{test}/densities")


@router.post("/tests/{test}/densities/withdraw")
def withdraw(visit: Technician, test: str) -> Response:
    try:
        withdraw_density(
            visit.session, test, read_whole(visit.typed("version")), visit.typed("reason")
        )
    except Refusal as refusal:
        return _page(visit, test, form_error(refusal, visit.words))
    return redirect(f"/tests/{test}/densities")


def _fields(visit: Visit) -> list[FieldView]:
    words, fields = visit.words, {f["name"]: f for f in reference.fields(FieldDensity, visit.words)}
    labels = {
        "location": "density.location",
        "dry_density": "search.check-dry-density",
        "required": "search.check-required",
        "measured_on": "field.measured_on",
    }
    return [{**fields[name], "label": words(key)} for name, key in labels.items()]


def _page(visit: Visit, test: str, trouble: FormError | None = None) -> Response:
    """The next one is usually of the same day, and under the same requirement."""
    found, fields = get_densities(visit.session, test), _fields(visit)
    kept = {
        f["name"]: for_input(visit.words, f, last.get(f["name"]))
        for last in found["densities"][-1:]
        for f in fields[2:]
    }
    typed = posted(visit, fields) if trouble else kept
    return page(
        visit,
        "densities.html",
        trouble,
        found=found,
        test=get_status(visit.session, test),
        fields=fields,
        typed=typed,
    )
