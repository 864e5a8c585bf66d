"""Each method's journal: a module with a `JOURNAL`, named as the method's own module is."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec

from ....workflows.methods import MODULES
from ..model import Section
from ..paper import Paper


@dataclass(frozen=True)
class Journal:
    main: Sequence[str]
    """The figures of the result that a summary gives."""
    results: Callable[[Paper], Section]
    tables: Callable[[Paper], Iterable[Section]]
    graphs: Callable[[Paper], Iterable[Section]]


def journal_of(method: str) -> Journal:
    module = MODULES.get(method)
    own = module and find_spec(f".{module}", __name__)
    journal: Journal = import_module(f".{module if own else 'generic'}", __name__).JOURNAL
    return journal
