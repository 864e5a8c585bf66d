"""Balances and gauges on their wires. None of this may be called while the store is locked."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from ...domain.core.displays import Display
from ...domain.readings.connection import Connection


class Heard(NamedTuple):
    display: Display
    raw: str


class Listener(NamedTuple):
    device: str
    person: str


@dataclass(frozen=True)
class Survey:
    lines: Sequence[str]
    """What arrived."""
    suggested: Connection | None
    heard: Heard | None


class Instruments(Protocol):
    def check_port(self, port: str) -> None:
        """Refuses a path that is no serial device."""

    def ports(self) -> Sequence[tuple[str, str]]:
        """This computer's, each with its description."""

    def ask(self, name: str, connection: Connection) -> Heard:
        """A stable value that was sent after this call began, or a refusal within seconds."""

    def listen(self, name: str, connection: Connection, listener: Listener) -> Heard | None:
        """What its Print key sends in the next few seconds."""

    def survey(self, connection: Connection) -> Survey:
        """Tries each protocol on the port."""
