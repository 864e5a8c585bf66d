"""The register, and the tests that an instrument touched."""

from datetime import UTC, datetime, time

from ...domain.core.instrument import key_of
from ...domain.core.objections import located, refuse
from ...domain.core.times import read_bound
from ...domain.equipment.card import KIND
from ...workflows.services.context import When
from ..equipment import affected, card, history
from ..models.laboratory import AffectedList, CardList, CardView
from ..session import Session
from .lists import readable


def list_instruments(session: Session, kind: str | None = None) -> CardList:
    register, here = session.register(), session.here
    with located(field="kind"):
        wanted = kind and KIND.read(kind, here)
    with session.store.reading():
        cards = [each for each in register.cards.values() if wanted in (None, each.kind)]
        return {"equipment": [card(register, each, session.words, here) for each in cards]}


def get_card(session: Session, id: str) -> CardView:
    register, words = session.register(), session.words
    with session.store.reading():
        own = register.card(id)
        return {**card(register, own, words, session.here), "history": history(own, words)}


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

    name, store = session.register().card(id).added.instrument, session.store
    first, last = bound("since", since, time.min, 1900), bound("until", until, time.max, 2200)
    if last < first:
        raise refuse("equipment.ends-first", "until")
    with store.reading():
        damaged: list[str] = []
        used = readable(session, store.worklist.using(key_of(name), first, last), damaged)
        tests = [affected(test, key_of(name), first, last, session.words) for test in used]
    found: AffectedList = {"id": name, "tests": [test for test in tests if test["steps"]]}
    return {**found, "notices": damaged} if damaged else found
