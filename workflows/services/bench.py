"""Work at the bench: starting a test, and recording its steps."""

from collections.abc import Sequence
from datetime import timedelta

from ...domain.core.fields import is_blank
from ...domain.core.message import Message
from ...domain.core.objections import Refusal, located, refuse
from ...domain.core.settings import Settings
from ...domain.core.times import read_span
from ..engine import commands
from ..engine.aggregate import SoilTest
from ..engine.commands import TypedStep
from ..engine.conflicts import Seen
from ..engine.metadata import Metadata
from ..engine.registry import method_named
from ..engine.rehearsal import rehearse
from ..engine.workflow import Finding
from ..orders.book import known_of
from ..orders.offers import for_start
from ..settings import settings_of
from .changes import UNGUARDED, Guard, Outcome, change_test
from .context import Context, Fields, When
from .orders import attach, changing
from .readings import Reader, asks_for_readings


def start_test(
    context: Context,
    method: object,
    fields: Fields,
    *,
    at: When = None,
    deviation: str | None = None,
    key: str | None = None,
) -> Outcome:
    """With `order` among the fields, it starts with what that order knows of the sample."""
    store = context.store
    with store.writing():
        meta = context.metadata(at, key)
        if meta.key and (name := store.worklist.started_with(meta.key)):
            return Outcome(store.tests.get(name).as_of(1), repeated=True)
        name = store.worklist.next_name(meta.here.today.year)
        typed = {field: value for field, value in fields.items() if field != "order"}

        def started(known: Fields) -> SoilTest:
            settings = settings_to_start(context)
            test = commands.start(name, method, {**known, **typed}, settings, meta, deviation)
            store.tests.save(test)
            return test

        if is_blank(fields.get("order")):
            return Outcome(started({}))
        with changing(context, fields["order"]) as change:
            if is_blank(typed.get("sample")):
                raise refuse("input.missing", "sample", names=("sample",))
            place = change.order.sample(typed.pop("sample")).place
            known = for_start(
                known_of(store.events, change.order, place), method_named(method).start
            )
            attach(change, test := started(known), place, known)
    return Outcome(test)


def record_steps(
    context: Context,
    test: str,
    steps: Sequence[TypedStep],
    guard: Guard = UNGUARDED,
    seen: int | None = None,
) -> Outcome:
    """All the steps or none. Of several, a refusal's `line` is the number of the one at fault."""
    known = None if seen is None else Seen(seen)
    if any(asks_for_readings(each.fields) for each in steps) and not _repeats(context, test, guard):
        reader = Reader(context)
        steps = [reader.of_step(test, each) for each in steps[: commands.MOST_TOGETHER + 1]]
    return change_test(context, test, guard, commands.record, steps, known)


def _repeats(context: Context, test: str, guard: Guard) -> bool:
    keys = (event.key for event in context.store.tests.get(test).events)
    return guard.key is not None and guard.key.strip() in keys


def try_step(context: Context, test: str, step: TypedStep) -> tuple[str, list[Finding]]:
    """Judges a step on a copy of the test. Returns the method's name and what would be found."""
    stored = context.store.tests.get(test)
    decided = commands.decide(
        stored, step.step, step.fields, context.metadata(step.at), step.deviation
    )
    copy = stored.as_of(stored.version)
    copy.apply(*decided)
    return copy.method.name, copy.raised_since(stored.snapshot())


def rehearse_steps(
    context: Context, test: str, steps: Sequence[TypedStep]
) -> list[list[Refusal] | None]:
    """All that is wrong with each step, or None for one to leave out. Stores nothing."""
    return rehearse(context.store.tests.get(test), context.metadata(), steps)


def preview_step(
    context: Context, test: str, step: str, fields: Fields
) -> tuple[Fields, Message | None]:
    """The amounts that follow from the fields typed so far, and the instruction if it has them."""
    return commands.preview(context.store.tests.get(test), step, fields, context.metadata())


def set_reminder(
    context: Context, test: str, text: str, after: timedelta | str, guard: Guard = UNGUARDED
) -> Outcome:
    def remind(soil_test: SoilTest, meta: Metadata) -> None:
        with located(field="in"):
            commands.remind(soil_test, meta, meta.moment() + read_span(after), text)

    return change_test(context, test, guard, remind)


def settings_to_start(context: Context) -> Settings:
    settings = settings_of(context.store)
    return settings.changed({"zone": settings.zone or context.zone_name})
