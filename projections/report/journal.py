"""What a method declares of how its tests are printed and exported."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from ...workflows.engine.registry import MODULES
from .ags import AgsGroups
from .model import Section
from .source import ReportSource

_PACKAGE = "soillab.projections.methods"


@dataclass(frozen=True)
class Journal:
    main: Sequence[str]
    """The figures of the result that a summary gives."""
    results: Callable[[ReportSource], Section]
    tables: Callable[[ReportSource], Iterable[Section]]
    graphs: Callable[[ReportSource], Iterable[Section]]
    ags: AgsGroups | None = None


def journal_of(method: str) -> Journal:
    """A method that declares none gets the general one."""
    module = MODULES.get(method)
    own = import_module(module, _PACKAGE) if module and find_spec(module, _PACKAGE) else None
    journal: Journal = (
        getattr(own, "JOURNAL", None) or import_module(".generic", __package__).JOURNAL
    )
    return journal
