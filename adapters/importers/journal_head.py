"""What holds for a whole journal, as people word it, in the terms of `start`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...domain.core.fields import NO, Choice, folded
from ...domain.core.message import say
from ...domain.core.objections import refuse
from ...workflows.engine.registry import method_named, paper_journals
from ..i18n import Words, languages
from .captions import unhyphenated
from .sheet import Cell, Recast
from .tables.columns import Cells
from .tables.table import Table

_DEPTHS = re.compile(
    r"(?:(?:от |from )?([\d.,]+) ?(?:[-–—…]|\.{3}|до|to)|до|to) ?([\d.,]+)(?: ?[мm])?"
)
_STANDARD_PROCTOR = re.compile(
    r"(стандартн\w+|standard|обычн\w+)( метод\w*| тест\w*)? (проктор|proctor)"
)
# What a spreadsheet makes of 1-2, 12/5 or 1E5.
_MANGLED = re.compile(
    r"\d\d?[.-](янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep"
    r"|oct|nov|dec)|(янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug"
    r"|sep|oct|nov|dec)[.-]\d\d|\d([.,]\d+)?e[+-]\d+|\d\d?[./]\d\d?[./]\d{4}|\d{4}-\d\d-\d\d"
    r"|\d+0{5}"
)
_CHOICES = ("method", "soil", "binder", "mould_type", "peak", "structure")


def named_in(title: str, methods: Sequence[str]) -> list[str]:
    return [name for name in _methods_in(title) if name in methods]


def method_of(table: Table, beside: str, methods: Sequence[str]) -> str:
    """The one that the title names or hints at, else the words by its rows or under them."""
    for title in (table.title, table.sheet.name or "", *table.titles_before):
        named = named_in(title, methods)
        if len(named) > 1:
            raise refuse("file.two-methods", "method")
        if named or (named := _hinted(title, table, methods)):
            return named[0]
    for words in (beside, table.footing):
        if len(named := named_in(words, methods)) == 1 or (named := _hinted(words, table, methods)):
            return named[0]
    return methods[0]


def _hinted(words: str, table: Table | None, methods: Sequence[str]) -> list[str]:
    journals, words = paper_journals(), unhyphenated(words)
    if _STANDARD_PROCTOR.search(words):
        raise refuse("file.standard-proctor", "method")
    hinted = [n for n in methods if (hint := journals[n].hinted_by) and re.search(hint, words)]
    if hinted and table:
        table.remark(say("notice.method-by-hint", method=say(f"method.{hinted[0]}")))
    return hinted


def check_sample(cell: Cell, table: Table) -> None:
    if cell.line and (isinstance(cell.text, Recast) or _MANGLED.fullmatch(folded(str(cell.text)))):
        table.remark(say("notice.sample-mangled", sample=str(cell.text), line=cell.line))


def check_oversize(head: Cells, table: Table) -> None:
    """«Суглинок с гравием 18 %» gives no correction."""
    for name in () if "coarse_g" in head else ("soil", "soil_name", "description"):
        if name in head and head[name].line and re.search(r"\d ?%", str(head[name].text)):
            table.quote([head[name]])


def in_our_terms(cells: Cells) -> Cells:
    whole = dict(cells)
    for name in whole.keys() & _CHOICES:
        typed = folded(str(whole[name].text))
        methods = []
        if name == "method":
            methods = _methods_in(typed) or _hinted(typed, None, list(paper_journals()))
        if name == "binder" and typed in {*NO, "none", "без вяжущего"}:
            del whole[name]
        elif known := methods[0] if len(methods) == 1 else _chosen(name, typed):
            whole[name] = replace(whole[name], text=known)
    if depths := _DEPTHS.fullmatch(str(whole.get("depth_m", Cell("")).text)):
        depth = whole.pop("depth_m")
        whole.setdefault("depth_to_m", replace(depth, text=depths[2]))
        if depths[1]:
            whole["depth_m"] = replace(depth, text=depths[1])
    return whole


def _methods_in(text: str) -> list[str]:
    """A method's whole name, as we print it, outranks the words that several may share."""
    journals, text = paper_journals(), folded(text)
    own = [name for name in journals if text in (name, *_spellings(f"method.{name}"))]
    words = unhyphenated(text)
    named = [name for name, each in journals.items() if re.search(each.named_by, words)]
    return own or _cited_edition(named, text) or named


def _cited_edition(names: list[str], text: str) -> list[str]:
    """Editions of one standard share its words, and only the year tells them apart."""
    numbers = {name: method_named(name).edition.designation.split()[-1] for name in names}
    if len({number.rpartition("-")[0] for number in numbers.values()}) > 1:
        return []
    return [name for name, number in numbers.items() if number in text]


def _chosen(field: str, typed: str) -> str | None:
    """A choice as we print it, in any language."""
    starts = (method_named(name).start.fields() for name in paper_journals())
    kinds = (fields[field].kind for fields in starts if field in fields)
    options = (option for kind in kinds if isinstance(kind, Choice) for option in kind.options)
    return next((each for each in options if typed in _spellings(f"choice.{each}")), None)


def _spellings(key: str) -> list[str]:
    return [folded(Words(language).first(key) or key) for language in languages()]
