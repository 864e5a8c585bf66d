"""The register, and the tests that an instrument touched."""

from datetime import UTC, datetime, time
from decimal import Decimal

from ...domain.core.instrument import InstrumentKind, key_of
from ...domain.core.objections import located, refuse
from ...domain.core.times import read_bound
from ...domain.equipment.card import KIND
from ...workflows.services.context import When
from ..equipment import affected, card, history, uses
from ..models.laboratory import AffectedList, CardList, CardView
from ..session import Session
from .lists import readable

SAME_SIZE = Decimal("0.04")


def list_instruments(session: Session, kind: str | None = None, but: str | None = None) -> CardList:
    register, here = session.register(), session.here
    with located(field="kind"):
        wanted = kind and KIND.read(kind, here)
    with session.store.reading():
        cards = [
            each for each in register.cards if wanted in (None, each.kind) and each.kind != but
        ]
        return {"equipment": [card(register, each, session.words, here) for each in cards]}


def get_card(session: Session, id: str) -> CardView:
    register, words = session.register(), session.words
    with session.store.reading():
        own = register.card(id)
        return {**card(register, own, words, session.here), "history": history(own, words)}


def get_added(session: Session, refs: list[str]) -> CardView:
    return {**get_card(session, refs[0]), "added": refs}


def last_used(session: Session, kind: InstrumentKind, method: str | None = None) -> str | None:
    """The one in use that a test named last or, if none did, the only one. It is only offered."""
    register, today = session.register(), session.here.today
    cards = [each for each in register.cards if each.kind is kind]
    cards = [c for c in cards if not (day := c.instrument(None).retired_on) or day > today]
    for name in session.store.worklist.lately_using([key_of(c.id) for c in cards], method):
        for test in readable(session, [name], []):
            for use in reversed(uses(test)):
                for own in cards:
                    if (use.instrument, use.kind) == (key_of(own.id), kind):
                        return register.ref_of(own)
    return register.ref_of(cards[0]) if len(cards) == 1 else None


def usual_mould(session: Session, test: str) -> str | None:
    """That of the method's last test, if it is of the size that this one wants."""
    stored = session.store.tests.get(test)
    ref = last_used(session, InstrumentKind.MOULD, stored.method.name)
    volume = ref and session.register().card(ref).instrument(None).volume_cm3
    wanted = getattr(stored.workflow.state, "nominal_volume_cm3", None)
    return None if volume and wanted and abs(volume / wanted - 1) > SAME_SIZE else ref


def list_affected(
    session: Session, id: str, since: When = None, until: When = None
) -> AffectedList:
    """The tests in which an instrument was used during a period."""

    def bound(name: str, typed: When, of_a_day: time, year: int) -> datetime:
        with located(field=name):
            return (
                read_bound(typed, session.here, of_a_day)
                if typed
                else datetime(year, 1, 1, tzinfo=UTC)
            )

    own, store = session.register().card(id), session.store
    first, last = bound("since", since, time.min, 1900), bound("until", until, time.max, 2200)
    if last < first:
        raise refuse("equipment.ends-first", "until")
    with store.reading():
        damaged: list[str] = []
        used = readable(session, store.worklist.using(key_of(own.id), first, last), damaged)
        tests = [affected(test, own, first, last, session.words) for test in used]
    found: AffectedList = {"id": own.id, "tests": [test for test in tests if test["steps"]]}
    return {**found, "notices": damaged} if damaged else found
