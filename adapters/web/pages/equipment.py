"""The equipment register, and an instrument's card."""

from urllib.parse import quote

from fastapi import APIRouter, Response
from pydantic_core import to_jsonable_python

from ....domain.equipment.card import KIND, CardFields, fields_of
from ....domain.equipment.instrument import InstrumentKind
from ....domain.objections import located, refuse
from ....projections import reference
from ....projections.reader import Document
from ....workflows.register import PROCEDURE_OF
from ...refusal import Refusal
from ...wording import Words
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Technician, Visit
from .office import Trouble, filled, page, posted, trouble_of
from .office_edits import edits, opened

ENTRIES = {
    "verification": ("verified_on", "verified_until", "certificate"),
    "table": ("calibrated_on", "correction_mm", "pressures_mpa", "corrections_mm"),
    "retire": ("retired_on",),
}
"""What is entered afresh each time. The other fields are the details, which are edited."""
router = APIRouter()


@router.get("/equipment")
def register(visit: Auditor, kind: str = "") -> Response:
    cards = visit.lab.equipment()["equipment"]
    return page(
        visit,
        "equipment.html",
        cards=[card for card in cards if kind in ("", card["kind"])],
        kind=kind,
        kinds=[each for each in KIND.options if any(card["kind"] == each for card in cards)],
        warnings=[(card, warning) for card in cards for warning in card["warnings"]],
        href=_href,
        today=visit.lab._here().today.isoformat(),
    )


@router.get("/equipment/new")
def new(visit: Reviewer, kind: str = "") -> Response:
    return _new(visit, kind)


@router.post("/equipment/new")
def add(visit: Reviewer) -> Response:
    kind, name = visit.typed("kind"), visit.typed("id")
    fields = _of_a_new_card(visit, kind)
    try:
        card = visit.lab.add_equipment(name, kind, filled(posted(visit, fields[1:])))
    except Refusal as refusal:
        trouble = trouble_of(refusal, visit.words, fields)
        if refusal.code == "equipment.exists":
            trouble = Trouble(visit.words("register.exists", id=name.strip()), "id", 409)
        return _new(visit, kind, trouble)
    return redirect(f"{_href(card)}&saved=added")


@router.get("/equipment/card")
def card_page(visit: Auditor, id: str = "", saved: str = "") -> Response:
    return _card(visit, id, saved=saved)


@router.post("/equipment/card")
def change(visit: Reviewer) -> Response:
    name, entry = visit.typed("id"), visit.typed("entry")
    try:
        with visit.refusing(), visit.lab._store.writing():
            card = visit.lab.equipment(name)
            if changes := _changes(visit, card, entry):
                reason = visit.typed("reason").strip() or None
                visit.lab.change_equipment(name, changes, reason=reason)
    except Refusal as refusal:
        return _card(visit, name, trouble_of(refusal, visit.words, _fields(visit.words)))
    return redirect(f"{_href(card)}&saved={'changed' if changes else 'nothing'}")


@router.post("/equipment/withdraw")
def withdraw(visit: Reviewer) -> Response:
    name, version = visit.typed("id"), visit.typed("entry")
    try:
        with visit.refusing(), visit.lab._store.writing():
            card = visit.lab.equipment(name)
            entry = next((e for e in card["history"] if str(e["version"]) == version), None)
            if entry is None:
                raise refuse("web.bad-parameter", name="entry")
            if not entry["withdrawn"]:
                reason = visit.typed("reason")
                visit.lab.withdraw_equipment_entry(name, entry["version"], reason=reason)
    except Refusal as refusal:
        return _card(visit, name, trouble_of(refusal, visit.words))
    return redirect(f"{_href(card)}&saved=changed")


@router.post("/equipment/calibrate")
def calibrate(visit: Technician) -> Response:
    return redirect(f"/tests/{visit.lab.calibrate(visit.typed('id'))['id']}")


@router.get("/equipment/affected")
def affected(visit: Auditor, id: str = "", since: str = "", until: str = "") -> Response:
    card, found, trouble = visit.lab.equipment(id), None, None
    typed = {"since": since.strip(), "until": until.strip()}
    fields = [{"name": n, "label": visit.words(f"office.{n}"), "type": "date"} for n in typed]
    try:
        found = visit.lab.affected(id, **typed)["tests"]
    except Refusal as refusal:
        trouble = trouble_of(refusal, visit.words, fields)
    context = {"card": card, "found": found, "fields": fields, "typed": typed, "href": _href}
    return page(visit, "equipment_affected.html", trouble, **context)


def _changes(visit: Visit, card: Document, entry: str) -> dict[str, object]:
    """Nothing, if the card says just that already: the form has been sent twice."""
    fields = _forms(visit.words, card["kind"]).get(entry)
    if fields is None:
        raise refuse("web.bad-parameter", name="entry")
    typed = posted(visit, fields)
    if entry == "details":
        changes = edits(visit, CardFields, fields, typed, card)
        for name in (name for name, value in changes.items() if value is None):
            raise refuse("register.not-emptied", name)
        return changes
    given = to_jsonable_python(CardFields.read_some(filled(typed), visit.lab._here()))
    if not given:
        raise refuse("register.fill-in", fields[0]["name"])
    standing = [each["fields"] for each in card["history"] if not each["withdrawn"]]
    alike = [each for each in standing if not each.keys().isdisjoint(ENTRIES[entry])]
    return {} if alike and given.items() <= alike[-1].items() else dict(filled(typed))


def _href(card: Document) -> str:
    """An id is any text, such as `..`, so it stays out of the path."""
    return f"/equipment/card?id={quote(card['id'], safe='')}"


def _fields(words: Words) -> list[Document]:
    return reference.fields(CardFields, words, "equipment")


def _forms(words: Words, kind: str) -> dict[str, list[Document]]:
    own = [field for field in _fields(words) if field["name"] in fields_of(InstrumentKind(kind))]
    entries = {entry: [f for f in own if f["name"] in names] for entry, names in ENTRIES.items()}
    details = [f for f in own if not any(f["name"] in names for names in ENTRIES.values())]
    return {entry: fields for entry, fields in {"details": details, **entries}.items() if fields}


def _of_a_new_card(visit: Visit, kind: str) -> list[Document]:
    with visit.refusing(), located(field="kind"):
        forms = _forms(visit.words, KIND.read(kind, visit.lab._here()))
    name = {"name": "id", "label": visit.words("register.id"), "type": "text", "required": True}
    return [name, *forms["details"], *forms["verification"]]


def _new(visit: Visit, kind: str, trouble: Trouble | None = None) -> Response:
    fields = _of_a_new_card(visit, kind) if kind in KIND.options else []
    context = {"kind": kind, "kinds": KIND.options, "fields": fields}
    return page(visit, "equipment_new.html", trouble, typed=posted(visit, fields), **context)


def _card(visit: Visit, name: str, trouble: Trouble | None = None, saved: str = "") -> Response:
    try:
        card = visit.lab.equipment(name)
    except Refusal as refusal:
        if refusal.code != "equipment.unknown":
            raise
        with visit.refusing():
            raise refuse("register.unknown", id=name[:80]) from None
    forms, entry = _forms(visit.words, card["kind"]), visit.typed("entry")
    values = opened(visit, forms["details"], card, posted(visit, forms.get(entry, ())), trouble)
    return page(
        visit,
        "equipment_card.html",
        trouble,
        card=card,
        forms=forms,
        described={field["name"]: field for field in _fields(visit.words)},
        sent=entry,
        saved=saved,
        calibrated_here=card["kind"] in PROCEDURE_OF,
        **values,
    )
