"""The oven and the dials, across all tests."""

from collections.abc import Sequence
from typing import Annotated

from typer import Argument

from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....projections.queries.rounds import dials_after, oven_after
from ..arguments import At, Deviation, Key
from ..terminal import Terminal
from ..views import rounds


def oven(
    terminal: Terminal,
    masses: Annotated[list[str] | None, Argument(metavar="LABEL=MASS…")] = None,
    at: At = None,
    deviation: Deviation = None,
    key: Key = None,
) -> None:
    terminal.show(oven_after(terminal.session, _labelled(masses), at, deviation, key), rounds.oven)


def dials(
    terminal: Terminal,
    readings: Annotated[list[str] | None, Argument(metavar="LABEL=VALUES…")] = None,
    at: At = None,
    deviation: Deviation = None,
    key: Key = None,
) -> None:
    found = dials_after(terminal.session, _labelled(readings), at, deviation, key)
    terminal.show(found, rounds.dials)


def _labelled(words: Sequence[str] | None) -> list[tuple[str, object]]:
    """A scanned label is an address, with an = of its own."""
    pairs = [word.rpartition("=") for word in words or ()]
    for label, equals, value in pairs:
        if not label.strip():
            raise refuse("round.not-labelled", typed=shown(equals + value))
    return [(label.strip(), value) for label, _, value in pairs]
