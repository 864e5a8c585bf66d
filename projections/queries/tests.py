"""One test: as it stands, as it stood, and how it got there."""

from collections.abc import Iterator, Sequence
from typing import cast

from ...domain.core.events import Event
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal
from ...domain.core.review import ReviewStatus, performers
from ...workflows.engine import outranking
from ...workflows.engine.aggregate import SoilTest
from ...workflows.engine.commands import TypedStep
from ...workflows.engine.review import bar_to_approval
from ...workflows.orders.book import order_named, order_of, orders_of
from ...workflows.orders.contents import number_in_force
from ...workflows.orders.parallels import parallels_of, to_open
from ...workflows.ports.store import UnitOfWork
from ...workflows.services.bench import try_step
from ...workflows.services.changes import Outcome
from ...workflows.settings import details_of, settings_of
from .. import history, status
from ..findings import finding
from ..models.history import Dossier, EventView, History, Replay
from ..models.tests import Comparison, DensityCheck, FindingList, Result, Status
from ..names import origins
from ..parallels import view as parallel_view
from ..session import Session
from .restores import lost_report, question, store_events


def status_after(session: Session, outcome: Outcome) -> Status:
    """The test as a change left it, so that a repeated request gets the first answer."""
    last = outcome.test.events[-1]
    if outcome.warning:
        session.warn(outcome.warning.message)
    if outcome.repeated:
        session.warn(say("notice.repeated", key=last.key or "", version=last.version))
    now = session.here.now if outcome.under_way else last.recorded_at
    return status.status(outcome.test, session.words, now)


def amendment_after(session: Session, outcome: Outcome) -> Status:
    """With the warning that whoever corrects the test becomes one of its performers."""
    alone = details_of(session.store).one_person
    notices = [] if alone else [session.words("review.corrector-cannot-approve")]
    notices += map(session.words.render, citing(session.store, outcome.test))
    return cast(Status, {**status_after(session, outcome), "notices": notices})


def citing(store: UnitOfWork, test: SoilTest) -> Iterator[Message]:
    """The latest report of each order that rests on a report of the test that no longer stands."""
    for name in dict.fromkeys(filter(None, orders_of(store.events, test.name))):
        for report in order_named(store.events, name).issued[-1:]:
            if report.cited.get(test.name) not in (None, number_in_force(test)):
                yield say("order.is-marked", number=report.number, cited=report.cited[test.name])


def get_status(session: Session, test: str) -> Status:
    return status.status(session.store.tests.get(test), session.words, session.here.now)


def get_result(session: Session, test: str, as_of: object = None) -> Result:
    stored, here = session.store.tests.get(test), session.here
    past, then = (stored, here.now) if as_of is None else history.as_of(stored, as_of, here)
    return status.with_graph(past, session.words, then)


def get_history(session: Session, test: str) -> History:
    with session.store.reading():
        stored, log = session.store.tests.get(test), session.store.events
        hashes, rung = hashes_of(session.store, stored), log.deliveries(stored.name)
        since = store_events(session, after=log.links(stored.name)[0].position)
    return {**history.history(stored, hashes, rung, session.words), "store_history": since}


def get_replay(session: Session, test: str) -> Replay:
    stored = session.store.tests.get(test)
    return history.replay(stored, hashes_of(session.store, stored), session.words)


def get_dossier(session: Session, test: str) -> Dossier:
    from ..orders.views import is_unsigned, offers

    store, words = session.store, session.words
    with store.reading():
        stored, details = store.tests.get(test), details_of(store)
        trail = get_history(session, test)["events"]
        order, found, marked = None, parallels_of(store, stored), list[Message]()
        try:
            order, marked = order_of(store.events, stored.name), list(citing(store, stored))
            offered = offers(store, order, stored, words)
        except Refusal as damage:
            offered, marked = [], [damage.objections[0].message]
    parallel = parallel_view(found, words) if found else None
    result = status.with_graph(stored, words, session.here.now)
    suspects = {version for each in result["findings"] for version in each["suspects"]}
    lacking = {
        "review.no-details": not (details.lab_name and details.lab_address),
        "review.no-customer": not stored.start.customer,
    }
    notices = [say(key) for key, lacks in lacking.items() if lacks]
    notices += [
        *question(store),
        *lost_report(store, stored),
        *_unchecked(session, stored),
        *marked,
    ]
    if differing := tuple(each["label"] for each in offered):
        notices.append(say("order.differs", labels=differing))
    return {
        **result,
        "performers": performers(stored.events),
        "origins": origins(stored.events, words),
        "deviations": [each for each in result["findings"] if each["deviation"]],
        "corrections": [
            view
            for view, event in zip(trail, stored.events, strict=True)
            if view["step"] == "discard" or history.is_mending(event, stored)
        ],
        "late_entries": [event for event in trail if event["late"]],
        "notes": [event for event in trail if event["step"] == "note"],
        "suspected": [
            cast(EventView, {**event, "fields": stored.entries[event["version"]].step.as_typed()})
            for event in trail
            if event["version"] in suspects
        ],
        "imported": any(event["imported"] for event in trail),
        "may_approve": bar_to_approval(stored, session.metadata().by, details) is None,
        "order": order.name if order else None,
        "parallel": parallel,
        "to_open": is_unsigned(stored) and to_open(stored, found),
        "notices": [*filter(None, [parallel and parallel["message"]]), *map(words.render, notices)],
    }


def _unchecked(session: Session, test: SoilTest) -> list[Message]:
    """A record that was imported before format 0005 was held against nothing."""
    if test.review.status is ReviewStatus.APPROVED:
        return []
    own, lookup = settings_of(session.store), session.register().lookup

    def checked(event: Event) -> Event:
        if event.channel != "import" or event.outranked:
            return event
        found = outranking.outranked_by(event, test.entries, test.settings, own, lookup)
        return event.model_copy(update={"outranked": found})

    known = [found.objection for found in test.findings()]
    found = outranking.findings(list(map(checked, test.events)), test.entries, test.settings)
    return [each.objection.message for each in found if each.objection not in known]


def findings_of_trial(session: Session, test: str, step: TypedStep) -> FindingList:
    method, found = try_step(session, test, step)
    return {"findings": [finding(each, session.words, method) for each in found]}


def compare_tests(session: Session, tests: Sequence[str]) -> Comparison:
    return status.comparison(list(map(session.store.tests.get, tests)), session.words)


def check_density(
    session: Session, test: str, dry_density: object, required: object
) -> DensityCheck:
    from ...domain.soil.compaction.field_check import FieldCheck
    from ..field_check import check

    given = FieldCheck.read({"dry_density": dry_density, "required": required}, session.here)
    return check(session.store.tests.get(test), given, session.words)


def hashes_of(store: UnitOfWork, test: SoilTest) -> list[str]:
    return [link.hash for link in store.events.links(test.name)]
