"""The first day: the laboratory's name, zone, hours, people and equipment, in one form."""

from collections.abc import Iterator
from contextlib import contextmanager

from fastapi import APIRouter, Response

from ....domain.accounts import SHORTEST_PASSWORD, Role
from ....domain.core.objections import Refusal
from ....domain.core.zones import places
from ....projections.models.tests import FieldView
from ....projections.queries.laboratory import get_settings
from ....projections.status import form_field
from ....workflows.services.equipment import add_instrument
from ....workflows.services.settings import change_settings
from ....workflows.settings import details_of
from ..rendering import redirect
from ..visit import Administrator, Visit
from .office import FormError, filled, form_error, page

SETTINGS = ("lab_name", "lab_address", "zone", "working_hours")
EQUIPMENT = {
    "balance": ("verified_until",),
    "oven": ("verified_until",),
    "mould": ("mass_g", "volume_cm3"),
    "tin": ("mass_g",),
}
NEW_PEOPLE = 3
router = APIRouter()


class _Incomplete(Exception):
    """Nothing of the form is stored."""


def is_unfinished(visit: Visit) -> bool:
    try:
        return visit.may("administrator") and not details_of(visit.session.store).lab_name
    except Refusal:  # Damaged settings are named on their own.
        return False


@router.get("/first-run")
def checklist(visit: Administrator) -> Response:
    return _page(visit, {name: str(value or "") for name, value in _settings(visit).items()})


@router.post("/first-run")
def save(visit: Administrator) -> Response:
    """Every part is tried, so that all the faults are shown at once."""
    session, faults = visit.session, list[FormError]()
    typed = {name: value for name, value in visit.form.items() if isinstance(value, str)}
    try:
        with session.store.writing():
            for name, stored in _settings(visit).items():
                if (value := typed.get(name, "").strip()) and value != stored:
                    with _noting(visit, faults, ""):
                        change_settings(session, {name: value})
            for person in (f"person-{number}." for number in range(NEW_PEOPLE)):
                name, role, password = (
                    typed.get(person + n, "") for n in ("name", "role", "password")
                )
                if name.strip() or password:
                    with _noting(visit, faults, person, name.strip()):
                        visit.accounts.users.add(name, role, password, session.metadata())
            for kind, names in EQUIPMENT.items():
                fields = filled({name: typed.get(f"{kind}.{name}", "") for name in names})
                if (id := typed.get(f"{kind}.id", "")).strip() or fields:
                    with _noting(visit, faults, f"{kind}.", visit.words(f"first.{kind}")):
                        add_instrument(session, id, kind, fields)
            if faults:
                raise _Incomplete
    except _Incomplete:
        first, *more = faults
        return _page(visit, typed, FormError(first.message, first.field, first.status, more=more))
    return redirect("/")


@contextmanager
def _noting(visit: Visit, faults: list[FormError], prefix: str, about: str = "") -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        if refusal.kind == "failed":
            raise
        fault = form_error(
            refusal, visit.words, [_of_equipment(visit, refusal.field or "")] if about else []
        )
        said = f"{about}: {fault.message}" if about else fault.message
        faults.append(FormError(said, f"{prefix}{fault.field}"))


def _settings(visit: Visit) -> dict[str, object]:
    stored = get_settings(visit.session)["settings"]
    return {name: stored.get(name) for name in SETTINGS}


def _of_equipment(visit: Visit, name: str) -> FieldView:
    own = {"id": "register.id", "name": "account.name", "password": "shell.password"}.get(name)
    kind, unit = {"mass_g": ("number", "g"), "volume_cm3": ("number", "cm3")}.get(
        name, ("text", "none")
    )
    label = visit.words(own) if own else visit.words.label(name, "equipment")
    return form_field(
        name, label, "date" if name == "verified_until" else kind, visit.words.unit(unit)
    )


def _page(visit: Visit, typed: dict[str, str], trouble: FormError | None = None) -> Response:
    cards, people = visit.session.register().cards, visit.accounts.users.all()
    return page(
        visit,
        "first_run.html",
        trouble,
        typed=typed,
        stored=_settings(visit),
        settings=[form_field(name, visit.words.label(name, "settings")) for name in SETTINGS],
        cities=places(visit.language),
        people=[each.name for each in people if not each.disabled],
        new_people=range(NEW_PEOPLE),
        roles=[Role.TECHNICIAN, Role.REVIEWER, Role.AUDITOR, Role.ADMINISTRATOR],
        shortest=SHORTEST_PASSWORD,
        equipment={
            k: [_of_equipment(visit, n) for n in ("id", *names)] for k, names in EQUIPMENT.items()
        },
        listed={kind: [card.id for card in cards if card.kind == kind] for kind in EQUIPMENT},
    )
