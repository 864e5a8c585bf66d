"""From a finished test to an issued report."""

from collections.abc import Mapping, Sequence

from ...domain.core.objections import refuse
from ...domain.core.review import ReviewStatus
from ..engine import review
from ..engine.aggregate import SoilTest
from ..engine.metadata import Metadata
from ..numbering import next_report
from ..orders.parallels import parallels_of, to_open
from ..settings import LOGO, details_of
from .changes import UNGUARDED, Guard, Outcome, change_test
from .context import Context

MOST_TOGETHER = 200
"""Nobody else can record a step while they are being approved."""


def submit_test(context: Context, test: str, guard: Guard = UNGUARDED) -> Outcome:
    return change_test(context, test, guard, review.submit)


def return_test(context: Context, test: str, reason: str, guard: Guard = UNGUARDED) -> Outcome:
    return change_test(context, test, guard, review.give_back, reason)


def approve_test(
    context: Context, test: str, position: str | None, guard: Guard = UNGUARDED
) -> Outcome:
    """The approval keeps all that the report says, so that no later rule can change it."""

    def approve(soil_test: SoilTest, meta: Metadata) -> None:
        store, program = context.store, context.program_version()
        number, logo = next_report(store, soil_test), store.events.version(LOGO)
        approval = review.approval(
            soil_test, meta, number, details_of(store), logo, program, position
        ).model_copy(update={"zone": context.zone_name})
        soil_test.apply(context.issuer(store, soil_test, approval, context.zone))

    return change_test(context, test, guard, approve)


def amend_test(context: Context, test: str, reason: str, guard: Guard = UNGUARDED) -> Outcome:
    return change_test(context, test, guard, review.amend, reason)


def submit_tests(context: Context, tests: Sequence[str], key: str | None = None) -> list[Outcome]:
    """All of them or none."""
    with context.store.writing():
        return [submit_test(context, name, Guard(key)) for name in _named(context, tests)]


def approve_tests(
    context: Context, shown: Mapping[str, int | None], position: str | None, key: str | None = None
) -> list[Outcome]:
    """Clean tests, each at the version that was shown: all of them or none."""
    with context.store.writing():
        names = _named(context, list(shown))
        versions = {context.store.worklist.full_name(name): seen for name, seen in shown.items()}
        waiting = [
            t
            for t in map(context.store.tests.get, names)
            if t.review.status is ReviewStatus.SUBMITTED
        ]
        if doubtful := tuple(t.name for t in waiting if to_open(t, parallels_of(context.store, t))):
            raise refuse("review.to-open", tests=doubtful)
        return [approve_test(context, name, position, Guard(key, versions[name])) for name in names]


def _named(context: Context, tests: Sequence[str]) -> list[str]:
    if not 0 < len(tests) <= MOST_TOGETHER:
        raise refuse("review.how-many", most=MOST_TOGETHER)
    return list(dict.fromkeys(map(context.store.worklist.full_name, tests)))
