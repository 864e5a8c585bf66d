"""Steps of several tests at once: emptying the oven, and the round of the dials."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...domain.core.objections import Refusal, located, refuse
from ...domain.core.steps import Station
from ..engine import commands
from ..engine.aggregate import SoilTest
from ..engine.commands import TypedStep
from ..engine.conflicts import Seen
from ..engine.metadata import Metadata
from ..engine.workflow import Finding
from ..rounds import Stop, stop_meant, stops_of
from ..search import OPEN, Search
from .changes import Guard, change_test
from .context import Context, When
from .readings import Reader, asks_for_readings

MOST_ON_A_ROUND = 500
LATELY_STARTED = 50
"""So many tests, beside the open ones, are searched for a repeated key."""


@dataclass(frozen=True)
class Recorded:
    test: SoilTest
    raised: Sequence[Finding]
    versions: Mapping[int, int]
    """By a step's place in the request, the version that it made."""


def open_stops(context: Context, station: Station) -> list[Stop]:
    """A damaged test is passed over; the worklist names it."""
    tests = _readable(context, Search(state=OPEN))
    return [stop for test in tests for stop in stops_of(test, station)]


def record_across(
    context: Context,
    steps: Sequence[tuple[str, TypedStep]],
    key: str | None = None,
    seen: Mapping[str, Seen] | None = None,
) -> list[Recorded]:
    """All the steps or none. Each comes with its test, and a refusal's `line` counts among them."""
    if not 1 <= len(steps) <= MOST_ON_A_ROUND:
        raise refuse("test.steps-together", "steps", most=MOST_ON_A_ROUND)

    def record(test: SoilTest, meta: Metadata, places: Sequence[int]) -> None:
        own, meta = [steps[place][1] for place in places], replace(meta, together=len(steps) > 1)
        try:
            commands.record(test, meta, own, (seen or {}).get(test.name))
        except Refusal as refusal:
            refusal.line = places[(refusal.line or 1) - 1] + 1
            raise

    done = []
    with context.store.writing():
        for name in dict.fromkeys(name for name, _ in steps):
            places, raised = [n for n, each in enumerate(steps) if each[0] == name], list[Finding]()
            test = change_test(context, name, Guard(key, None, raised.extend), record, places).test
            versions = range(test.version - len(places) + 1, test.version + 1)
            done.append(Recorded(test, raised, dict(zip(places, versions, strict=True))))
    return done


def record_round(
    context: Context,
    station: Station,
    values: Sequence[tuple[str, object]],
    *,
    at: When = None,
    deviation: str | None = None,
    key: str | None = None,
) -> tuple[list[Stop], list[Recorded]]:
    """By their labels, all or none. A repeated key records nothing."""
    if asks_for_readings(dict(values)) and not (key and _was_used(context, key)):
        values = list(_with_readings(context, station, values))
    with context.store.writing():
        if key and _was_used(context, key):
            return [], []
        stops, meant = open_stops(context, station), list[Stop]()
        for line, (label, _) in enumerate(values, start=1):
            with located(line=line):
                if (stop := stop_meant(stops, str(label), station)) in meant:
                    raise refuse("round.twice", label=stop.label)
            meant.append(stop)
        steps = [
            (stop.test.name, TypedStep(stop.prompt.step.name, stop.fields(value), at, deviation))
            for stop, (_, value) in zip(meant, values, strict=True)
        ]
        refs = [stop.ref(stops) for stop in meant]
        try:
            return meant, record_across(context, steps, key)
        except Refusal as refusal:
            refusal.label = refs[refusal.line - 1] if refusal.line else None
            raise


def _with_readings(
    context: Context, station: Station, values: Sequence[tuple[str, object]]
) -> Iterator[tuple[str, object]]:
    stops, reader = open_stops(context, station), Reader(context)
    for line, (label, value) in enumerate(values[: MOST_ON_A_ROUND + 1], start=1):
        with located(line=line):
            stop = stop_meant(stops, str(label), station)
            fields = reader.of_fields(stop.prompt.step, stop.fields(value))
        yield label, fields


def _was_used(context: Context, key: str) -> bool:
    searches = Search(state=OPEN), Search(limit=LATELY_STARTED)
    tests = (test for search in searches for test in _readable(context, search))
    return any(event.key == key.strip() for test in tests for event in test.events)


def _readable(context: Context, search: Search) -> Iterator[SoilTest]:
    for name in context.store.worklist.find(search, context.zone):
        with suppress(Refusal):
            yield context.store.tests.get(name)
