"""A calibration, or any method that has no journal of its own: its points, result and graph."""

from collections.abc import Iterator

from . import plots, results
from .journal import Journal
from .model import Axis, Section
from .source import ReportSource, capital
from .tables import of_figures, row, table


def _tables(source: ReportSource) -> Iterator[Section]:
    words = source.words
    if source.points:
        yield Section("journal", words("journal.points"), [of_figures(source, source.points)])
    body = []
    for entry in list(source.test.entries.values())[1:]:
        step = entry.step.name
        values = [
            f"{source.field_name(step, name)}: {source.text(source.typed(step, name, value))}"
            for name, value in entry.step.as_typed().items()
        ]
        shown = source.cell(
            "\n".join(values), source.origins(entry.version, *entry.step.fields(), "at")
        )
        name = capital(words.step_name(step, source.method.name))
        body.append(row(source.local(entry.at), name, shown))
    if body:
        head = [source.headings("done-at", "step", "values")]
        steps = table(source, "journal", (2, 3, 6), head, body)
        yield Section("journal", words("journal.steps"), [steps])


def _graphs(source: ReportSource) -> list[Section]:
    graph = source.graph
    if graph is None:
        return []
    x, y = Axis(source.figure_name(graph.x)), Axis(source.figure_name(graph.y))
    points = plots.pairs(source, graph.x, graph.y) or graph.points
    series = [*plots.lines(source, named=False), plots.measured(source, points)]
    mark = plots.mark(source, *graph.mark, "point") if graph.mark else None
    return plots.section(source.method_name, x, y, series, mark)


JOURNAL = Journal((), lambda source: results.plain(source, ()), _tables, _graphs)
