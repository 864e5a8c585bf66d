"""From a finished test to an issued report."""

from ..engine import review
from ..engine.aggregate import SoilTest
from ..engine.metadata import Metadata
from ..numbering import next_report
from ..settings import LOGO, details_of
from .changes import UNGUARDED, Guard, Outcome, change_test
from .context import Context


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
