"""What holds for a whole journal, as people word it, in the terms of `start`."""

import re
from dataclasses import replace

from ...domain.core.fields import NO, Choice, folded
from ...domain.core.objections import refuse
from ...workflows.engine.registry import method_named, paper_journals
from ..i18n import Words, languages
from .sheet import Cell
from .table import Cells

_DEPTHS = re.compile(r"(?:([\d.,]+) ?(?:[-–—…]|\.{3})|до|to) ?([\d.,]+)(?: ?[мm])?")
_CHOICES = ("method", "soil", "binder", "mould_type", "peak")


def method_in(title: str) -> str | None:
    """The method that a journal's title lines name."""
    named = _methods_in(title)
    if len(named) > 1:
        raise refuse("file.two-methods", "method")
    return named[0] if named else None


def in_our_terms(cells: Cells) -> Cells:
    whole = dict(cells)
    for name in whole.keys() & _CHOICES:
        typed = folded(str(whole[name].text))
        methods = _methods_in(typed) if name == "method" else []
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
    named = [name for name, each in journals.items() if re.search(each.named_by, text)]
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
