"""A copy of a test whose figures remember the entries that they came from."""

from dataclasses import replace
from decimal import Decimal

from ...domain.core.steps import Entry
from ...domain.core.working import Traced, Typed
from .aggregate import SoilTest


def traced(test: SoilTest) -> SoilTest:
    copy = test.as_of(test.version)
    copy.refold({version: _traced(entry) for version, entry in copy.entries.items()})
    return copy


def _traced(entry: Entry) -> Entry:
    def marked(name: str, value: object) -> object:
        if isinstance(value, tuple):
            return tuple(marked(name, each) for each in value)
        return Traced(value, Typed(entry.version, name)) if isinstance(value, Decimal) else value

    step = entry.step
    values = {name: marked(name, getattr(step, name)) for name in step.model_fields_set}
    return replace(entry, step=step.model_copy(update=values))
