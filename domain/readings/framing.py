"""Cutting a stream of bytes into lines or frames, however it arrives."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core.displays import LONGEST_LINE
from . import massa_k


class Frame(NamedTuple):
    began: float
    """When its first byte came, in seconds."""
    data: bytes


class Framer:
    """What has no end yet is held, with its time: its rest must not pass for a line of its own."""

    def __init__(self, *, binary: bool) -> None:
        self._binary, self._held, self._began = binary, b"", 0.0

    def feed(self, data: bytes, now: float) -> Iterator[Frame]:
        self._began, self._held = self._began if self._held else now, self._held + data
        while self._held and (length := self._length()):
            frame, began = self._held[:length], self._began
            self._held, self._began = self._held[length:], now
            if frame := frame if self._binary else frame.rstrip(b"\r\n"):
                yield Frame(began, frame[: LONGEST_LINE + 1])
        self._held = self._held[: LONGEST_LINE + 1]

    def _length(self) -> int | None:
        if self._binary:
            return massa_k.length_of(self._held)
        end = re.search(b"[\r\n]", self._held)
        return end.end() if end else None
