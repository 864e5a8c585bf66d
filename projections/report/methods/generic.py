"""A calibration, or any method that has no journal of its own: its points, result and graph."""

from collections.abc import Iterator

from .. import plots, results
from ..model import Axis, Cell, Section
from ..paper import Paper, capital
from ..tables import of_figures, row, table
from . import Journal


def _tables(paper: Paper) -> Iterator[Section]:
    words = paper.words
    if paper.points:
        yield Section("journal", words("journal.points"), [of_figures(paper, paper.points)])
    body = []
    for entry in list(paper.test.entries.values())[1:]:
        step = entry.step.name
        values = [
            f"{paper.field_name(step, name)}: {paper.text(paper.typed(step, name, value))}"
            for name, value in entry.step.as_typed().items()
        ]
        shown = Cell("\n".join(values), corrected=entry.version in paper.mended_fields)
        name = capital(words.step_name(step, paper.method.name))
        body.append(row(paper.local(entry.at), name, shown))
    if body:
        head = [paper.headings("done-at", "step", "values")]
        steps = table(paper, "journal", (2, 3, 6), head, body)
        yield Section("journal", words("journal.steps"), [steps])


def _graphs(paper: Paper) -> list[Section]:
    graph = paper.graph
    if graph is None:
        return []
    x, y = Axis(paper.figure_name(graph.x)), Axis(paper.figure_name(graph.y))
    points = plots.pairs(paper, graph.x, graph.y) or graph.points
    series = [*plots.lines(paper, named=False), plots.measured(paper, points)]
    mark = plots.mark(paper, *graph.mark, "point") if graph.mark else None
    return plots.section(paper.method_name, x, y, series, mark)


JOURNAL = Journal((), lambda paper: results.plain(paper, ()), _tables, _graphs)
