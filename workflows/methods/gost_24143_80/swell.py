"""The machines, prompts and timers that free swell and swell under load share.

Each specimen has a small machine of its own. The test is in the phase of the least advanced one.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import islice

from ....domain.core.calendar import Calendar
from ....domain.core.message import Message, say
from ....domain.core.objections import Objections, invalid
from ....domain.core.settings import Settings
from ....domain.core.steps import Entry, Finish
from ....domain.standards.gost_24143_80.clay import remoulding
from ....domain.standards.gost_24143_80.clay.steps import ClayStart
from ....domain.standards.gost_24143_80.swell import gauges, rules, tables
from ....domain.standards.gost_24143_80.swell.schedule import good_time_to_soak, to_the_minute
from ....domain.standards.gost_24143_80.swell.specimen import Specimen, could_be_stable_at, listed
from ....domain.standards.gost_24143_80.swell.state import Swelling
from ....domain.standards.gost_24143_80.swell.steps import (
    Discard,
    Drain,
    DryMass,
    Mount,
    ReadDials,
    ResetDials,
    SpecimenStep,
    Spilled,
)
from ...engine.prompts import Prompt, Timer, Unattended, Values
from ...engine.state_machine import FINISHED, StateMachine, Transition

SHARED_STEPS = (ReadDials, ResetDials, Drain, DryMass, Spilled, Discard, Finish)
FOR_THE_GAUGE = timedelta(minutes=3)
_SPECIMEN_PHASES = ("mounted", "loaded", "soaking", "drying", "dry")


def constant_mass(specimen: Specimen) -> bool:
    return specimen.dry_g is not None


def specimen_machine(until_soaked: Sequence[Transition[Specimen]]) -> StateMachine[Specimen]:
    """A reading taken before the `drain` may be entered after it."""
    phases = [*StateMachine(until_soaked).phases, "drying", "dry"]
    return StateMachine(
        [
            *until_soaked,
            Transition(["drain"], ["soaking"], "drying"),
            Transition(["dry-mass"], ["drying", "dry"], "dry", constant_mass),
            Transition(["spilled"], ["drying", "dry"], "dry"),
            Transition(["reading", "dial-reset"], phases),
            Transition(["discard"], phases, "discarded"),
        ]
    )


def _least_advanced(test: Swelling) -> str:
    return min((each.phase for each in test.kept), key=_SPECIMEN_PHASES.index, default="mounted")


def all_loaded(test: Swelling) -> bool:
    return _least_advanced(test) == "loaded"


def all_soaked(test: Swelling) -> bool:
    return _least_advanced(test) == "soaking"


def all_drained(test: Swelling) -> bool:
    return _least_advanced(test) == "drying"


def all_dry(test: Swelling) -> bool:
    return _least_advanced(test) == "dry"


def none_left(test: Swelling) -> bool:
    return not test.kept


FINISHING: Transition[Swelling] = Transition(["finish"], ["concluding"], FINISHED)


def begin(start: ClayStart, settings: Settings, at: datetime, transcribed: bool) -> Swelling:
    return Swelling(start, settings)


@dataclass(frozen=True)
class Twins:
    """Leads each step to its specimen, by way of the specimen's machine."""

    machine: StateMachine[Specimen]

    def judge(self, test: Swelling, entry: Entry) -> Objections:
        step = entry.step
        if isinstance(step, Mount):
            yield from rules.mount(test, step, entry)
        elif not isinstance(step, SpecimenStep):
            yield from rules.finish(test)
        elif (specimen := test.meant(step)) is None:
            number, known = test.number_meant(step), tuple(each.number for each in test.kept)
            yield invalid("swell.no-such-specimen", "specimen", specimen=number, known=known)
        elif step.name not in self.machine.steps_from(specimen.phase):
            where, number = say(f"swell.is-{specimen.phase}"), specimen.number
            yield invalid(
                "swell.out-of-turn", "specimen", step=step.name, number=number, where=where
            )
        else:
            yield from rules.judge(test, specimen, entry)

    def apply(self, test: Swelling, entry: Entry) -> None:
        step = entry.step
        if isinstance(step, Mount):
            test.mount(step, entry)
        elif isinstance(step, SpecimenStep) and (specimen := test.meant(step)):
            test.apply(specimen, entry)
            specimen.phase = self.machine.after(specimen.phase, step.name, specimen)


def new_numbers(test: Swelling) -> Iterator[int]:
    """A replacement gets a number of its own, so that the journal tells the two apart."""
    used, kept = {each.number for each in test.specimens}, {each.number for each in test.kept}
    yield from (number for number in range(1, 100) if number not in used)
    yield from sorted(used - kept)


def filling(test: Swelling) -> Message:
    return remoulding.instruction(test.start) if test.start.remoulded else say("swell.cut")


def sizes(test: Swelling) -> Values:
    """Those of the last specimen, or else those given at the start."""
    like = test.specimens[-1].mount if test.specimens else test.start
    known = {
        name: getattr(like, name, None) for name in ("diameter_mm", "height_mm", "ring_height_mm")
    }
    return {name: size for name, size in known.items() if size is not None}


def liquid(test: Swelling) -> str | Message:
    return test.start.liquid or say("swell.usual-liquid")


def soaking_advice(test: Swelling) -> Callable[[datetime], Message | None]:
    return partial(_soaking_advice, test.settings.calendar)


