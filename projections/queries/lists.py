"""Many tests: searches, and the day's work."""

import threading
from collections.abc import Callable, Sequence

from ...domain.core.objections import Refusal
from ...domain.notifications import LATE_RING, PendingTimer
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


def find_tests(session: Session, conditions: Fields) -> SummaryList:
    """The newest that match, oldest first."""
    with session.store.reading():
        return summaries_of(session, names_of(session, conditions))


def names_of(session: Session, conditions: Fields, skip: int = 0) -> Sequence[str]:
    return session.store.worklist.find(read_search(conditions, session.here), session.zone, skip)


def count_tests(session: Session, conditions: Fields) -> int:
    return session.store.worklist.count(read_search(conditions, session.here), session.zone)


def summaries_of(session: Session, names: Sequence[str]) -> SummaryList:
    """A damaged test is named in the notices, and does not hide the others."""
    tests, damaged, now = [], [], session.here.now
    for name in names:
        try:
            tests.append(summary(session.store.tests.get(name), session.words, now))
        except Refusal as refusal:
            damaged.append(worded(refusal, session.words).message)
    return {"tests": tests, "notices": damaged}


def get_worklist(session: Session) -> WorklistView:
    store, words = session.store, session.words
    with store.reading():
        found = summaries_of(session, store.worklist.find(Search(state=OPEN), session.zone))
    lapsing = warnings(session.register(), words, session.here.today)
    failed = [words.render(said)] if (said := session.archive.daily_failure) else []
    return {
        "tests": by_urgency(found["tests"]),
        "reminders": [timer_view(session, timer) for timer in store.timers.reminders()],
        "equipment": lapsing,
        "notices": [*found["notices"], *failed, *(each["message"] for each in lapsing)],
    }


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
