"""Two calculations that store nothing: the field check, and the peak of loose points."""

import re

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal, located, refuse
from ....domain.soil.compaction.field_check import FieldCheck
from ....domain.soil.compaction.loose_points import LoosePoint
from ....projections import reference
from ....projections.queries.files import find_peaks
from ....projections.queries.tests import check_density
from ....projections.status import form_field
from ..guard import takes_files
from ..visit import Auditor, Visit
from .office import form_error, page, uploads

router = APIRouter()


@router.get("/check")
def check(
    visit: Auditor, test: str = "", dry_density: str | None = None, required: str = ""
) -> Response:
    words, checked, trouble = visit.words, None, None
    fields = [form_field("test", words("search.check-test"))]
    fields += [
        {**field, "label": words(f"search.check-{field['name'].replace('_', '-')}")}
        for field in reference.fields(FieldCheck, words)
    ]
    if dry_density is not None:
        try:
            if not test.strip():
                raise refuse("input.missing", "test", names=("test",))
            checked = check_density(visit.session, test, dry_density, required=required)
        except Refusal as refusal:
            trouble = form_error(refusal, words, fields)
    typed = {"test": test, "dry_density": dry_density, "required": required}
    return page(visit, "search_check.html", trouble, fields=fields, typed=typed, checked=checked)


@router.get("/curve")
def curve_page(visit: Auditor) -> Response:
    return page(visit, "search_curve.html", found=None)


@router.post("/curve")
@takes_files
def curve(visit: Auditor) -> Response:
    try:
        source = _source(visit)
        session = visit.session
        found = find_peaks(
            session.importers, session.words, session.here, source, visit.typed("peak") or "curve"
        )
    except Refusal as refusal:
        return page(visit, "search_curve.html", form_error(refusal, visit.words), found=None)
    return page(visit, "search_curve.html", found=found)


def _source(visit: Visit) -> tuple[str, bytes]:
    """Typed points become a table. Each is read here, so that a refusal names the user's line."""
    files, typed = uploads(visit, "file"), visit.typed("points")
    if len(files) + bool(typed.strip()) != 1:
        raise refuse("search.curve-one-source")
    if files:
        return files[0]
    rows = ["moisture_pct;dry_density"]
    for number, line in enumerate(typed.splitlines(), start=1):
        if not (pair := re.findall(r"[^\s;]+", line)):
            continue
        if len(pair) != 2:
            raise refuse("search.curve-bad-line", "points", line=number)
        with located(line=number):
            given = {"moisture_pct": pair[0], "dry_density": pair[1]}
            point = LoosePoint.read(given, visit.session.here)
            point.insist()
        rows.append(f"{point.moisture_pct:f};{point.dry_density:f}")
    return visit.words("queue.points"), "\n".join(rows).encode()
