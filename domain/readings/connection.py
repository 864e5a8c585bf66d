"""How an instrument is reached, and spoken to."""

import re
from collections.abc import Mapping
from typing import Annotated, NamedTuple

from ..core import displays
from ..core.displays import LONGEST_LINE, NoReading, Parsed
from ..core.fields import Choice, Kind, Text
from ..core.forms import Form
from ..core.numbers import shown
from ..core.objections import refuse
from ..core.times import Here
from . import massa_k, patterns

CUSTOM, MASSA_K, MITUTOYO = "custom", "massa-k", "mitutoyo"
SPEEDS = (300, 600, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)


class Usual(NamedTuple):
    line: str
    request: bytes


PROTOCOLS: Mapping[str, Usual] = {
    "mt-sics": Usual("9600 8N1", b"S\r\n"),
    "and": Usual("2400 7E1", b"S\r\n"),
    "sbi": Usual("1200 7O1", b"\x1bP\r\n"),
    "ohaus": Usual("9600 8N1", b"P\r\n"),
    "cas": Usual("9600 8N1", b""),
    "vibra": Usual("1200 8N2", b"O9\r\n"),
    MASSA_K: Usual("57600 8N1", massa_k.framed(bytes([massa_k.GET_MASS]))),
    MITUTOYO: Usual("9600 8N1", b"1\r"),
    CUSTOM: Usual("9600 8N1", b""),
}
_OVER_A_NETWORK = re.compile(
    r"(?:socket|rfc2217)://(?:[A-Za-z0-9.-]{1,200}|\[[0-9a-fA-F:]{2,45}\]):([0-9]{1,5})"
)
_OF_THIS_COMPUTER = re.compile(r"(?i:(?:\\\\\.\\)?COM[0-9]{1,3})|/(?!.*:/)[^\x00-\x1f]{1,250}")
_ESCAPES = {"\\r": "\r", "\\n": "\n", "\\e": "\x1b"}


class Port(Kind):
    """pyserial's other schemes, and its options, can write files or run code."""

    name = "text"

    def read(self, raw: object, here: Here) -> str:
        typed = str(raw).strip()
        network = _OVER_A_NETWORK.fullmatch(typed)
        if not (0 < int(network[1]) < 2**16 if network else _OF_THIS_COMPUTER.fullmatch(typed)):
            raise refuse("connection.not-a-port", "port", typed=shown(raw))
        return typed


class LineSettings(Kind):
    name = "text"

    def read(self, raw: object, here: Here) -> str:
        typed = str(raw)[:40].upper().translate(str.maketrans("ЕО", "EO"))
        found = re.fullmatch(r" *([0-9]+)(?:[ ,/-]+([78])[ ,/-]*([NEOMS])[ ,/-]*([12]))? *", typed)
        if not found or int(found[1]) not in SPEEDS:
            raise refuse("connection.not-a-line", "line", typed=shown(raw))
        return f"{int(found[1])} {''.join(found.groups()[1:]) if found[2] else '8N1'}"


class Connection(Form):
    port: Annotated[str, Port()] | None = None
    protocol: (
        Annotated[str, Choice(tuple(PROTOCOLS), {"a&d": "and", "масса-к": MASSA_K})] | None
    ) = None
    line: Annotated[str, LineSettings()] | None = None
    ask: Annotated[str, Text(20)] | None = None
    """In the place of the protocol's own request. For Mitutoyo, the channel."""
    pattern: Annotated[str, Text(patterns.LONGEST_PATTERN)] | None = None
    unit: (
        Annotated[
            str, Choice(("g", "kg", "mg", "mm"), {"г": "g", "кг": "kg", "мг": "mg", "мм": "mm"})
        ]
        | None
    ) = None
    unstable: Annotated[str, Text(20)] | None = None
    """What a line of the laboratory's own pattern holds while the value moves."""

    def insist_whole(self) -> None:
        missing = ["protocol"] * (self.protocol is None)
        if self.protocol == CUSTOM:
            missing += (
                ["pattern"]
                if not self.pattern
                else ["unit"] * (not self.unit and "{unit}" not in self.pattern)
            )
        if self.pattern:
            patterns.compiled(self.pattern)
        if self.ask and not (self.ask.isascii() and self.ask.isprintable()):
            raise refuse("connection.bad-ask", "ask")
        if self.port and missing:
            raise refuse("input.missing", missing[0], names=tuple(missing))

    @property
    def settings(self) -> str:
        return self.line or PROTOCOLS[self.protocol or CUSTOM].line

    @property
    def request(self) -> bytes:
        if not self.ask or self.protocol == MASSA_K:
            return PROTOCOLS[self.protocol or CUSTOM].request
        text = re.sub(r"\\[rne]", lambda found: _ESCAPES[found[0]], self.ask)
        end = "" if text.endswith(("\r", "\n")) else "\r" if self.protocol == MITUTOYO else "\r\n"
        return (text + end).encode("ascii")

    def parse(self, frame: bytes) -> Parsed:
        if self.protocol == MASSA_K:
            return massa_k.parse(frame)
        line = self.as_text(frame).strip(" \x02\x03")
        if len(frame) > LONGEST_LINE or not line.isprintable():
            return NoReading.UNKNOWN
        if self.protocol == MITUTOYO:
            return displays.mitutoyo(line, self.ask if self.ask and self.ask.isdecimal() else "1")
        if self.protocol == CUSTOM:
            return patterns.parse(line, self.pattern or "", self.unit, self.unstable)
        return displays.PARSERS[self.protocol or ""](line)

    def as_text(self, frame: bytes) -> str:
        if self.protocol == MASSA_K:
            return frame.hex(" ").upper()
        try:
            return frame.decode("utf-8")
        except UnicodeDecodeError:
            return frame.decode("cp1251", "replace")
