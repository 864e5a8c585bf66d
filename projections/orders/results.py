"""The tables of an order's report: the results a sample a row, and the field densities."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from ...workflows.engine.registry import MODULES
from ...workflows.orders.parallels import Parallels
from ..models.orders import DensityView
from ..report.journal import journal_of
from ..report.model import Cell, Row, Table, Value
from ..report.source import NOTHING, ReportSource, capital
from ..report.tables import row
from ..translator import Translator
from .views import repeats

MOST_COLUMNS = 12
"""Of figures and report numbers. The methods that do not fit go into a second table."""


@dataclass(frozen=True)
class Tested:
    sample: str
    soil: Value
    """As the order knows it, for tests that do not name one."""
    sources: Sequence[ReportSource]


def of_results(
    samples: Sequence[Tested],
    parallels: Sequence[Parallels],
    notes: Mapping[str, Sequence[int]],
    words: Translator,
) -> Iterator[Table]:
    """`notes` has, by test, the numbers of the remarks on it."""
    sources = [source for each in samples for source in each.sources]
    group: dict[str, list[str]] = {}
    for method in MODULES:
        if results := [dict(each.result) for each in sources if each.method.name == method]:
            keys = [
                key for key in journal_of(method).main or results[0] if not repeats(key, results)
            ]
            if group and sum(len(own) + 1 for own in (*group.values(), keys)) > MOST_COLUMNS:
                yield _table(samples, group, parallels, notes, words)
                group = {}
            group[method] = keys
    if group:
        yield _table(samples, group, parallels, notes, words)


def _table(
    samples: Sequence[Tested],
    columns: Mapping[str, Sequence[str]],
    parallels: Sequence[Parallels],
    notes: Mapping[str, Sequence[int]],
    words: Translator,
) -> Table:
    above = [Cell(words(f"brief.{name}"), rows=2) for name in ("sample", "place", "depth", "soil")]
    below, widths = list[Cell](), [4, 6, 4, 8]
    for method, keys in columns.items():
        above.append(Cell(words(f"method.{method}"), len(keys) + 1))
        names = (words.first(f"brief.{key}", f"figure.{key}") or key for key in keys)
        below += row(*names, words("column.report"))
        widths += [*[4] * len(keys), 6]
    body = list[Row]()
    for tested in samples:
        own = tested.sources
        parts = [
            list(
                _lines([each for each in own if each.method.name == method], keys, parallels, notes)
            )
            for method, keys in columns.items()
        ]
        lines = [
            [
                c
                for cells, keys in zip(line, columns.values(), strict=True)
                for c in cells or row(*[NOTHING] * (len(keys) + 1))
            ]
            for line in zip_longest(*parts)
        ]
        if lines:
            body += [
                [*row(tested.sample, *_about(own, tested.soil), rows=len(lines)), *lines[0]],
                *lines[1:],
            ]
    return Table(words("sheet.results"), widths, [above, below], body)


def _about(sources: Sequence[ReportSource], known_soil: Value) -> Iterator[Value]:
    """As its tests were issued."""

    def soil(source: ReportSource) -> Value:
        start = source.test.start
        return getattr(start, "soil_name", None) or source.figure(start.as_typed().get("soil"))

    columns: tuple[Iterable[Value], ...] = (
        (e.test.start.location for e in sources),
        (e.depth_line("").value for e in sources),
        map(soil, sources) if any(map(soil, sources)) else [known_soil],
    )
    for said in columns:
        known = list(dict.fromkeys(each for each in said if each is not None))
        yield known[0] if len(known) == 1 else "; ".join(map(sources[0].text, known)) or NOTHING


def _lines(
    sources: Sequence[ReportSource],
    keys: Sequence[str],
    parallels: Sequence[Parallels],
    notes: Mapping[str, Sequence[int]],
) -> Iterator[list[Cell]]:
    """A line a test, and one for the mean of those that agree."""
    for source in sources:
        marks = ", ".join(map(str, notes.get(source.test.name, ())))
        figures = (source.figure(source.result.get(key)) for key in keys)
        number = f"{source.issue.number} [{marks}]" if marks else source.issue.number
        yield row(*(NOTHING if each is None else each for each in figures), number)
    names = {source.test.name for source in sources}
    for each in parallels:
        means: Any = each.figures
        if means and means["agree"] and set(each.counted) <= names:
            cells = row(*(means.get(key) for key in keys), sources[0].words("order.mean"))
            yield [replace(cell, strong=True) for cell in cells]


def of_densities(found: Sequence[tuple[str, DensityView]], words: Translator) -> Table:
    """Each with its sample."""
    figures = ("dry_density", "max_dry_density", "compaction_coefficient", "required")
    head = row(
        capital(words("density.location")),
        capital(words("field.measured_on")),
        words("brief.sample"),
        words("column.report"),
        *(words(f"density.{key}") for key in figures),
        words("density.verdict"),
    )
    body = [
        row(
            each["location"],
            date.fromisoformat(each["measured_on"]) if each["measured_on"] else NOTHING,
            sample,
            each["number"],
            *(Decimal(str(value)) if (value := each.get(key)) else NOTHING for key in figures),
            verdict(each, words),
        )
        for sample, each in found
    ]
    said: dict[str, list[str]] = {}
    for _, each in found:
        for notice in each["notices"]:
            said.setdefault(notice, []).append(each["location"])
    notes = [
        words("density.how"),
        *(f"{'; '.join(places)}: {notice}" for notice, places in said.items()),
    ]
    widths = [10, 4, 4, 4, 5, 5, 4, 4, 5]
    return Table(words("sheet.densities"), widths, [head], body, words("density.title"), notes)


def verdict(density: DensityView, words: Translator) -> str:
    passes = density["passes"]
    return NOTHING if passes is None else words("density.passes" if passes else "density.fails")
