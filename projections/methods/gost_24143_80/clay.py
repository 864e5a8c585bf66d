"""What the journals of GOST 24143 share: their head, and the physical properties."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...report.model import Cell, Line, Lines, Origins, Row, Table
from ...report.source import ReportSource
from ...report.tables import row, table

SPECIMENS_IN_A_TABLE = 4
_TYPED_AT_START = {
    "particle_density": "particle_density",
    "liquid_limit": "liquid_limit_pct",
    "plastic_limit": "plastic_limit_pct",
}
_SHARED_ROWS = (
    *("density", "moisture", "dry_density", "particle_density", "void_ratio", "dry_mass_g"),
    *("liquid_limit", "plastic_limit", "plasticity_index", "consistency_index"),
)

OriginsOf = Callable[[int, str, str], Origins]
"""From a specimen's number, `before` or `after`, and the key of a property."""


def head(source: ReportSource, *apparatus: Line) -> Lines:
    words = source.words
    optional = [source.start_line(name) for name in ("liquid", "grading")]
    return Lines(
        [
            Line(words("journal.organisation"), source.provenance.laboratory.get("lab_name")),
            source.start_line("site"),
            source.start_line("structure_name"),
            source.start_line("sample", words("journal.specimen-number")),
            *apparatus,
            source.start_line("location", words("journal.pit")),
            source.depth_line(words("journal.depth")),
            source.start_line("structure", words("journal.structure")),
            source.start_line("description", words("journal.description")),
            source.start_line("conditions"),
            *(line for line in optional if line.value),
        ]
    )


def properties(
    source: ReportSource, holder: str, sizes: Sequence[str], origins_of: OriginsOf
) -> Iterator[Table]:
    """`holder` is ring or glass. Twins stand side by side."""
    words = source.words
    numbers = list(dict.fromkeys(each["specimen"] for each in source.properties))

    def cell(found: Mapping[str, Any], key: str) -> Cell:
        at_start = source.origins(1, _TYPED_AT_START.get(key, ""))
        own = source.cell(
            found.get(key), at_start or origins_of(found["specimen"], found["when"], key)
        )
        return replace(own, corrected=False) if own.value is None else own

    for first in range(0, len(numbers), SPECIMENS_IN_A_TABLE):
        shown = numbers[first : first + SPECIMENS_IN_A_TABLE]
        columns = [each for each in source.properties if each["specimen"] in shown]
        alone = len(numbers) == 1
        groups = [words("journal.specimen", number=number) for number in shown]
        top = [Cell(text, 2) for text in ([words("column.magnitude")] if alone else groups)]
        head: list[Row] = [
            [
                source.heading("parameters", rows=2),
                *top,
                *[source.heading("remark", rows=2)] * alone,
            ],
            row(*(source.figure(each["when"]) for each in columns)),
        ]
        body = [
            row(
                words.first(f"property.{holder}/{key}", f"property.{key}")
                or source.figure_name(key),
                *(cell(each, key) for each in columns),
                *[None] * alone,
            )
            for key in ("gross_g", "tare_g", "mass_g", *sizes, *_SHARED_ROWS)
        ]
        widths = [7, *[2] * (len(columns) + alone)]
        yield table(source, "properties", widths, head, body, title=words("journal.properties"))


def struck_note(source: ReportSource, number: int, reason: str | None) -> list[str]:
    return [source.words("journal.specimen-struck", number=number, reason=reason)] if reason else []
