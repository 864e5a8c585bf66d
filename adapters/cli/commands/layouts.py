"""The layouts of the laboratory's own sheets."""

from typing import Annotated

from typer import Argument, Option

from ....domain.core.layouts import read_address
from ....projections.queries.layouts import list_layouts
from ....workflows.ports.files import Spot
from ....workflows.services import layouts
from ..arguments import Encoding, whole
from ..terminal import Terminal
from ..views import importing


def list_(terminal: Terminal) -> None:
    terminal.show(list_layouts(terminal.session), importing.layouts)


def add(
    terminal: Terminal,
    file: Annotated[str, Argument(metavar="FILE")],
    cell: Annotated[str, Argument(metavar="CELL")],
    field: Annotated[str, Argument(metavar="FIELD")],
    sheet: Annotated[str, Option("--sheet", metavar="N")] = "1",
    encoding: Encoding = None,
) -> None:
    index = max((whole("sheet", sheet) or 1) - 1, 0)
    layouts.point(terminal.session, file, Spot(index, *read_address(cell), field), encoding)
    list_(terminal)


def forget(terminal: Terminal, number: Annotated[str, Argument(metavar="N")]) -> None:
    layouts.forget(terminal.session, whole("number", number) or 0)
    list_(terminal)
