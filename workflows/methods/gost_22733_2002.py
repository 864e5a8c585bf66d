"""Standard compaction, GOST 22733-2002: its machine, prompts and timers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

from ...domain.core.message import Message, say
from ...domain.core.settings import Settings
from ...domain.core.steps import Step
from ...domain.soil.compaction import results as shared_results
from ...domain.soil.compaction.parts import Point, Portion
from ...domain.soil.compaction.steps import AIR_DRY, FillTin, Weigh
from ...domain.standards.gost_22733_2002 import doubts, results, rules, tables
from ...domain.standards.gost_22733_2002.state import StandardCompaction
from ...domain.standards.gost_22733_2002.steps import (
    Coarse,
    Dry,
    Layer,
    Receive,
    Sieve,
    StandardStart,
    Trim,
    Wet,
)
from ..engine.method import Explaining, Method, PaperJournal
from ..engine.prompts import Prompt, Timer, Values
from ..engine.state_machine import StateMachine, Transition
from . import compaction
from . import compaction_outlook as outlook
from .compaction import BETWEEN_POINTS, MOISTURE_STEPS, POINT_TRANSITIONS, SHARED_STEPS

MACHINE: StateMachine[StandardCompaction] = StateMachine(
    [
        Transition(["receive"], ["receiving"], "drying"),
        Transition(["dry"], ["drying"], "sieving"),
        Transition(["sieve"], ["sieving"], "wetting"),
        Transition([*MOISTURE_STEPS, "discard"], ["sieving"]),
        Transition(["mould"], ["receiving", "drying", "sieving"]),
        *POINT_TRANSITIONS,
    ]
)


def begin(
    start: StandardStart, settings: Settings, at: datetime, transcribed: bool
) -> StandardCompaction:
    return StandardCompaction(
        start=start, settings=settings, prepared_at=at, transcribed=transcribed
    )


def prompts(test: StandardCompaction, phase: str) -> Iterator[Prompt]:
    air_dry_known = test.transcribed or test.moisture(AIR_DRY) is not None
    yield from _main_line(test, phase)
    if not test.transcribed:
        yield from compaction.sampling_prompts(test)
    if phase in BETWEEN_POINTS:
        if not air_dry_known and not test.tins_of(AIR_DRY):
            yield _air_dry_tin()
        yield from compaction.mould_prompt(test, say("standard.mould"), tables.MOULD_VOLUME_CM3)
        yield from (_first_layer(test, portion) for portion in test.waiting_portions)
        if phase != "concluding" and not compaction.peak_out_of_reach(test):
            yield from _wetting(test)
    yield from compaction.drying_prompts(test)
    if test.coarse_g and not test.coarse_grains:
        trace = test.trace_of_coarse
        text = say("standard.coarse-trace" if trace else "standard.coarse", mass=test.coarse_g)
        yield Prompt(Coarse, text, "6.1.6", optional=trace)
    if point := compaction.cut_short(test):
        yield _layer(
            say("prompt.go-on", layer=_later_layer(point, point.layers + 1)),
            point.number,
            wanted=False,
        )
    if air_dry_known:
        yield from compaction.finish_prompt(test, phase)


def timers(test: StandardCompaction) -> Iterator[Timer]:
    yield from compaction.tin_timers(test)
    for portion in filter(test.still_wanted, test.waiting_portions):
        yield compaction.curing_timer(portion, portion.at + test.curing(portion)[0])


def _main_line(test: StandardCompaction, phase: str) -> Iterator[Prompt]:
    point = test.in_mould
    if phase == "receiving":
        text = say("standard.receive", coarse=tables.SAMPLE_G[True], fine=tables.SAMPLE_G[False])
        yield Prompt(Receive, text, "6.1.1")
    elif phase == "drying":
        text = say("standard.dry", most=test.cohesion.hottest_c)
        yield Prompt(Dry, text, "6.1.2", ask=("temperature_c",))
    elif phase == "sieving":
        yield _sieving()
    elif point and phase == "compacting":
        yield _layer(_later_layer(point, point.layers + 1))
    elif point and phase == "trimming":
        yield _trimming(test, point.number)
    elif point and phase == "weighing":
        yield _weighing(test, point.number)


def following(test: StandardCompaction, lead: Prompt) -> Iterator[Prompt]:
    point = test.in_mould
    if lead.step is Dry:
        yield _sieving()
    if lead.step in (Dry, Sieve) and test.moisture(AIR_DRY) is None and not test.tins_of(AIR_DRY):
        yield replace(_air_dry_tin(), optional=True)
    if point and lead.step in (Layer, Trim, Weigh):
        closing = _trimming(test, point.number), _weighing(test, point.number)
        yield from compaction.rest_of_point(
            test, lead, lambda layer: _layer(_later_layer(point, layer)), *closing
        )
        if compaction.surely_goes_on(test):
            yield from (replace(each, optional=True) for each in _wetting(test))


def pieces(test: StandardCompaction) -> Iterator[Sequence[type[Step]]]:
    yield [*[Layer] * (tables.LAYERS - 1), Trim, Weigh, FillTin]


def _sieving() -> Prompt:
    nothing = {"on_20_g": Decimal(0)}
    return Prompt(Sieve, say("standard.sieve"), "6.1.4", suggested=nothing, ask=("on_5_g",))


def _air_dry_tin() -> Prompt:
    return Prompt(FillTin, say("standard.air-dry-tin"), "6.1.7", {"point": AIR_DRY})


def _weighing(test: StandardCompaction, point: int) -> Prompt:
    return Prompt(Weigh, say("standard.weigh", point=point), test.clauses.weigh)


def _later_layer(point: Point, layer: int) -> Message:
    key = "standard.second-layer" if layer == 2 else "standard.third-layer"
    return say(key, point=point.number, blows=tables.BLOWS)


def _trimming(test: StandardCompaction, point: int) -> Prompt:
    if test.blows_are_over:
        return Prompt(Trim, say("standard.trim-squeezed", point=point), "7.2")

    def blows_for(typed: Values) -> Values:
        return {"extra_blows": test.extra_blows(typed.get("excess_mm") or Decimal(0))}

    text = say("standard.trim", point=point)
    return Prompt(Trim, text, "7.2", ask=("extra_blows",), derive=blows_for)


def _layer(
    text: Message, portion: int | None = None, ready: datetime | None = None, wanted: bool = True
) -> Prompt:
    return Prompt(
        Layer,
        text,
        "7.2",
        subject={"portion": portion} if portion else {},
        suggested={"blows": tables.BLOWS},
        ask=("squeezed",),
        not_before=ready,
        optional=not wanted,
    )


def _first_layer(test: StandardCompaction, portion: Portion) -> Prompt:
    curing, clause = test.curing(portion)
    text = say(
        "standard.first-layer",
        portion=portion.number,
        target=portion.target_pct,
        water=portion.water_g,
        curing=curing,
        clause=clause,
        blows=tables.BLOWS,
    )
    return _layer(text, portion.number, portion.at + curing, test.still_wanted(portion))


def _wetting(test: StandardCompaction) -> Iterator[Prompt]:
    waiting = len(test.waiting_portions)
    if waiting and not test.start.separate_portions:
        return
    usual = Decimal(sum(tables.FIRST_MOISTURE_PCT[test.start.soil])) / 2
    first = max(usual, test.moisture(AIR_DRY) or usual), say("why.first")
    target, why = compaction.next_target(test) or first
    reused = test.reused_portion(fresh=False)
    fresh = reused is not None and target < test.aim_of(reused)

    def portion_for(typed: Values) -> Portion:
        step = Wet(
            target_pct=typed.get("target_pct", target),
            portion_g=typed.get("portion_g"),
            fresh=typed.get("fresh", fresh),
        )
        return test.wetted(step, test.prepared_at)

    def text_for(typed: Values) -> Message:
        portion = portion_for(typed)
        water, aim = typed.get("water_g", portion.water_g), portion.target_pct
        amounts = {"present": portion.from_pct, "water": water, "target": aim}
        return say(
            "standard.wet-fresh" if portion.fresh else "standard.wet-again",
            why=why,
            portion=portion.number,
            mass=portion.mass_g,
            watering=say("standard.add-water" if water else "standard.no-water", **amounts),
            curing=test.curing(portion)[0],
        )

    portion = portion_for({})
    if portion.fresh and test.moisture(AIR_DRY) is None:
        return
    yield Prompt(
        Wet,
        text_for({}),
        "7.1" if test.portions else "6.1.11",
        suggested={"target_pct": target, "portion_g": portion.mass_g, "water_g": portion.water_g}
        | ({"fresh": True} if fresh else {}),
        derive=lambda typed: {"water_g": portion_for(typed).water_g},
        reworded=text_for,
        optional=waiting > 0 and waiting + test.counted_points >= test.fewest_points,
    )


def _clauses(test: StandardCompaction) -> Mapping[str, str]:
    peak = ("max_dry_density", "optimum_moisture_pct", "basis")
    return {
        **outlook.clauses(test),
        **dict.fromkeys(peak if test.squeeze_rule_applies() else (), "8.3"),
        **dict.fromkeys(("corrected_max_dry_density", "corrected_optimum_moisture_pct"), "8.4"),
        **dict.fromkeys(("proctor_standard", "proctor_modified"), "8.6"),
        **{"wet_density": "7.4", "air_dry_moisture_pct": "6.1.7", "coarse_pct": "6.1.8"},
    }


def _waits(test: StandardCompaction | None, phase: str) -> Iterator[timedelta]:
    cohesion = test.cohesion if test else tables.COHESIVE
    if phase in ("receiving", "drying"):
        yield outlook.DRYING_THE_SAMPLE
    if test is None or not (test.portions or test.transcribed):
        if test is None or test.moisture(AIR_DRY) is None:
            yield from outlook.drying(test)[bool(test and test.tins) :]
        yield cohesion.first_curing
    yield from outlook.waits_of_points(test, phase, cohesion.later_curing)


METHOD = Method(
    name="standard-compaction",
    edition=tables.EDITION,
    start=StandardStart,
    steps=(Receive, Dry, Sieve, Coarse, Wet, Layer, Trim, *SHARED_STEPS),
    machine=MACHINE,
    begin=begin,
    judge=rules.judge,
    apply=StandardCompaction.apply,
    review=rules.review,
    prompts=prompts,
    following=following,
    pieces=pieces,
    timers=timers,
    points=shared_results.points,
    result=results.result,
    graph=shared_results.graph,
    doubts=doubts.doubts,
    lapsed=StandardCompaction.lapsed,
    plotted=shared_results.plotted,
    reading=compaction.reading(results.result),
    parallel=results.parallel,
    explaining=Explaining(
        _clauses, lambda test, key: outlook.decided_by(test, key, squeezes=test.drains)
    ),
    waits=_waits,
    paper_journal=PaperJournal(
        "journal.standard",
        named_by=r"(гост|gost)\W*22733|стандартн\w+ уплотнени|standard compaction"
        r"|^стандартн\w+$",
        lines=(
            "total_g",
            "coarse_g",
            "coarse_moisture_pct",
            "coarse_density",
            "air_dry_moisture_pct",
        ),
        unchecked=rules.UNCHECKED_IN_A_JOURNAL,
    ),
)
