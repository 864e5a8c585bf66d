"""Lines and tables. Whatever is given here is shown as it is, never read as markup."""

import sys
from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias

from rich.console import Console, JustifyMethod
from rich.text import Text

from .escaping import visible

WIDEST = 100
_GLUE = "\ud800"
"""Stands in for a no-break space, at which rich would break. No visible text holds it."""
Part: TypeAlias = str | tuple[str, str]
"""Text, or text with a style."""


class _Console(Console):
    def on_broken_pipe(self) -> None:
        self.quiet = True
        raise BrokenPipeError


def _text(*parts: Part) -> Text:
    styled = [(part, "") if isinstance(part, str) else part for part in parts]
    return Text.assemble(*((visible(text), style) for text, style in styled))


class Screen:
    def __init__(self, *, stderr: bool = False) -> None:
        self.console = _Console(stderr=stderr, markup=False, emoji=False, highlight=False)
        self.live = (sys.stderr if stderr else sys.stdout).isatty()
        self._fresh = True

    @property
    def width(self) -> int:
        return max(min(self.console.width, WIDEST), 30)

    def line(self, *parts: Part, indent: int = 0, lead: Part = "") -> None:
        """Wraps at words. `lead` stands before the first line, and the rest hang under it."""
        margin = _text(" " * indent, lead)
        text = _text(*parts)
        text.plain = text.plain.replace("\u00a0", _GLUE)
        for row in text.wrap(self.console, max(self.width - margin.cell_len, 10)):
            row.plain = row.plain.replace(_GLUE, " ")
            row.rstrip()
            self._print(margin + row)
            margin = Text(" " * margin.cell_len)

    def unbroken(self, *parts: Part, indent: int = 0, end: str = "\n") -> None:
        """For what is copied or searched, which a line break would spoil."""
        self._print(_text(" " * indent, *parts), end)

    def command(self, command: str, indent: int = 2) -> None:
        self.unbroken((command, "cyan"), indent=indent)

    def gap(self) -> None:
        if not self._fresh:
            self._print(Text())
        self._fresh = True

    def heading(self, text: str, style: str = "") -> None:
        self.gap()
        self.line((text, f"bold {style}"))

    def pairs(self, rows: Sequence[tuple[str, Part]], indent: int = 2, style: str = "") -> None:
        column = max((len(visible(name)) for name, _ in rows), default=0) + 2
        for name, value in rows:
            self.line(value, indent=indent, lead=(visible(name).ljust(column), style))

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[Part]], right: Collection[int] = ()
    ) -> None:
        from rich import box
        from rich.table import Table

        table = Table(box=box.SIMPLE_HEAD, show_edge=False, show_header=any(headings))
        table.collapse_padding = True
        for place, heading in enumerate(headings):
            side: JustifyMethod = "right" if place in right else "left"
            table.add_column(_text(heading), justify=side, overflow="fold")
        for row in rows:
            table.add_row(*map(_text, row))
        self.console.print(table, width=self.width)
        self._fresh = False

    def control(self, characters: str) -> None:
        """A bell or a carriage return, which only a terminal should get."""
        if self.live:
            self.console.file.write(characters)
            self.console.file.flush()

    def _print(self, text: Text, end: str = "\n") -> None:
        self.console.print(text, soft_wrap=True, end=end)
        self._fresh = False