def _soaking_advice(calendar: Calendar, at: datetime) -> Message | None:
    good = good_time_to_soak(calendar, at)
    if good == at:
        return None
    latest = next(calendar.shifts(good)).closes - tables.FIRST_READINGS[-1]
    return say("swell.after-hours", until=at + tables.FIRST_READINGS[-1], first=good, latest=latest)


def reading_prompts(test: Swelling) -> Iterator[Prompt]:
    for specimen in filter(_watched, test.kept):
        stage = specimen.stage
        due, then = islice(stage.attendance(test.settings.calendar).upcoming(), 2)
        if stage.step == "load" and not stage.readings:
            due, then = to_the_minute(stage.at), due
        last = specimen.dial_history[-1].left_at_mm
        text = say(
            "swell.read-dial" if len(last) == 1 else "swell.read-dials",
            specimen=named(specimen),
            last=listed(last),
            outlook=_outlook(specimen, due),
        )
        yield Prompt(
            ReadDials,
            text,
            "4.3" if specimen.soaked else "4.2",
            {"specimen": specimen.number},
            counts={"dial_mm": len(last)},
            not_before=due,
            not_after=then,
            together=say("swell.read-all"),
        )


def _watched(specimen: Specimen) -> bool:
    """Until it is stable; one that has not swelled, to the end of its three days as well."""
    if specimen.phase == "soaking" and specimen.stable and not specimen.swelled:
        return specimen.latest_at < specimen.soaked_long_enough_at
    return specimen.phase in ("loaded", "soaking") and not specimen.stable


def _outlook(specimen: Specimen, due: datetime) -> Message:
    if specimen.stable:
        return say("swell.no-swell-yet", ready=specimen.soaked_long_enough_at)
    ready = could_be_stable_at(specimen.stage.readings)
    if ready is None:
        return say("swell.stable-after")
    return say("swell.stable-now") if ready <= due else say("swell.stable-from", ready=ready)


def named(specimen: Specimen) -> Message:
    name = say("swell.specimen", numbers=specimen.number)
    if specimen.pressure_mpa is not None:
        name = say("swell.at-pressure", name=name, pressure=specimen.pressure_mpa)
    return say("swell.in-device", name=name, id=specimen.device.id) if specimen.device else name


def gauged(test: Swelling) -> Iterator[Unattended]:
    for specimen in filter(_watched, test.kept):
        stage = specimen.stage
        due = next(stage.attendance(test.settings.calendar).upcoming())
        due = min(due, to_the_minute(specimen.latest_at) + gauges.EVERY)
        count = len(specimen.mount.dial_mm)
        yield Unattended(ReadDials, {"specimen": specimen.number}, count, due, specimen.versions)


def closing_prompts(test: Swelling) -> Iterator[Prompt]:
    """Draining and drying."""
    for specimen in test.kept:
        subject, name = {"specimen": specimen.number}, named(specimen)
        if specimen.phase == "soaking" and specimen.stable:
            why, ready = say("swell.swelling-over"), None
            if not specimen.swelled:
                why, ready = say("swell.three-days-over"), specimen.soaked_long_enough_at
            text = say("swell.drain", specimen=name, why=why)
            yield Prompt(Drain, text, "4.5", subject, not_before=ready)
        elif specimen.phase == "drying" and (drying := specimen.drying):
            text = say("swell.weigh-dry", specimen=name)
            ask = ("temperature_c",) if drying.weighings else ("tare_g", "temperature_c")
            if drying.weighings:
                last = specimen.tare_g + drying.weighings[-1]
                text = say("swell.weigh-dry-again", specimen=name, last=last)
            due = drying.due(sand=False)
            yield Prompt(DryMass, text, "4.5", subject, ask=ask, not_before=due)


def timers(test: Swelling) -> Iterator[Timer]:
    """One bell for all that falls due at one time. It names no specimen, since twins may still
    join or leave it."""
    calendar = test.settings.calendar
    owed: set[tuple[datetime, str]] = set()
    for specimen in test.kept:
        if _watched(specimen):
            # With a gauge at work, a person is called only if it has failed.
            grace = FOR_THE_GAUGE if specimen.by_a_gauge else timedelta(0)
            owed |= {(due + grace, "reading") for due in _until_morning(specimen, calendar)}
        elif specimen.by_a_gauge and specimen.phase == "loaded":
            owed.add((specimen.latest_at, "soak"))
        elif specimen.by_a_gauge and specimen.phase == "soaking" and specimen.swelled:
            owed.add((specimen.latest_at, "stable"))
        if specimen.phase == "soaking" and specimen.stable and not specimen.swelled:
            owed.add((calendar.next_working(specimen.soaked_long_enough_at), "drain"))
        if specimen.phase == "drying" and specimen.drying:
            owed.add((specimen.drying.due(sand=False), "dry-mass"))
    for due, step in sorted(owed):
        yield Timer(
            "drain" if step == "stable" else step, "specimens", due, say(f"swell.timer-{step}")
        )


def _until_morning(specimen: Specimen, calendar: Calendar) -> Iterator[datetime]:
    """A reading that is passed over must not silence the next; nor should a test that is left
    alone ring for ever."""
    for count, due in enumerate(specimen.stage.attendance(calendar).upcoming()):
        yield due
        if count and due == next(calendar.shifts(due)).opens:
            return
