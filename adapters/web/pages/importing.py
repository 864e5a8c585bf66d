"""Importing records and journals, and the blank journal."""

from fastapi import APIRouter, Response

from ....projections import reference
from ....projections.reader import Document
from ...refusal import Refusal
from ...wording import Words
from ..guard import takes_files
from ..visit import Technician, Visit
from .office import Trouble, download, filled, page, posted, trouble_of, uploads

JOURNALS = ("standard-compaction", "modified-proctor")
_OF_THE_START = ("soil", "sample", "site", "customer", "particle_density", "mould_type", "peak")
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
        return _page(visit, Trouble(visit.words("upload.no-file"), "files"))
    encoding = given.pop("encoding", None)
    try:
        done = visit.lab.import_files(*files, fields=given, encoding=encoding)
    except Refusal as refusal:
        return _page(visit, trouble_of(refusal, visit.words, _fields(visit.words)))
    return _page(visit, done=done)


@router.get("/import/blank")
def blank(visit: Technician, method: str = JOURNALS[0]) -> Response:
    made = visit.lab.template(method)
    return download(made.data, made.media_type, made.name)


def _page(visit: Visit, trouble: Trouble | None = None, done: Document | None = None) -> Response:
    fields = _fields(visit.words)
    typed = {} if done else posted(visit, fields)
    context = {"fields": fields, "typed": typed, "done": done, "journals": JOURNALS}
    return page(visit, "importing.html", trouble, **context)


def _fields(words: Words) -> list[Document]:
    methods = reference.methods(words, JOURNALS)["methods"]
    start: dict[str, Document] = {}
    for field in (field for method in methods for field in method["start"]):
        known = start.setdefault(field["name"], field | {"required": False})
        if "choices" in field:
            known["choices"] = known["choices"] | field["choices"]

    def choice(name: str, label: str, choices: dict[str, str]) -> Document:
        return {"name": name, "label": words(label), "type": "choice", "choices": choices}

    def number(name: str, label: str, unit: str) -> Document:
        return {"name": name, "label": words(label), "type": "number", "unit": words(unit)}

    return [
        choice("method", "office.method", {each["method"]: each["name"] for each in methods}),
        *(start[name] for name in _OF_THE_START),
        number("volume_cm3", "upload.volume", "unit.cm3"),
        number("mould_g", "upload.mould", "unit.g"),
        choice("encoding", "upload.encoding", {name: name.upper() for name in ENCODINGS}),
    ]
