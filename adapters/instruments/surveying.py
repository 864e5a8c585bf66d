"""Finding out what is on a port."""

from collections.abc import Iterator
from contextlib import suppress

from ...domain.core.displays import PARSERS, Display, NoReading
from ...domain.core.objections import Refusal
from ...domain.readings.connection import MASSA_K, PROTOCOLS, Connection
from ...workflows.ports.instruments import Heard, Survey
from .exchange import ask, legible, settled

EACH_S = 0.6
MOST_LINES = 12


def survey(given: Connection) -> Survey:
    """Each protocol's request is sent in turn. None of them tares or sets anything."""
    lines: dict[str, None] = {}
    likely = None
    for tried in _trials(given):
        with settled(str(given.port), tried) as wire:
            pass  # A port that cannot be opened is refused here.
        with suppress(Refusal):
            ask("", tried, EACH_S)
        frames = [each.data for each in list(wire.frames)[-MOST_LINES:]]
        for data in frames or filter(None, [wire.strays]):
            if tried.protocol != MASSA_K or not data.isascii():
                lines[legible(tried.as_text(data))] = None
        for data in frames:
            for name in (MASSA_K,) if tried.protocol == MASSA_K else PARSERS:
                own = Connection(port=given.port, protocol=name, line=tried.settings)
                if isinstance(parsed := own.parse(data), Display):
                    return Survey(list(lines)[-MOST_LINES:], own, Heard(parsed, own.as_text(data)))
                if parsed is NoReading.UNSTABLE:
                    likely = likely or own
    return Survey(list(lines)[-MOST_LINES:], likely, None)


def _trials(given: Connection) -> Iterator[Connection]:
    """A box on a socket keeps line settings of its own."""
    fixed = given.line or ("9600 8N1" if str(given.port).startswith("socket://") else None)
    if given.ask:
        yield Connection(port=given.port, protocol="ohaus", line=fixed, ask=given.ask)
    trials = [(name, fixed or PROTOCOLS[name].line) for name in (*PARSERS, MASSA_K)]
    for name, line in sorted(trials, key=lambda each: each[1] != "9600 8N1"):
        yield Connection(port=given.port, protocol=name, line=line)
