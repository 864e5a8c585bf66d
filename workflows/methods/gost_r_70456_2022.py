"""Modified Proctor, GOST R 70456-2022: its machine, and the prompts that prepare the sample."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial

from ...domain.core.message import say
from ...domain.core.settings import Settings
from ...domain.soil.compaction import results
from ...domain.soil.compaction.soils import Soil
from ...domain.standards.gost_r_70456_2022 import doubts, rules, tables
from ...domain.standards.gost_r_70456_2022.grading import MM_16, MM_31_5, MM_63, WHOLE
from ...domain.standards.gost_r_70456_2022.state import Proctor
from ...domain.standards.gost_r_70456_2022.steps import (
    BY_MASSES,
    BY_PASSING,
    Coarse,
    Dry,
    Grade,
    Layer,
    ProctorStart,
    Receive,
    Sieve,
    Trim,
    Wet,
)
from ..engine.method import Explaining, Method, PaperJournal
from ..engine.prompts import Prompt, Timer, Values
from ..engine.state_machine import StateMachine, Transition
from . import compaction
from . import compaction_outlook as outlook
from . import gost_r_70456_2022_points as proctor_points
from .compaction import (
    AT_THE_MOULD,
    BETWEEN_POINTS,
    MOISTURE_STEPS,
    POINT_TRANSITIONS,
    SHARED_STEPS,
)


def ungraded(test: Proctor) -> bool:
    return test.graded is None


def undried(test: Proctor) -> bool:
    return test.dried is None


def oversize(test: Proctor) -> bool:
    return test.awaits_sieving


MACHINE: StateMachine[Proctor] = StateMachine(
    [
        Transition(["receive"], ["receiving"], "grading", ungraded),
        Transition(["receive"], ["receiving"], "drying"),
        Transition(["grade"], ["receiving"]),
        Transition(["grade"], ["grading"], "drying", undried),
        Transition(["grade"], ["grading"], "sieving", oversize),
        Transition(["grade"], ["grading"], "wetting"),
        Transition(["dry"], ["grading"]),
        Transition(["dry"], ["drying"], "sieving", oversize),
        Transition(["dry"], ["drying"], "wetting"),
        Transition(["sieve"], ["sieving"], "wetting"),
        Transition(["mould"], ["receiving", "grading", "drying", "sieving"]),
        Transition([*MOISTURE_STEPS, "discard"], ["sieving"]),
        # A corrected grading can call for a sieving when portions are already wetted.
        Transition(["wet"], ["sieving"], "curing"),
        Transition(["sieve"], (*BETWEEN_POINTS, *AT_THE_MOULD)),
        *POINT_TRANSITIONS,
        # A voided point leaves the mould, and its portion may be used again with a deviation.
        *compaction.leave_the_mould(["trim"], ["trimming"]),
    ]
)


def begin(start: ProctorStart, settings: Settings, at: datetime, transcribed: bool) -> Proctor:
    return Proctor(start=start, settings=settings, prepared_at=at, transcribed=transcribed)


def prompts(test: Proctor, phase: str) -> Iterator[Prompt]:
    yield from _preparing(test, phase)
    yield from proctor_points.at_the_mould(test, phase)
    if not test.transcribed:
        yield from compaction.sampling_prompts(test)
    if test.awaits_sieving and test.dried:
        yield _sieving(test)
    if phase in BETWEEN_POINTS:
        mould = test.mould_type
        text = say("proctor.mould", mould=mould.letter)
        yield from compaction.mould_prompt(test, text, mould.volume_cm3)
        yield from (proctor_points.first_layer(test, each) for each in test.waiting_portions)
        series_over = phase == "concluding" or compaction.peak_out_of_reach(test)
        if not series_over and not test.awaits_sieving:
            yield proctor_points.wetting(test)
    yield from proctor_points.going_on(test)
    yield from compaction.drying_prompts(test)
    if test.sieved and test.coarse is None and not test.transcribed:
        key = "proctor.coarse-63" if test.mould_type is tables.C else "proctor.coarse-31-5"
        text = say(key, mass=test.sieved.retained_g, share=test.coarse_pct)
        yield Prompt(Coarse, text, test.preparation.coarse)
    yield from compaction.finish_prompt(test, phase)


def timers(test: Proctor) -> Iterator[Timer]:
    yield from compaction.tin_timers(test)
    yield from proctor_points.window_timers(test)


def _preparing(test: Proctor, phase: str) -> Iterator[Prompt]:
    if phase == "receiving":
        least = {f"mould_{m.letter.lower()}": m.sample_g // 1000 for m in tables.MOULDS.values()}
        text = say("proctor.receive", **least)
        yield Prompt(Receive, text, "8.1.3", ask=("smallest_increment_g",))
    if phase == "grading":
        ask = (*BY_PASSING, *BY_MASSES, "mould_type")
        yield Prompt(Grade, say("proctor.grade"), "8.1.5", ask=ask, derive=_coarser_sieves)
    if phase in ("grading", "drying") and not test.dried:
        text = say("proctor.dry")
        if grading := test.grading:
            text = say(
                "proctor.graded",
                fine=grading.passing[MM_16],
                medium=grading.passing[MM_31_5],
                coarse=grading.passing[MM_63],
                mould=test.mould_type.letter,
                then=text,
            )
        oven = {"temperature_c": Decimal(sum(tables.OVEN_C) // 2)}
        yield Prompt(Dry, text, test.preparation.drying, suggested=oven, ask=("room_c",))


def _coarser_sieves(typed: Values) -> Values:
    """What passes a sieve whole passes the coarser ones too."""
    whole = [place for place, name in enumerate(BY_PASSING) if typed.get(name) == WHOLE]
    return dict.fromkeys(BY_PASSING[: max(whole, default=0)], WHOLE)


def _sieving(test: Proctor) -> Prompt:
    text = say("proctor.sieve", sieve=test.mould_type.sieve_mm)
    return Prompt(Sieve, text, test.preparation.sieving)


def _clauses(test: Proctor) -> Mapping[str, str]:
    peak = ("max_dry_density", "optimum_moisture_pct", "basis")
    return {
        **outlook.clauses(test),
        **dict.fromkeys(peak if test.squeezed else (), "10.4"),
        **dict.fromkeys(("corrected_max_dry_density", "corrected_optimum_moisture_pct"), "10.5"),
        **{"wet_density": "10.1", "coarse_pct": test.preparation.sieving, "mould_type": "8.1.5"},
    }


def _waits(test: Proctor | None, phase: str) -> Iterator[timedelta]:
    if test is None or not (test.dried or test.transcribed):
        yield outlook.DRYING_THE_SAMPLE
    if test is None or not (test.portions or test.transcribed):
        yield (test.curing if test else tables.curing(Soil.CLAY)).opens
    yield from outlook.waits_of_points(test, phase, timedelta(0))


METHOD = Method(
    name="modified-proctor",
    edition=tables.EDITION,
    start=ProctorStart,
    steps=(Receive, Grade, Dry, Sieve, Coarse, Wet, Layer, Trim, *SHARED_STEPS),
    machine=MACHINE,
    begin=begin,
    judge=rules.judge,
    apply=Proctor.apply,
    review=rules.review,
    prompts=prompts,
    following=proctor_points.following,
    pieces=proctor_points.pieces,
    timers=timers,
    points=results.points,
    result=Proctor.result,
    graph=results.graph,
    doubts=doubts.doubts,
    lapsed=Proctor.lapsed,
    plotted=results.plotted,
    reading=compaction.reading(Proctor.result),
    follows_calendar=True,
    explaining=Explaining(_clauses, partial(outlook.decided_by, squeezes=True)),
    waits=_waits,
    paper_journal=PaperJournal(
        "journal.proctor",
        named_by=r"(гост|gost)\W*[рrp]?\W*70456|модифицированн.{,20}проктор"
        r"|проктор.{,20}модифицированн|modified proctor",
        hinted_by=r"проктор|proctor|пнст\W*324|\bd\W?1557|\bt\W?180\b|4[.,]5 ?kg|heavy compaction"
        r"|модифицированн\w+ (уплотн|метод|испыт|тест)|(метод|уплотнени)\w*\W+модифицированн"
        r"|modified (compaction|effort|test|method)|(effort|compaction|energy)\W+(modified|heavy)"
        r"|^(модифицированн\w+|modified)$",
        lines=("binder", "mould_type", "total_g", "coarse_g", "coarse_density"),
        unchecked=rules.UNCHECKED_IN_A_JOURNAL,
        captions={
            "mould_type": r"тип формы|mould type|type of mould",
            "binder": r"вяжущее( вещество)?$",
            "setting_min": r"срок (окончания )?схватывания(?!.* ч$)|time to the end of setting",
        },
    ),
)
