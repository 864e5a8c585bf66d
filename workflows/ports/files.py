"""Users' files, read into the workflows' own terms."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

from ...domain.core.message import Message
from ...domain.core.times import Here
from ..engine.records import Line
from . import File, Upload

if TYPE_CHECKING:
    from ...domain.soil.compaction.loose_points import LoosePoint

Use: TypeAlias = Literal["caption", "value", "unused", "struck"]
"""What was made of a cell."""


@dataclass(frozen=True)
class SampleRow:
    typed: Mapping[str, object]
    line: int | None = None
    file: str | None = None


class Lines(Protocol):
    """They may be read only as they are gone through, and refused then."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Line]: ...


class Importers(Protocol):
    def read_source(
        self, source: File | Upload, encoding: str | None, overrides: Mapping[str, object]
    ) -> tuple[Lines, list[Message]]:
        """A record or a journal, and what its user should be told of it."""

    def read_points(
        self, source: File | Upload, encoding: str | None, here: Here
    ) -> tuple[list[tuple[str | None, list["LoosePoint"]]], list[Message]]:
        """A table of moistures and densities, by test."""

    def read_samples(
        self, source: File | Upload, encoding: str | None
    ) -> tuple[list[SampleRow], list[Message]]:
        """A list of samples, a row each."""

    def read_logo(self, given: object) -> bytes: ...
