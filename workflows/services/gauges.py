"""Recording the readings that are due from connected gauges, with nobody there."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from ...domain.core.objections import Refusal
from ...domain.core.reading import Taken, places
from ...domain.equipment.card import Card
from ..engine.aggregate import SoilTest
from ..engine.commands import TypedStep
from ..engine.prompts import Unattended
from ..search import OPEN, Search
from .bench import record_steps
from .changes import Guard
from .context import Context
from .readings import read_instrument

LOOKS = timedelta(seconds=10)


class GaugeWatch:
    """A gauge that fails is told of once a spell, and tried again. The bench's timer rings too."""

    def __init__(self, context: Context, warn: Callable[[Refusal], None], unattended: str) -> None:
        """`unattended` is the reason given for a broken rule, such as a lapsed verification."""
        self._context, self._warn, self._reason = context, warn, unattended
        self._failing = set[str]()

    def record_due(self) -> None:
        context = self._context
        cards = {c.ref: c for c in context.register().cards if c.unit == "mm"}
        wanted = list(_wanted(context, cards)) if cards else []
        holders = {
            ref: (test, each.subject)
            for test, each, refs, _ in sorted(wanted, key=lambda w: w[3])
            for ref in refs
        }
        for test, each, refs, _ in wanted:
            if each.due <= context.here.now and all(
                holders[ref] == (test, each.subject) for ref in refs
            ):
                try:
                    self._record(test, each, refs, cards)
                    self._failing -= set(refs)
                except Refusal as refusal:
                    if refusal.kind != "conflict" and not self._failing.issuperset(refs):
                        self._failing |= set(refs)
                        self._warn(refusal)

    def _record(
        self, name: str, wanted: Unattended, refs: Sequence[str], cards: Mapping[str, Card]
    ) -> None:
        context = self._context
        test = context.store.tests.get(name)
        if wanted not in test.method.unattended(test.workflow.state):
            return  # Someone has taken it meanwhile.
        seen, values = test.version, [Taken(read_instrument(context, ref)) for ref in refs]
        fields = {**wanted.subject, wanted.step.measured[0]: values}
        step, by = TypedStep(wanted.step.name, fields), ", ".join(cards[ref].id for ref in refs)
        own = replace(context, by=by[:80], channel="instrument", signed_in=False)
        try:
            record_steps(own, name, [step], Guard(None, seen))
        except Refusal as refusal:
            if refusal.kind != "out-of-standard":
                raise
            record_steps(own, name, [replace(step, deviation=self._reason)], Guard(None, seen))


def _wanted(
    context: Context, cards: Mapping[str, Card]
) -> Iterator[tuple[str, Unattended, list[str], float]]:
    """With when its gauges were set on it: one that is named twice is on the later specimen."""
    for name in context.store.worklist.find(Search(state=OPEN), context.zone):
        with suppress(Refusal):  # Today names a damaged test.
            test = context.store.tests.get(name)
            for each in test.method.unattended(test.workflow.state):
                if found := _gauges_of(test, each, cards):
                    yield name, replace(each, versions=list(each.versions)), *found


def _gauges_of(
    test: SoilTest, wanted: Unattended, cards: Mapping[str, Card]
) -> tuple[list[str], float] | None:
    """Those that a person last read on it, in their order, or last named."""
    entries = [test.entries[version] for version in wanted.versions]
    # Named at the start, they are of the specimen only if the test has no other.
    alone = all(
        e.version in wanted.versions for e in test.entries.values() if e.step.name == "specimen"
    )
    for entry in reversed([*[test.entries[1]] * alone, *entries]):
        keys = (key for key, _ in places(wanted.step.measured[0], [None] * wanted.gauges))
        read = [r.ref for key in keys if (r := entry.readings.get(key))]
        named = [each.ref for each in entry.instruments if each.ref in cards]
        for refs in () if entry.unattended else (read, named):
            if len(set(refs)) == wanted.gauges and set(refs) <= cards.keys():
                return refs, entry.at.timestamp()
    return None
