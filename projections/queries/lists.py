"""Many tests: searches, and the day's work."""

import threading
from collections.abc import Callable, Iterator, Sequence

from ...domain.core.objections import Refusal
from ...domain.notifications import LATE_RING, PendingTimer
from ...workflows.engine.aggregate import SoilTest
from ...workflows.search import OPEN, Search, read_search
from ...workflows.services.context import Fields
from ..equipment import warnings
from ..models.laboratory import TimerView, WorklistView
from ..models.tests import SummaryList
from ..plain import plain
from ..refusals import worded
from ..session import Session
from ..status import summary
from ..worklist import by_urgency
from .archive import first_few
from .restores import question

MOST_IN_REVIEW = 12


def find_tests(session: Session, conditions: Fields) -> SummaryList:
    """The newest that match, oldest first."""
    with session.store.reading():
        return summaries_of(session, names_of(session, conditions))


def names_of(session: Session, conditions: Fields, skip: int = 0) -> Sequence[str]:
    return session.store.worklist.find(read_search(conditions, session.here), session.zone, skip)


def count_tests(session: Session, conditions: Fields) -> int:
    return session.store.worklist.count(read_search(conditions, session.here), session.zone)


def summaries_of(session: Session, names: Sequence[str]) -> SummaryList:
    damaged, now = list[str](), session.here.now
    tests = [summary(test, session.words, now) for test in readable(session, names, damaged)]
    return {"tests": tests, "notices": damaged}


def readable(session: Session, names: Sequence[str], damaged: list[str]) -> Iterator[SoilTest]:
    """A damaged test is named in `damaged`, and does not hide the others."""
    for name in names:
        try:
            yield session.store.tests.get(name)
        except Refusal as refusal:
            damaged.append(worded(refusal, session.words).message)


def get_worklist(session: Session) -> WorklistView:
    store, words = session.store, session.words
    with store.reading():
        found = summaries_of(session, store.worklist.find(Search(state=OPEN), session.zone))
        returned, submitted = (
            summaries_of(session, names_of(session, {"review": review})[:MOST_IN_REVIEW])["tests"]
            for review in ("returned", "submitted")
        )
    faults, lapsing = list(found["notices"]), []
    try:
        lapsing = warnings(session.register(), words, session.here.today)
    except Refusal as refusal:
        faults.append(worded(refusal, words).message)
    return {
        "tests": by_urgency(found["tests"]),
        "reminders": [timer_view(session, timer) for timer in store.timers.reminders()],
        "equipment": lapsing,
        "returned": returned,
        "submitted": submitted,
        "notices": [*_alarms(session), *faults, *(each["message"] for each in lapsing)],
    }


def _alarms(session: Session) -> list[str]:
    archive, words = session.archive, session.words
    if outdated := archive.outdated():
        return [worded(outdated, words).message]
    others = [*filter(None, [archive.daily_failure]), *question(session.store)]
    return [*first_few(archive.known_damage(), words), *map(words.render, others)]


def timer_view(session: Session, timer: PendingTimer) -> TimerView:
    return {
        "test": timer.test,
        "step": timer.step,
        "due": plain(timer.due, session.zone),
        "key": timer.key,
        "message": session.words.render(timer.text),
        "late": session.here.now - timer.due > LATE_RING,
    }


def watch_timers(
    session: Session, ring: Callable[[TimerView], None], stop: threading.Event | None
) -> None:
    """Until `stop` is set; without one, what is due now."""
    session.notifier.watch(session, lambda timer: ring(timer_view(session, timer)), stop)
