"""Mending a test. Nothing is edited: each of these adds an event."""

from collections.abc import Sequence
from dataclasses import replace

from ..engine import commands, corrections, days_off, review
from ..engine.aggregate import SoilTest
from ..engine.metadata import Metadata
from ..reconsider import unanswered
from ..settings import details_of, settings_of
from .changes import UNGUARDED, Guard, Outcome, change_test
from .context import Context, Fields


def correct_step(
    context: Context,
    test: str,
    version: int | Sequence[int],
    fields: Fields,
    reason: str,
    deviation: str | None = None,
    guard: Guard = UNGUARDED,
) -> Outcome:
    versions = [version] if isinstance(version, int) else version
    return change_test(
        context, test, guard, corrections.correct, versions, fields, reason, deviation
    )


def undo_step(context: Context, test: str, reason: str, guard: Guard = UNGUARDED) -> Outcome:
    return change_test(context, test, guard, corrections.undo, reason)


def cancel_test(context: Context, test: str, reason: str, guard: Guard = UNGUARDED) -> Outcome:
    return change_test(context, test, guard, corrections.cancel, reason)


def reopen_test(context: Context, test: str, reason: str, guard: Guard = UNGUARDED) -> Outcome:
    def reopen(soil_test: SoilTest, meta: Metadata) -> None:
        corrections.reopen(soil_test, meta, reason)
        days_off.follow(soil_test, settings_of(context.store), replace(meta, key=None))

    return change_test(context, test, guard, reopen)


def add_note(context: Context, test: str, text: str, guard: Guard = UNGUARDED) -> Outcome:
    """From someone who could approve the test, it answers what there is to reconsider."""

    def note(soil_test: SoilTest, meta: Metadata) -> None:
        judges = context.reviews and review.may_judge(soil_test, meta.by, details_of(context.store))
        commands.note(
            soil_test, meta, text, [d.key for d in unanswered(soil_test)] if judges else []
        )

    return change_test(context, test, guard, note)
