"""What holds for a whole journal, as people word it, in the terms of `start`."""

import re
from dataclasses import replace
from functools import cache

from ...domain.fields import NO, folded
from ...domain.objections import refuse
from ..wording import catalogue
from .sheet import Cell
from .table import Cells

_DEPTHS = re.compile(r"(?:([\d.,]+) ?(?:[-–—…]|\.{3})|до|to) ?([\d.,]+)(?: ?[мm])?")
_CHOICES = ("method", "soil", "binder", "mould_type", "peak")
_METHODS = {
    "standard-compaction": r"(гост|gost)\W*22733|стандартн\w+ уплотнени|standard compaction",
    "modified-proctor": r"(гост|gost)\W*[рrp]?\W*70456|модифицированн.{,20}проктор"
    r"|проктор.{,20}модифицированн|modified proctor",
}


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
        elif known := methods[0] if len(methods) == 1 else _worded_choices().get(typed):
            whole[name] = replace(whole[name], text=known)
    if depths := _DEPTHS.fullmatch(str(whole.get("depth_m", Cell("")).text)):
        depth = whole.pop("depth_m")
        whole.setdefault("depth_to_m", replace(depth, text=depths[2]))
        if depths[1]:
            whole["depth_m"] = replace(depth, text=depths[1])
    return whole


def _methods_in(text: str) -> list[str]:
    return [name for name, pattern in _METHODS.items() if re.search(pattern, folded(text))]


@cache
def _worded_choices() -> dict[str, str]:
    """A choice as we print it, in either language."""
    return {
        folded(text): key.removeprefix("choice.")
        for key, texts in catalogue().items()
        if key.startswith("choice.")
        for text in texts
    }
