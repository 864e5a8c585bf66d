"""A made-up test, told as what was done and how long each thing took."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ...domain.core.message import Message


@dataclass(frozen=True)
class Action:
    """`step` is a step of the method, or start, correct, note, remind or submit.

    A `Message` among the fields is put into the reader's language.
    """

    elapsed: timedelta
    step: str
    fields: Mapping[str, object]


class Story:
    def __init__(self, method: str, **fields: object) -> None:
        self.method, self._elapsed = method, timedelta(0)
        self._actions = [Action(self._elapsed, "start", fields)]

    def within(self, order: str) -> None:
        """It then starts with what the order knows, and nothing of its own but the sample."""
        first = self._actions[0]
        self._actions[0] = replace(first, fields={"order": order, "sample": first.fields["sample"]})

    def wait(self, *, hours: float = 0, minutes: float = 0) -> None:
        """The present is where the story's last wait ends."""
        self._elapsed += timedelta(hours=hours, minutes=minutes)

    def do(self, step: str, **fields: object) -> int:
        """Returns the step's version. `deviation` may be among the fields."""
        self._actions.append(Action(self._elapsed, step, fields))
        return len(self._actions)

    def correct(self, version: int, reason: Message, **fields: object) -> None:
        self.do("correct", version=version, reason=reason, **fields)

    def note(self, text: Message) -> None:
        self.do("note", text=text)

    def remind(self, text: Message, *, hours: float) -> None:
        self.do("remind", text=text, after=timedelta(hours=hours))

    def ending_at(self, now: datetime) -> Iterator[tuple[datetime, Action]]:
        return ((now - self._elapsed + action.elapsed, action) for action in self._actions)
