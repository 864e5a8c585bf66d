"""The transaction round every change to a test: load, decide, save."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Concatenate, ParamSpec, TypeAlias

from ...domain.core.objections import Objection, Refusal
from ..engine.aggregate import SoilTest
from ..engine.conflicts import clock_behind, conflict
from ..engine.metadata import Metadata
from ..engine.workflow import Finding
from .context import Context

P = ParamSpec("P")
Confirm: TypeAlias = Callable[[list[Finding]], None]
"""Shown the findings that a change raises, before it is stored. It raises to store nothing."""


@dataclass(frozen=True)
class Guard:
    """What keeps a change from being made twice, blindly, or against a doubt."""

    key: str | None = None
    expect_version: int | None = None
    confirm: Confirm | None = None


UNGUARDED = Guard()


@dataclass(frozen=True)
class Outcome:
    test: SoilTest
    repeated: bool = False
    """The key was seen before: this is the test as that request left it."""
    warning: Objection | None = None
    under_way: bool = False
    """Nothing was to be done: this is the test as it stands now."""


def change_test(
    context: Context,
    name: str,
    guard: Guard,
    decide: Callable[Concatenate[SoilTest, Metadata, P], None],
    /,
    *args: P.args,
    **kwargs: P.kwargs,
) -> Outcome:
    """`decide` is one of the engine's commands, and the rest are its own arguments."""
    with context.store.writing():
        test, meta = context.store.tests.get(name), context.metadata(key=guard.key)
        if meta.key and (first := [e.version for e in test.events if e.key == meta.key]):
            return Outcome(test.as_of(first[-1]), repeated=True)
        if guard.expect_version not in (None, test.version):
            raise conflict(test, guard.expect_version or 0)
        before = test.snapshot() if guard.confirm else None
        try:
            decide(test, meta, *args, **kwargs)
        except Refusal as refusal:
            if refusal.kind != "failed" and (behind := clock_behind(test, meta.here.now)):
                refusal.objections += (behind,)
            raise
        if guard.confirm and before:
            guard.confirm(test.raised_since(before))
        context.store.tests.save(test)
    return Outcome(test, warning=clock_behind(test, meta.here.now))
