"""The grid of samples: typed, pasted from a spreadsheet, or filled from a file."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal, located, refuse
from ....domain.orders.order import MOST_SAMPLES, Terms
from ....projections import reference, status
from ....projections.models.tests import FieldView
from ....projections.queries.orders import find_orders
from ....workflows.engine.registry import MODULES
from ....workflows.orders.book import order_named
from ....workflows.orders.samples import METHODS, read_methods, sample_fields
from ....workflows.ports.files import SampleRow
from ....workflows.services.changes import Guard
from ....workflows.services.orders import add_samples, open_order
from ..guard import takes_files
from ..rendering import redirect
from ..visit import Technician, Visit
from .office import FormError, filled, form_error, page, posted, uploads
from .orders import order_page

USUAL = (
    "sample",
    "location",
    "depth_m",
    "soil",
    "particle_density",
    "structure",
    "liquid_limit_pct",
    "plastic_limit_pct",
)
ROWS = 12
router = APIRouter()


@dataclass
class Grid:
    columns: list[str] = field(default_factory=lambda: list(USUAL))
    rows: list[dict[str, str]] = field(default_factory=list)
    """By a column or a method; a method that is ticked has any text."""
    for_all: Sequence[str] = ()

    def samples(self) -> list[SampleRow]:
        found = []
        for line, row in enumerate(self.rows, start=1):
            if typed := filled({name: row.get(name, "") for name in self.columns}):
                methods = [name for name in MODULES if row.get(name) or name in self.for_all]
                found.append(SampleRow({**typed, METHODS: methods}, line))
        return found

    def put(self, first: int, rows: Sequence[dict[str, str]]) -> None:
        if first + len(rows) > MOST_SAMPLES:
            raise refuse("order.too-many-samples", most=MOST_SAMPLES)
        self.rows += ({} for _ in range(first + len(rows) - len(self.rows)))
        for own, new in zip(self.rows[first:], rows, strict=False):
            own |= new
            self.columns += [name for name in new if name not in (*self.columns, *MODULES)]


@router.get("/orders/new")
def new_page(visit: Technician) -> Response:
    return _form(visit, None, Grid())


@router.post("/orders/new")
@takes_files
def new(visit: Technician) -> Response:
    return _take(visit, None)


@router.get("/orders/{order}/samples")
def more_page(visit: Technician, order: str) -> Response:
    return _form(visit, order_named(visit.session.store.events, order).name, Grid())


@router.post("/orders/{order}/samples")
@takes_files
def more(visit: Technician, order: str) -> Response:
    return _take(visit, order_named(visit.session.store.events, order).name)


def _take(visit: Visit, order: str | None) -> Response:
    """What is pasted or chosen is shown in the grid before anything is stored."""
    session, grid, key = visit.session, _posted(visit), visit.typed("key") or None
    fields = [*reference.fields(Terms, visit.words), *_columns(visit, grid)]
    try:
        if visit.typed("pasted").strip() or uploads(visit, "file") or visit.typed("fill"):
            return _form(visit, order, grid, notices=_fill(visit, grid))
        if order:
            change = add_samples(session, order, grid.samples(), Guard(key))
        else:
            terms = filled(posted(visit, reference.fields(Terms, visit.words)))
            change = open_order(session, terms, grid.samples(), key)
    except Refusal as refusal:
        cell = None if refusal.file or not refusal.line else f"{refusal.line}.{refusal.field}"
        trouble = form_error(refusal, visit.words, fields)
        return _form(
            visit, order, grid, FormError(trouble.message, cell or trouble.field, trouble.status)
        )
    if change.notices:
        return order_page(
            visit, change.order.name, notices=list(map(visit.words.render, change.notices))
        )
    return redirect(f"/orders/{change.order.name}")


def _posted(visit: Visit) -> Grid:
    named = (name for name in visit.typed("columns").split() if name in sample_fields())
    grid, count = Grid(list(dict.fromkeys([*USUAL, *named]))), visit.typed("rows")[:4]
    for line in range(1, min(int(count) if count.isdecimal() else 0, MOST_SAMPLES) + 1):
        grid.rows.append(
            filled({name: visit.typed(f"{line}.{name}") for name in (*grid.columns, *MODULES)})
        )
    while grid.rows and not grid.rows[-1].keys() - MODULES.keys():
        grid.rows.pop()
    grid.for_all = [name for name in MODULES if visit.typed(f"all.{name}")]
    return grid


def _fill(visit: Visit, grid: Grid) -> list[str]:
    """Rows under a header go after those in the grid. Bare cells go where they were pasted."""
    pasted, notices = visit.typed("pasted"), list[str]()
    sources = [
        *uploads(visit, "file"),
        *[(visit.words("grid.pasted"), pasted.encode("utf-8"))] * bool(pasted.strip()),
    ]
    for place, source in enumerate(sources, start=1):
        try:
            rows, said = visit.session.importers.read_samples(source, None)
        except Refusal as refusal:
            if refusal.code != "order.no-list" or not (pasted.strip() and place == len(sources)):
                raise
            _put_cells(grid, pasted, visit.typed("at"))
        else:
            grid.put(len(grid.rows), list(map(_in_the_grid, rows)))
            notices += map(visit.words.render, said)
    return notices


def _in_the_grid(row: SampleRow) -> dict[str, str]:
    typed = {name: str(value) for name, value in row.typed.items()}
    with located(file=row.file, line=row.line):
        ticked = read_methods(typed.pop(METHODS))
    return typed | dict.fromkeys(ticked, "true")


def _put_cells(grid: Grid, pasted: str, at: str) -> None:
    line, _, name = at.partition(".")
    first = int(line[:4]) - 1 if line.isdecimal() and int(line[:4]) else len(grid.rows)
    columns = grid.columns[grid.columns.index(name) if name in grid.columns else 0 :]
    try:
        rows = list(
            islice(csv.reader(io.StringIO(pasted.strip("\r\n")), "excel-tab"), MOST_SAMPLES + 1)
        )
    except csv.Error:
        raise refuse("order.no-list") from None
    if any(any(map(str.strip, cells[len(columns) :])) for cells in rows):
        raise refuse("grid.too-wide")
    grid.put(
        first,
        [dict(zip(columns, (" ".join(c.split()) for c in cells), strict=False)) for cells in rows],
    )


def _columns(visit: Visit, grid: Grid) -> list[FieldView]:
    words = visit.words
    return [
        status.field(sample_fields()[name], words.first(f"grid.{name}") or words.label(name), words)
        for name in grid.columns
    ]


def _form(
    visit: Visit,
    order: str | None,
    grid: Grid,
    trouble: FormError | None = None,
    notices: Sequence[str] = (),
) -> Response:
    fields, recent = (
        reference.fields(Terms, visit.words),
        find_orders(visit.session, {"limit": 40})["orders"],
    )
    spare = max(ROWS - len(grid.rows), ROWS if visit.typed("fill") == "rows" else 1)
    return page(
        visit,
        "order_grid.html",
        trouble,
        order=order,
        fields=fields,
        terms=posted(visit, fields),
        offers={
            name: dict.fromkeys(filter(None, (o.get(name) for o in reversed(recent))))
            for name in ("customer", "site")
        },
        columns=_columns(visit, grid),
        rows=[*grid.rows, *[{}] * spare][:MOST_SAMPLES],
        for_all=grid.for_all,
        methods=list(MODULES),
        notices=notices,
    )
