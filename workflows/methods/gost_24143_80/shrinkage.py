"""Shrinkage, GOST 24143-80: its machine, prompts and timers."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice

from ....domain.core.arithmetic import mean
from ....domain.core.message import Message, say
from ....domain.core.settings import Settings
from ....domain.standards.gost_24143_80.clay import remoulding
from ....domain.standards.gost_24143_80.clay.steps import EDITION, ClayStart, DryMass
from ....domain.standards.gost_24143_80.shrinkage import doubts, results, rules, schedule, tables
from ....domain.standards.gost_24143_80.shrinkage.specimen import Specimen, Stage
from ....domain.standards.gost_24143_80.shrinkage.state import Shrinkage
from ....domain.standards.gost_24143_80.shrinkage.steps import (
    Air,
    Discard,
    FinalSize,
    Measure,
    Oven,
    Paste,
    ReadOffLimit,
    SetOut,
)
from ...engine.method import GraphReading, Method, PaperJournal
from ...engine.prompts import Prompt, Timer
from ...engine.state_machine import FINISHED, StateMachine, Transition
from . import outlook

DESICCATOR, AIR, OVEN = (stage.value for stage in Stage)
WITH_A_SPECIMEN = (DESICCATOR, AIR, OVEN, "oven-dry")
SIZE = ("height_mm", "diameter_mm")


def has_paste(test: Shrinkage) -> bool:
    return test.paste_ready_at is not None


def mass_constant(test: Shrinkage) -> bool:
    return test.specimen is not None and test.specimen.dry_g is not None


MACHINE: StateMachine[Shrinkage] = StateMachine(
    [
        Transition(["paste"], ["preparing", "curing"], "curing"),
        Transition(["specimen"], ["preparing", "curing"], DESICCATOR),
        Transition(["measure"], [DESICCATOR, AIR]),
        Transition(["air"], [DESICCATOR], AIR),
        Transition(["oven"], [AIR], OVEN),
        Transition(["dry-mass"], [OVEN, "oven-dry"], "oven-dry", mass_constant),
        Transition(["finish"], [OVEN, "oven-dry"], FINISHED, mass_constant),
        Transition(["discard"], WITH_A_SPECIMEN, "curing", has_paste),
        Transition(["discard"], WITH_A_SPECIMEN, "preparing"),
    ]
)


def begin(start: ClayStart, settings: Settings, at: datetime, transcribed: bool) -> Shrinkage:
    return Shrinkage(start, settings, transcribed=transcribed)


def prompts(test: Shrinkage, phase: str) -> Iterator[Prompt]:
    specimen = test.specimen
    if specimen is None:
        yield from _preparing(test)
        return
    if specimen.stage is Stage.OVEN:
        yield _in_the_oven(specimen)
    else:
        yield from _measuring(test, specimen)
    if any(each.cracked for each in specimen.measurements):
        text = say("shrinkage.discard-cracked", number=specimen.number)
        yield Prompt(Discard, text, "1.4", {"specimen": specimen.number}, optional=True)


def timers(test: Shrinkage) -> Iterator[Timer]:
    specimen = test.specimen
    if specimen is None:
        if (ready := test.paste_ready_at) and not (test.discarded_at and test.discarded_at > ready):
            yield Timer("specimen", "paste", ready, say("shrinkage.paste-ready"))
        return
    subject = f"specimen-{specimen.number}"
    if specimen.drying is None:
        # A day's worth, so that a measurement that is missed does not silence the next.
        times = schedule.due_times(specimen, test.settings.calendar)
        for due in islice(times, tables.MEASUREMENTS_A_DAY):
            yield Timer("measure", subject, due, say("shrinkage.measure-due"))
    elif specimen.dry_g is None:
        due = specimen.drying.due(sand=False)
        yield Timer("dry-mass", subject, due, say("shrinkage.dry-mass-due"))


def _preparing(test: Shrinkage) -> Iterator[Prompt]:
    number, ready = len(test.specimens) + 1, test.paste_ready_at
    if not test.start.remoulded:
        text = say("shrinkage.cut", number=number)
        yield Prompt(SetOut, text, "3.6", ask=("glass",), needed=tuple(SIZE))
        return
    if ready:
        ring = {name: size for name in SIZE if (size := getattr(test.start, name))}
        text = say("shrinkage.fill", number=number)
        if remoulding.mass_g(test.start):
            text = say("shrinkage.and", first=text, then=remoulding.instruction(test.start))
        yield Prompt(SetOut, text, "3.8", suggested=ring, ask=("glass", *SIZE), not_before=ready)
    if not ready or test.discarded_at:
        yield _paste(test, again=ready is not None)


def _paste(test: Shrinkage, again: bool) -> Prompt:
    wanted = test.paste_range_pct
    text = say("shrinkage.paste-any")
    if wanted:
        text = say("shrinkage.paste", low=wanted[0], high=wanted[1])
    if again:
        text = say("shrinkage.and", first=say("shrinkage.paste-again"), then=text)

    def advice(now: datetime) -> Message | None:
        ready = now + tables.PASTE_CURING
        working = test.settings.calendar.next_working(ready)
        return (
            say("shrinkage.ready-off-hours", ready=ready, at=working) if working > ready else None
        )

    suggested = {"moisture_pct": mean(wanted)} if wanted else {}
    return Prompt(Paste, text, "3.8", suggested=suggested, optional=again, advice=advice)


def _measuring(test: Shrinkage, specimen: Specimen) -> Iterator[Prompt]:
    standing, last = _standing(specimen), specimen.last
    if specimen.stage_complete and specimen.stage is Stage.DESICCATOR:
        yield Prompt(Air, say("shrinkage.air", standing=standing), "4.6")
    elif specimen.stage_complete:
        text = say("shrinkage.oven", standing=standing)
        yield Prompt(Oven, text, "4.6", ask=("temperature_c",))
    text = say(
        f"shrinkage.measure-{specimen.stage.value}",
        mass=last.mass_g + specimen.glass_g,
        height=last.size.height_mm,
        diameter=last.size.diameter_mm,
        standing=say("shrinkage.may-move-on") if specimen.stage_complete else standing,
    )
    due = next(schedule.due_times(specimen, test.settings.calendar))
    yield Prompt(Measure, text, "4.6", ask=("cracked",), not_before=due, perishable=True)


def _standing(specimen: Specimen) -> Message:
    """How the specimen stands against the criterion of its stage."""
    if specimen.stage is Stage.AIR:
        count, change = specimen.in_air, specimen.mass_change_g
        fewest, most = tables.FEWEST_IN_AIR, tables.UNCHANGED_MASS_G
        if change is None:
            return say("shrinkage.air-begun", count=count, fewest=fewest, most=most)
        key = "shrinkage.air-over" if specimen.stage_complete else "shrinkage.air-goes-on"
        return say(key, count=count, change=change, fewest=fewest, most=most)
    most = tables.UNCHANGED_SIZE_MM
    if specimen.size_change_mm is None:
        return say("shrinkage.size-begun", most=most)
    key = "shrinkage.size-over" if specimen.stage_complete else "shrinkage.size-goes-on"
    height, diameter = specimen.size_change_mm
    return say(key, height=height, diameter=diameter, most=most)


def _in_the_oven(specimen: Specimen) -> Prompt:
    assert specimen.drying
    if specimen.dry_g is not None:
        return Prompt(FinalSize, say("shrinkage.finish", dry=specimen.dry_g), "4.6")
    text, tare = say("shrinkage.dry-mass", glass=specimen.glass_g), {}
    if specimen.weighings:
        text = say("shrinkage.dry-mass-again", last=specimen.weighings[-1].gross_g)
    if specimen.tare_g != specimen.glass_g:
        tare = {"tare_g": specimen.tare_g}
    due = specimen.drying.due(sand=False)
    return Prompt(DryMass, text, "4.6", suggested=tare, not_before=due)


METHOD = Method(
    name="shrinkage",
    edition=EDITION,
    start=ClayStart,
    steps=(Paste, SetOut, Measure, Air, Oven, DryMass, Discard, FinalSize, ReadOffLimit),
    machine=MACHINE,
    begin=begin,
    judge=rules.judge,
    apply=Shrinkage.apply,
    review=rules.review,
    prompts=prompts,
    timers=timers,
    points=results.points,
    result=results.result,
    graph=results.graph,
    doubts=doubts.doubts,
    lapsed=Shrinkage.lapsed,
    plotted=results.plotted,
    reading=GraphReading(
        ReadOffLimit, ("shrinkage_limit", None), results.result, results.read_mark, results.misread
    ),
    follows_calendar=True,
    explaining=outlook.SHRINKAGE_EXPLAINED,
    waits=outlook.shrinkage_waits,
    properties=results.properties,
    paper_journal=PaperJournal(
        "journal.shrinkage", "усадк|shrinkage", ("glass",), rules.UNCHECKED_IN_A_JOURNAL, timed=True
    ),
)
