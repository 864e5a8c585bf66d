"""The equipment register, and an instrument's card."""

from urllib.parse import quote

from fastapi import APIRouter, Response
from pydantic_core import to_jsonable_python

from ....domain.core.instrument import InstrumentKind
from ....domain.core.objections import Refusal, located, refuse
from ....domain.equipment.card import CONNECTABLE, KIND, CardFields, fields_of
from ....projections import reference
from ....projections.models.laboratory import CardView
from ....projections.models.tests import FieldView
from ....projections.queries.equipment import get_card, list_affected, list_instruments
from ....projections.status import form_field
from ....projections.translator import Translator
from ....workflows.register import PROCEDURE_OF
from ....workflows.services.equipment import (
    add_instrument,
    change_instrument,
    start_calibration,
    withdraw_entry,
)
from ..rendering import redirect
from ..visit import Auditor, Reviewer, Technician, Visit
from .office import FormError, filled, form_error, page, posted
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
    cards = list_instruments(visit.session)["equipment"]
    return page(
        visit,
        "equipment.html",
        cards=[card for card in cards if kind in ("", card["kind"])],
        kind=kind,
        kinds=[each for each in KIND.options if any(card["kind"] == each for card in cards)],
        warnings=[(card, warning) for card in cards for warning in card["warnings"]],
        href=_href,
        today=visit.session.here.today.isoformat(),
    )


@router.get("/equipment/new")
def new(visit: Reviewer, kind: str = "") -> Response:
    return _new(visit, kind)


@router.post("/equipment/new")
def add(visit: Reviewer) -> Response:
    kind, name = visit.typed("kind"), visit.typed("id")
    fields = _of_a_new_card(visit, kind)
    typed = filled(posted(visit, fields[1:]))
    try:
        added = add_instrument(visit.session, name, kind, typed)
    except Refusal as refusal:
        one_each = {n: value for n, value in typed.items() if (kind, n) != ("tin", "mass_g")}
        trouble = form_error(
            refusal, visit.words, fields, CardFields.faults(one_each, visit.session.here)
        )
        if refusal.code == "equipment.exists":
            said = visit.words("register.exists", **refusal.objections[0].message.params)
            trouble = FormError(said, "id", 409)
        return _new(visit, kind, trouble)
    if added[1:]:
        return redirect("/equipment?kind=tin")
    card = get_card(visit.session, added[0])
    return redirect(f"{_href(card)}&saved=added")


@router.get("/equipment/card")
def card_page(visit: Auditor, id: str = "", saved: str = "") -> Response:
    return _card(visit, id, saved=saved)


@router.post("/equipment/card")
def change(visit: Reviewer) -> Response:
    name, entry = visit.typed("id"), visit.typed("entry")
    try:
        with visit.session.store.writing():
            card = get_card(visit.session, name)
            if changes := _changes(visit, card, entry):
                reason = visit.typed("reason").strip() or None
                change_instrument(visit.session, name, changes, reason)
    except Refusal as refusal:
        fields = _fields(visit.words)
        faults = CardFields.faults(posted(visit, fields), visit.session.here)
        return _card(visit, name, form_error(refusal, visit.words, fields, faults))
    return redirect(f"{_href(card)}&saved={'changed' if changes else 'nothing'}")


@router.post("/equipment/withdraw")
def withdraw(visit: Reviewer) -> Response:
    name, version = visit.typed("id"), visit.typed("entry")
    try:
        with visit.session.store.writing():
            card = get_card(visit.session, name)
            entry = next((e for e in card["history"] if str(e["version"]) == version), None)
            if entry is None:
                raise refuse("web.bad-parameter", name="entry")
            if not entry["withdrawn"]:
                reason = visit.typed("reason")
                withdraw_entry(visit.session, name, entry["version"], reason)
    except Refusal as refusal:
        return _card(visit, name, form_error(refusal, visit.words))
    return redirect(f"{_href(card)}&saved=changed")


@router.post("/equipment/calibrate")
def calibrate(visit: Technician) -> Response:
    return redirect(f"/tests/{start_calibration(visit.session, visit.typed('id')).test.name}")


@router.get("/equipment/affected")
def affected(visit: Auditor, id: str = "", since: str = "", until: str = "") -> Response:
    card, found, trouble = get_card(visit.session, id), None, None
    typed = {"since": since.strip(), "until": until.strip()}
    fields = [form_field(n, visit.words(f"office.{n}"), "date") for n in typed]
    try:
        found = list_affected(visit.session, id, **typed)
    except Refusal as refusal:
        trouble = form_error(refusal, visit.words, fields)
    context = {"card": card, "found": found, "fields": fields, "typed": typed, "href": _href}
    return page(visit, "equipment_affected.html", trouble, **context)


def _changes(visit: Visit, card: CardView, entry: str) -> dict[str, object]:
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
    given = to_jsonable_python(CardFields.read_some(filled(typed), visit.session.here))
    if not given:
        raise refuse("register.fill-in", fields[0]["name"])
    standing = [each["fields"] for each in card["history"] if not each["withdrawn"]]
    alike = [each for each in standing if not each.keys().isdisjoint(ENTRIES[entry])]
    return {} if alike and given.items() <= alike[-1].items() else dict(filled(typed))


def _href(card: CardView) -> str:
    """An id is any text, such as `..`, so it stays out of the path."""
    return f"/equipment/card?id={quote(card['ref'], safe='')}"


def _fields(words: Translator) -> list[FieldView]:
    return reference.fields(CardFields, words, "equipment")


def _forms(words: Translator, kind: str) -> dict[str, list[FieldView]]:
    own = [field for field in _fields(words) if field["name"] in fields_of(InstrumentKind(kind))]
    entries = {entry: [f for f in own if f["name"] in names] for entry, names in ENTRIES.items()}
    details = [f for f in own if not any(f["name"] in names for names in ENTRIES.values())]
    return {entry: fields for entry, fields in {"details": details, **entries}.items() if fields}


def _of_a_new_card(visit: Visit, kind: str) -> list[FieldView]:
    with located(field="kind"):
        forms = _forms(visit.words, KIND.read(kind, visit.session.here))
    name: FieldView = {**form_field("id", visit.words("register.id")), "required": True}
    name["hint"] = visit.words("register.range-hint") if kind == "tin" else ""
    return [name, *forms["details"], *forms["verification"]]


def _new(visit: Visit, kind: str, trouble: FormError | None = None) -> Response:
    fields = _of_a_new_card(visit, kind) if kind in KIND.options else []
    context = {"kind": kind, "kinds": KIND.options, "fields": fields}
    return page(visit, "equipment_new.html", trouble, typed=posted(visit, fields), **context)


def _card(visit: Visit, name: str, trouble: FormError | None = None, saved: str = "") -> Response:
    try:
        card = get_card(visit.session, name)
    except Refusal as refusal:
        if refusal.code != "equipment.unknown":
            raise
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
        connectable=card["kind"] in CONNECTABLE,
        calibrated_here=card["kind"] in PROCEDURE_OF,
        **values,
    )
