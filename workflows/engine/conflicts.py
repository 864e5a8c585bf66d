"""Whether a writer's view of a test, or their clock, is too old for what they now enter."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from ...domain.core import events
from ...domain.core.fields import folded
from ...domain.core.objections import Objection, Refusal, invalid
from ...domain.core.steps import Finish, Step
from .aggregate import SoilTest
from .metadata import CLOCK_SLACK

_HARMLESS = (events.Noted, events.ReminderSet, events.DaysOffChanged)
_SWEEPING = (Finish.name, "discard")
_SUBJECTS = ("tin", "specimen")


@dataclass(frozen=True)
class Seen:
    """What a writer knew of a test."""

    version: int
    own: Collection[int] = ()
    """Later versions that they had entered themselves, with no connection to see them."""


def conflict(test: SoilTest, expected: int, newer: events.Event | None = None) -> Refusal:
    newer = newer or test.events[-1]
    objection = invalid(
        "test.conflict",
        test=test.name,
        expected=expected,
        version=test.version,
        by=newer.by,
        at=newer.recorded_at,
    )
    return Refusal("conflict", objection)


def insist_untouched(test: SoilTest, seen: Seen, until: int, step: Step) -> None:
    """Entries between the two versions may be of other tins, specimens or steps, and no more."""
    if not 1 <= seen.version <= until:
        raise conflict(test, seen.version)
    for event in reversed(test.events[seen.version : until]):
        if event.version in seen.own or isinstance(event, _HARMLESS):
            continue
        if not isinstance(event, events.StepRecorded) or _touches(test.entry_of(event).step, step):
            raise conflict(test, seen.version, event)


def _touches(earlier: Step, step: Step) -> bool:
    if earlier.name in _SWEEPING or step.name in _SWEEPING:
        return True
    if _subject(earlier) and _subject(step):
        return _subject(earlier) == _subject(step)
    return earlier.name == step.name


def _subject(step: Step) -> list[str]:
    values = {name: getattr(step, name) for name in _SUBJECTS if name in step.fields()}
    return [f"{name} {folded(str(value or 1))}" for name, value in values.items()]


def clock_behind(test: SoilTest, now: datetime) -> Objection | None:
    """It forbids nothing: only a person can tell which of the two times is the wrong one."""
    horizon = now + CLOCK_SLACK
    ahead = [entry for entry in test.entries.values() if entry.at > horizon]
    if test.transcribed or not ahead:
        return None
    latest, version = ahead[0].at, ahead[0].version
    return invalid("clock.behind", now=now, latest=latest, test=test.name, version=version)
