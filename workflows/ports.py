"""What the workflows need from a store."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from datetime import datetime
from typing import Protocol

from ..domain.events import Event
from .aggregate import SoilTest


class Store(Protocol):
    def writing(self) -> AbstractContextManager[object]:
        """One writer at a time. All that is saved inside is stored, or none of it."""

    def load(self, name: str) -> SoilTest: ...

    def save(self, test: SoilTest) -> None:
        """Stores the new events, with the test's timers and its row in the worklist."""

    def read(self, stream: str) -> Sequence[Event]:
        """The events of a stream that is not a test."""

    def append(self, event: Event) -> None: ...

    def hashes(self, stream: str) -> Sequence[str]: ...

    def running(self) -> Sequence[str]:
        """The tests that are neither finished nor cancelled."""

    def next_name(self, year: int) -> str: ...

    def started_with(self, key: str) -> str | None: ...

    def beginning_alike(self, signature: str) -> Sequence[str]: ...

    def calibrations(self, procedure: str, device: str) -> Sequence[tuple[str, datetime, bool]]:
        """Those not cancelled, oldest first: the id, when it started, and if it is finished."""
