"""Swell under load and the swelling pressure, GOST 24143-80: its machines and prompts."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from ....domain.core.arithmetic import round_to
from ....domain.core.curves import averaged
from ....domain.core.message import Message, say
from ....domain.core.steps import Finish
from ....domain.standards.gost_24143_80.clay.formulas import area_cm2
from ....domain.standards.gost_24143_80.clay.steps import EDITION
from ....domain.standards.gost_24143_80.swell import results, rules, tables
from ....domain.standards.gost_24143_80.swell.doubts import doubts
from ....domain.standards.gost_24143_80.swell.plan import Plan
from ....domain.standards.gost_24143_80.swell.review import review
from ....domain.standards.gost_24143_80.swell.specimen import Specimen, listed
from ....domain.standards.gost_24143_80.swell.state import Swelling
from ....domain.standards.gost_24143_80.swell.steps import (
    Load,
    LoadedStart,
    MountInOedometer,
    ReadOffPressure,
    Soak,
)
from ...engine.method import GraphReading, Method, PaperJournal
from ...engine.prompts import Prompt
from ...engine.state_machine import StateMachine, Transition
from . import outlook, swell

KGF_PER_CM2_IN_MPA = Decimal("10.197")
PHASES = ("preparing", "settling", "swelling", "drying", "concluding")
SPECIMEN = swell.specimen_machine(
    [
        Transition(["load"], ["mounted", "loaded"], "loaded"),
        Transition(["soak"], ["loaded"], "soaking"),
    ]
)
MACHINE: StateMachine[Swelling] = StateMachine(
    [
        Transition(["specimen"], PHASES, "preparing"),
        Transition(["load", "discard"], PHASES[:1], "settling", swell.all_loaded),
        Transition(["load"], ["settling"]),
        Transition(["soak"], ["settling"], "swelling", swell.all_soaked),
        Transition(["drain"], ["swelling"], "drying", swell.all_drained),
        Transition(["dry-mass", "spilled"], ["drying"], "concluding", swell.all_dry),
        Transition(["soak"], PHASES[:1]),
        Transition(["drain"], PHASES[:2]),
        Transition(["dry-mass", "spilled", "reading", "dial-reset"], PHASES),
        Transition(["discard"], PHASES[:2], "swelling", swell.all_soaked),
        Transition(["discard"], PHASES[:3], "drying", swell.all_drained),
        Transition(["discard"], PHASES[:4], "concluding", swell.all_dry),
        Transition(["discard"], PHASES, "preparing", swell.none_left),
        swell.FINISHING,
    ]
)


def prompts(test: Swelling, phase: str) -> Iterator[Prompt]:
    plan = test.plan
    yield from swell.reading_prompts(test)
    for specimen in test.kept:
        if specimen.phase == "loaded" and specimen.stable:
            yield _soaking(test, specimen, optional=specimen in plan.targets)
    yield from swell.closing_prompts(test)
    if plan.vacant:
        yield from _mounting(test, say("swell.planned", pressure=plan.vacant[0]))
    yield from _loadings(test, plan)
    if phase == "concluding" and plan.vacant:
        text = say("swell.finish-short", pressures=listed(plan.vacant))
        yield Prompt(Finish, text, "4.2", optional=True)
    elif phase == "concluding":
        yield Prompt(Finish, say("swell.finish"), "5.2")
    if not plan.vacant:
        yield from _offer(test)


def _mounting(test: Swelling, why: Message, *, optional: bool = False) -> Iterator[Prompt]:
    if number := next(swell.new_numbers(test), None):
        text = say(
            "swell.mount-twin",
            why=why,
            specimen=number,
            filling=swell.filling(test),
            diameter=tables.OEDOMETER_DIAMETER_MM,
            height=tables.OEDOMETER_HEIGHT_MM,
        )
        yield Prompt(
            MountInOedometer,
            text,
            "4.2" if optional else "3.5",
            {"specimen": number},
            swell.sizes(test),
            ask=("ring_height_mm",),
            optional=optional,
        )


def _offer(test: Swelling) -> Iterator[Prompt]:
    """4.2: further oedometers, as far as is needed."""
    knots = averaged(results.measured(test))
    if knots and all(each.swell is not None for each in test.kept) and knots[-1][1] > 0:
        last, swelling = knots[-1]
        low, high = (last + step for step in tables.FURTHER_MPA)
        why = say("swell.still-swells", last=last, swell=swelling, low=low, high=high)
        yield from _mounting(test, why, optional=True)


def _loadings(test: Swelling, plan: Plan) -> Iterator[Prompt]:
    further = test.highest_mpa
    for specimen in test.kept:
        if specimen in plan.targets:
            yield _loading(specimen, plan.targets[specimen])
        elif specimen.phase == "mounted":
            further += tables.FURTHER_MPA[0]
            yield _loading(specimen, further)


def _loading(specimen: Specimen, pressure: Decimal) -> Prompt:
    mount, device = specimen.mount, specimen.device
    added = pressure - (mount.stamp_mpa or 0)
    force = round_to(added * area_cm2(mount.diameter_mm) * KGF_PER_CM2_IN_MPA, "0.1")
    amount = say("swell.force-added" if mount.stamp_mpa else "swell.force", force=force)
    if force <= 0 or (mount.stamp_mpa is None and pressure <= tables.OEDOMETER_STAMP_MPA):
        amount = say("swell.stamp-alone")
    known = device.correction_at(pressure) if device else None
    correction = say("swell.give-yield") if known is None else say("swell.calibrated", m=known)
    name = swell.named(specimen)
    return Prompt(
        Load,
        say("swell.load", specimen=name, pressure=pressure, amount=amount, correction=correction),
        "4.2",
        {"specimen": specimen.number},
        {"pressure_mpa": pressure},
        ask=("correction_mm", "weight_kg") if known is None else ("weight_kg",),
        optional=specimen.phase == "loaded" and not specimen.stable,
    )


def _soaking(test: Swelling, specimen: Specimen, *, optional: bool) -> Prompt:
    return Prompt(
        Soak,
        say("swell.soak-loaded", specimen=swell.named(specimen), liquid=swell.liquid(test)),
        "4.2",
        {"specimen": specimen.number},
        optional=optional,
        advice=swell.soaking_advice(test),
    )


METHOD = Method(
    name="swell-under-load",
    edition=EDITION,
    start=LoadedStart,
    steps=(MountInOedometer, Load, Soak, *swell.SHARED_STEPS, ReadOffPressure),
    machine=MACHINE,
    side_machines={"specimen": SPECIMEN},
    begin=swell.begin,
    judge=swell.Twins(SPECIMEN).judge,
    apply=swell.Twins(SPECIMEN).apply,
    review=review,
    prompts=prompts,
    timers=swell.timers,
    points=results.points,
    result=results.loaded_result,
    graph=results.loaded_graph,
    doubts=doubts,
    lapsed=Swelling.lapsed,
    plotted=results.plotted,
    reading=GraphReading(
        ReadOffPressure,
        ("swelling_pressure_mpa", None),
        results.read_result,
        results.read_mark,
        results.misread,
    ),
    follows_calendar=True,
    unattended=swell.gauged,
    explaining=outlook.SWELL_EXPLAINED,
    waits=partial(outlook.swell_waits, loaded=True),
    devices=outlook.oedometers,
    properties=results.properties,
    paper_journal=PaperJournal(
        "journal.swell-under-load",
        named_by=r"набухани.{,20}под нагрузкой|swell under load",
        lines=("liquid", "dial_reversed"),
        unchecked=rules.UNCHECKED_IN_A_JOURNAL,
        timed=True,
    ),
)
