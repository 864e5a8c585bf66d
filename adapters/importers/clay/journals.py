"""Filled forms as the lines of transcribed tests. Only what the paper times gets a time."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby

from ....domain.core.fields import folded
from ....domain.core.layouts import Pointer
from ....domain.core.message import Message, say
from ....domain.core.numbers import read_number
from ....domain.core.objections import located, refuse
from ....workflows.engine.records import Line
from ....workflows.engine.registry import method_named, paper_journals
from ..journal_head import check_sample, in_our_terms, named_in
from ..lines import given_cells, line_of
from ..sheet import NOT_GIVEN, Cell, Sheet, at
from ..tables.columns import Cells
from ..tables.sheets import notices_of, on_sheet
from .captions import SWELLING
from .forms import Form, Forms
from .shrinkage import shrinkage_steps
from .swelling import swelling_steps
from .values import name_the_unused

FREE, LOADED, SHRINKING = "free-swell", "swell-under-load", "shrinkage"
_OF_THE_SOIL = ("particle_density", "liquid_limit_pct", "plastic_limit_pct")


def read_journals(
    sheets: Iterable[Sheet], pointers: Sequence[Pointer], file: str, overrides: Mapping[str, object]
) -> tuple[list[Line], list[Message]] | None:
    """None if the file has nothing of such a journal."""
    reader = Forms(pointers)
    if not (forms := reader.read(sheets)):
        if reader.recognised:
            raise refuse("file.no-rows")
        return None
    given, heads = given_cells(overrides, SWELLING), list[Cells]()
    for form in forms:
        with on_sheet(form.table.sheet.name):
            heads.append(_head(form, given, heads[-1] if heads else {}))
    lines: list[Line] = []
    for _, pairs in groupby(enumerate(zip(forms, heads, strict=True)), _test_of):
        lines += _test([pair for _, pair in pairs], file)
    return lines, notices_of([form.table for form in forms], reader.others)


def _test_of(numbered: tuple[int, tuple[Form, Cells]]) -> object:
    """Twins under load follow each other under one sample. Any other form is a test."""
    number, (_, head) = numbered
    return folded(str(head["sample"].text)) if head["method"].text == LOADED else number


def _first_line(form: Form) -> int:
    return next((cell.line for cell in form.before.values()), None) or form.table.rows[0][0]


def _head(form: Form, given: Cells, before: Cells) -> Cells:
    table, line = form.table, _first_line(form)
    if not form.whole:
        raise at(refuse("file.no-readings" if form.before else "file.no-properties"), line)
    soil = {n: cell for n, cell in form.given.items() if n in _OF_THE_SOIL}
    written = {n: c for n, c in (soil | table.captions | given).items() if c.text not in NOT_GIVEN}
    head = in_our_terms(written)
    loaded = "pressure_mpa" in head or any("pressure_mpa" in cells for _, cells in table.rows)
    shown = SHRINKING if form.shrinks else LOADED if loaded else FREE
    titled = named_in(table.title, list(paper_journals(timed=True)))
    method = head.setdefault("method", Cell(shown if shown in titled or not titled else titled[0]))
    if method.text != shown:
        named = say(f"method.{method_named(method.text).name}")
        raise at(
            refuse("file.other-method", "method", named=named, shown=say(f"method.{shown}")), line
        )
    same = "sample" not in head or head["sample"].text == before.get("sample", Cell("")).text
    if shown == LOADED == before.get("method", Cell("")).text and same:
        own = ("pressure_mpa", "correction_mm", "began")
        head = {name: cell for name, cell in before.items() if name not in own} | head
    for name in ("sample", "structure"):
        if name not in head:
            raise at(refuse("file.needs-set", name, name=name), line)
    check_sample(head["sample"], table)
    return head


def _test(forms: Sequence[tuple[Form, Cells]], file: str) -> list[Line]:
    (first, head), steps = forms[0], list[Line]()
    method = method_named(head["method"].text)
    for number, (form, own) in enumerate(forms, 1):
        with on_sheet(form.table.sheet.name), located(line=_first_line(form)):
            name_the_unused(form)
            made = (
                shrinkage_steps(form, own, file)
                if form.shrinks
                else swelling_steps(form, own, number, file)
            )
            steps += made
    start = {n: cell for n, cell in head.items() if n in (*method.start.fields(), "method")}
    if method.name == LOADED and "pressures_mpa" not in start:
        loads = {
            s.values["specimen"]: s.values["pressure_mpa"]
            for s in steps
            if s.values["step"] == "load"
        }
        start["pressures_mpa"] = Cell(sorted({read_number(each) for each in loads.values()}))
    began = min(str(step.values["at"]) for step in steps if "at" in step.values)
    line = first.table.rows[0][0]
    lines = [line_of(first.table, file, "start", line, start, at=began, transcribed=True), *steps]
    if method.name != SHRINKING and sum(s.values["step"] == "dry-mass" for s in steps) == len(
        forms
    ):
        lines.append(line_of(forms[-1][0].table, file, "finish", line, {}))
    return lines
