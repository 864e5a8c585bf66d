"""Users' files, read into the workflows' own terms."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Protocol, TypeAlias

from ...domain.core.layouts import Pointer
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


@dataclass(frozen=True)
class ShownSheet:
    """The top of a sheet. Lines count from 1, and columns from 0."""

    name: str | None
    cells: Mapping[int, Sequence[str]]
    uses: Mapping[tuple[int, int], tuple[Use, str | None]]
    """With the field, by line and column."""


@dataclass(frozen=True)
class Spot:
    """A cell that a person points at, and the field that they say it gives."""

    sheet: int
    line: int
    column: int
    field: str
    """Or `none`, for what is not to be read."""


class Lines(Protocol):
    """They may be read only as they are gone through, and refused then."""

    def __len__(self) -> int: ...
    def __iter__(self) -> Iterator[Line]: ...


class Importers(Protocol):
    def files_in(self, source: File | Upload) -> list[tuple[str, File | Upload]]:
        """The file itself, or the journals and records in a folder, each with its name."""

    def read_source(
        self,
        source: File | Upload,
        encoding: str | None,
        overrides: Mapping[str, object],
        pointers: Sequence[Pointer],
    ) -> tuple[Lines, list[Message]]:
        """A record or a journal, and what its user should be told of it."""

    def show_source(
        self,
        source: File | Upload,
        encoding: str | None,
        overrides: Mapping[str, object],
        pointers: Sequence[Pointer],
    ) -> list[ShownSheet]: ...

    def point_at(
        self, source: File | Upload, encoding: str | None, pointers: Sequence[Pointer], spot: Spot
    ) -> Pointer: ...

    def pointable(self) -> Mapping[str, Sequence[str]]:
        """The fields that a cell can be said to give, in groups."""

    def read_points(
        self, source: File | Upload, encoding: str | None, here: Here
    ) -> tuple[list[tuple[str | None, list["LoosePoint"]]], list[Message]]:
        """A table of moistures and densities, by test."""

    def read_samples(
        self, source: File | Upload, encoding: str | None
    ) -> tuple[list[SampleRow], list[Message]]:
        """A list of samples, a row each."""

    def read_logo(self, given: object) -> bytes: ...
