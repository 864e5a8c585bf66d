"""The methods that a test may follow. A method's module is loaded on first use."""

from importlib import import_module
from typing import Any

from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from .method import Method, PaperJournal

MODULES = {
    "standard-compaction": ".gost_22733_2002",
    "modified-proctor": ".gost_r_70456_2022",
    "free-swell": ".gost_24143_80.free_swell",
    "swell-under-load": ".gost_24143_80.swell_under_load",
    "shrinkage": ".gost_24143_80.shrinkage",
}
"""A name is stored with each test, and stands for one edition of a standard for ever.

Its module is looked for in `workflows.methods`, `projections.methods` and `adapters.demo`.
"""
CALIBRATIONS = ("swell-device-calibration", "oedometer-calibration")
_PACKAGE = "soillab.workflows.methods"


def method_named(name: object) -> Method[Any]:
    if name in CALIBRATIONS:
        method: Method[Any] = import_module(".gost_24143_80.calibration", _PACKAGE).PROCEDURES[name]
    elif module := MODULES.get(str(name).strip().lower()):
        method = import_module(module, _PACKAGE).METHOD
    else:
        raise refuse("input.not-a-choice", "method", typed=shown(name), choices=tuple(MODULES))
    return method


def paper_journals(timed: bool | None = None) -> dict[str, PaperJournal]:
    """By the method's name. A sheet that names none is of the first."""
    journals = {m.name: m.paper_journal for m in map(method_named, MODULES) if m.paper_journal}
    return {name: each for name, each in journals.items() if timed in (None, each.timed)}
