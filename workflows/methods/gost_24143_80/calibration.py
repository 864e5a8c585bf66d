"""Calibration runs on the same engine as a test, so it has prompts, timers and a history."""

from collections.abc import Iterator
from decimal import Decimal

from ....domain.core.message import say
from ....domain.core.steps import Finish
from ....domain.equipment.calibrating import (
    HOLD,
    PRESSURES_MPA,
    REPEATS,
    Calibrating,
    CalibrationStart,
    NewFilters,
    Reading,
)
from ....domain.standards.gost_24143_80.clay.steps import EDITION
from ...engine.method import Method
from ...engine.prompts import Prompt, Timer
from ...engine.state_machine import FINISHED, StateMachine, Transition


def run_complete(calibration: Calibrating) -> bool:
    return calibration.under_way is None


MACHINE: StateMachine[Calibrating] = StateMachine(
    [
        Transition(["filters"], ["setting-up", "between-runs"], "calibrating"),
        Transition(["reading"], ["calibrating"], "between-runs", run_complete),
        Transition(["finish"], ["between-runs"], FINISHED),
    ]
)


def prompts(calibration: Calibrating, phase: str) -> Iterator[Prompt]:
    run, done, pressures = calibration.under_way, len(calibration.runs), calibration.pressures
    clause = "3.2.1" if calibration.loaded else "3.2"
    if run and calibration.loaded:
        now, *later = pressures[len(run.movements) :]
        then = say("calibration.then", pressure=later[0]) if later else say("calibration.unload")
        text = say("calibration.read-loaded", run=done, pressure=now, hold=HOLD, then=then)
        yield Prompt(Reading, text, clause, not_before=run.at + HOLD)
    elif run:
        yield Prompt(Reading, say("calibration.read-wet", run=done), clause)
    elif done >= REPEATS:
        yield Prompt(Finish, say("calibration.finish"), clause)
    elif calibration.loaded:
        text = say("calibration.insert", run=done + 1, of=REPEATS, pressure=pressures[0])
        yield Prompt(NewFilters, text, clause)
    else:
        yield Prompt(NewFilters, say("calibration.filters", run=done + 1, of=REPEATS), clause)


def timers(calibration: Calibrating) -> Iterator[Timer]:
    if calibration.loaded and (run := calibration.under_way):
        pressure = calibration.pressures[len(run.movements)]
        text = say("timer.calibration", pressure=pressure)
        yield Timer("reading", f"run-{len(calibration.runs)}-{pressure}", run.at + HOLD, text)


def _procedure(name: str, pressures: tuple[Decimal, ...]) -> Method[Calibrating]:
    return Method(
        name=name,
        edition=EDITION,
        start=CalibrationStart,
        steps=(NewFilters, Reading, Finish),
        machine=MACHINE,
        begin=lambda start, settings, at, transcribed: Calibrating(start, pressures),
        judge=Calibrating.judge,
        apply=Calibrating.apply,
        review=lambda calibration: (),
        prompts=prompts,
        timers=timers,
        points=Calibrating.points,
        result=Calibrating.result,
        graph=Calibrating.graph,
    )


PROCEDURES = {
    "swell-device-calibration": _procedure("swell-device-calibration", (Decimal(0),)),
    "oedometer-calibration": _procedure("oedometer-calibration", PRESSURES_MPA),
}
