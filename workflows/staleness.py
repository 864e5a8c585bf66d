"""Whether what a writer last saw of a test is too old for what they now enter."""

from ..domain import events
from ..domain.fields import folded
from ..domain.objections import Refused, invalid
from ..domain.steps import Finish, Step
from .aggregate import SoilTest

_HARMLESS = (events.Noted, events.ReminderSet, events.DaysOffChanged)
_SWEEPING = (Finish.name, "discard")
_SUBJECTS = ("tin", "specimen")


def conflict(test: SoilTest, expected: int, newer: events.Event | None = None) -> Refused:
    newer = newer or test.events[-1]
    objection = invalid(
        "test.conflict",
        test=test.name,
        expected=expected,
        version=test.version,
        by=newer.by,
        at=newer.recorded_at,
    )
    return Refused("conflict", objection)


def insist_untouched(test: SoilTest, seen: int, until: int, step: Step) -> None:
    """Entries between the two versions may be of other tins, specimens or steps, and no more."""
    if not 1 <= seen <= until:
        raise conflict(test, seen)
    for event in reversed(test.events[seen:until]):
        if isinstance(event, events.StepRecorded):
            if _touches(test.entry_of(event).step, step):
                raise conflict(test, seen, event)
        elif not isinstance(event, _HARMLESS):
            raise conflict(test, seen, event)


def _touches(earlier: Step, step: Step) -> bool:
    if earlier.name in _SWEEPING or step.name in _SWEEPING:
        return True
    if _subject(earlier) and _subject(step):
        return _subject(earlier) == _subject(step)
    return earlier.name == step.name


def _subject(step: Step) -> list[str]:
    values = {name: getattr(step, name) for name in _SUBJECTS if name in step.fields()}
    return [f"{name} {folded(str(value or 1))}" for name, value in values.items()]
