"""The tests that a thread has worked on lately, so that a step need not replay its whole test."""

import threading
from collections import OrderedDict
from collections.abc import Iterable, Sequence

from eventsourcing.persistence import StoredEvent

from ...workflows.aggregate import SoilTest

KEPT = 64


class Recent(threading.local):
    """A kept test is used only while the store's bytes are the ones that it was made from.

    So a step that was refused or rolled back, or another process's entry, cannot mislead.
    """

    def __init__(self) -> None:
        self._kept: OrderedDict[str, tuple[SoilTest, list[bytes]]] = OrderedDict()

    def take(self, name: str, stored: Sequence[StoredEvent]) -> SoilTest | None:
        test, states = self._kept.pop(name, (None, []))
        same = states == [event.state for event in stored[: len(states)]]
        return test if test and same and test.version == len(states) else None

    def keep(self, test: SoilTest, stored: Iterable[StoredEvent]) -> None:
        self._kept[test.name] = test, [event.state for event in stored]
        if len(self._kept) > KEPT:
            self._kept.popitem(last=False)

    def extend(self, test: SoilTest, saved: Iterable[StoredEvent]) -> None:
        kept, states = self._kept.get(test.name, (None, []))
        if kept is test:
            states += [event.state for event in saved]
