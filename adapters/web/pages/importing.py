"""Importing records and journals, and the blank journal."""

from contextlib import suppress

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from ....domain.core.layouts import read_address
from ....domain.core.objections import Refusal
from ....projections import reference
from ....projections.models.tests import FieldView, ImportReport
from ....projections.queries.files import import_report
from ....projections.queries.layouts import list_layouts, pointable
from ....projections.queries.reports import make_template
from ....projections.status import form_field
from ....projections.translator import Translator
from ....workflows.engine.registry import paper_journals
from ....workflows.ports.files import Spot
from ....workflows.services import importing, layouts
from ..guard import takes_files
from ..visit import Technician, Visit
from .import_preview import previewed
from .office import FormError, download, filled, form_error, page, posted, uploads

_OF_THE_START = (
    "soil",
    "sample",
    "site",
    "customer",
    "particle_density",
    "mould_type",
    "peak",
    "structure",
)
ENCODINGS = ("utf-8", "utf-16", "windows-1251", "cp866", "koi8-r", "windows-1252")
router = APIRouter()


@router.get("/import")
def import_page(visit: Technician) -> Response:
    return _page(visit)


@router.post("/import")
@takes_files
def import_files(visit: Technician) -> Response:
    """A second tap is harmless: a test that is already here is not stored again."""
    files, given = uploads(visit, "files"), filled(posted(visit, _fields(visit.words)))
    if not files:
        return _page(visit, FormError(visit.words("upload.no-file"), "files"))
    encoding = given.pop("encoding", None)
    try:
        skip = bool(visit.typed("skip_unread"))
        found = importing.import_files(visit.session, files, given, encoding, skip_unread=skip)
        done = import_report(visit.session, found)
    except Refusal as refusal:
        return _page(visit, form_error(refusal, visit.words, _fields(visit.words)))
    return _page(visit, done=done)


@router.post("/import/preview")
@takes_files
def preview(visit: Technician) -> Response:
    """With a `cell`, what the person says of it is saved first."""
    files, given = uploads(visit, "files"), filled(posted(visit, _fields(visit.words)))
    if not files:
        return _page(visit, FormError(visit.words("upload.no-file"), "files"))
    encoding, pointed_at, fault = given.pop("encoding", None), None, None
    if cell := visit.typed("cell"):
        try:
            pointed_at = files[min(_index(visit, "file"), len(files) - 1)]
            spot = Spot(_index(visit, "sheet"), *read_address(cell), visit.typed("field"))
            layouts.point(visit.session, pointed_at, spot, encoding)
        except Refusal as refusal:
            fault = form_error(refusal, visit.words).message
    return _page(
        visit, preview=previewed(visit.session, files, given, encoding, pointed_at), fault=fault
    )


@router.post("/import/layouts/forget")
def forget(visit: Technician) -> Response:
    with suppress(Refusal):  # Someone else has just done it.
        layouts.forget(visit.session, _index(visit, "number"))
    return RedirectResponse("/import#layouts", 303)


@router.get("/import/blank")
def blank(visit: Technician, method: str = "") -> Response:
    made = make_template(visit.session, method or next(iter(paper_journals())))
    return download(made.data, made.media_type, made.name)


def _index(visit: Visit, name: str) -> int:
    typed = visit.typed(name)
    return int(typed) if typed.isdecimal() and len(typed) < 7 else 0


def _page(
    visit: Visit, trouble: FormError | None = None, done: ImportReport | None = None, **more: object
) -> Response:
    fields = _fields(visit.words)
    typed = {} if done else posted(visit, fields)
    context = {"fields": fields, "typed": typed, "done": done, "journals": list(paper_journals())}
    saved = {**list_layouts(visit.session), "pointable": pointable(visit.session)}
    return page(visit, "importing.html", trouble, **context, **saved, **more)


def _fields(words: Translator) -> list[FieldView]:
    methods = reference.list_methods(words, paper_journals())["methods"]
    start: dict[str, FieldView] = {}
    for field in (field for method in methods for field in method["start"]):
        known = start.setdefault(field["name"], {**field, "required": False})
        if "choices" in field:
            known["choices"] = known["choices"] | field["choices"]

    def choice(name: str, label: str, choices: dict[str, str]) -> FieldView:
        return {**form_field(name, words(label), "choice"), "choices": choices}

    def number(name: str, label: str, unit: str) -> FieldView:
        return form_field(name, words(label), "number", words(unit))

    return [
        choice("method", "office.method", {each["method"]: each["name"] for each in methods}),
        *(start[name] for name in _OF_THE_START),
        number("volume_cm3", "upload.volume", "unit.cm3"),
        number("mould_g", "upload.mould", "unit.g"),
        choice("encoding", "upload.encoding", {name: name.upper() for name in ENCODINGS}),
    ]
