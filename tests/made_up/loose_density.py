"""Loose density by the made-up standard MU 1-2099: a vessel of 1000 cm³ is filled three times."""

from dataclasses import replace
from decimal import Decimal
from typing import Annotated

from soillab.domain.core.arithmetic import mean, round_to
from soillab.domain.core.edition import Edition
from soillab.domain.core.fields import Number
from soillab.domain.core.message import say
from soillab.domain.core.objections import breach
from soillab.domain.core.outcome import Graph
from soillab.domain.core.steps import Finish, Start, Step
from soillab.projections.report import generic
from soillab.projections.report.ags import AgsGroups, common
from soillab.workflows.engine.method import Method
from soillab.workflows.engine.prompts import Prompt
from soillab.workflows.engine.state_machine import FINISHED, StateMachine, Transition

FILLINGS = 3


class Pour(Step):
    name = "pour"

    soil_g: Annotated[Decimal, Number("g", most="3000")]


def judge(densities, entry):
    if isinstance(entry.step, Finish) and len(densities) < FILLINGS:
        yield breach("3.2", "loose.too-few", fillings=FILLINGS)


def apply(densities, entry):
    if isinstance(entry.step, Pour):
        densities.append(round_to(entry.step.soil_g / 1000, "0.001"))


def prompts(densities, phase):
    if len(densities) < FILLINGS:
        yield Prompt(Pour, say("loose.pour"), "3.1")
    else:
        yield Prompt(Finish, say("loose.finish"), "4.1")


def graph(densities):
    points = [(Decimal(n), each) for n, each in enumerate(densities, 1)]
    return Graph("point", "loose_density", points, {}, None) if points else None


def ags_rows(report, words):
    density = (report.document["result"] or {}).get("loose_density")
    yield "LDEN", common(report, words, "LDEN") | {"LDEN_BDEN": density}


METHOD = Method(
    name="loose-density",
    edition=Edition("MU 1-2099", "mu-1", equipment_clause="2.1"),
    start=Start,
    steps=(Pour, Finish),
    machine=StateMachine(
        [Transition(["pour"], ["pouring"]), Transition(["finish"], ["pouring"], FINISHED)]
    ),
    begin=lambda start, settings, at, transcribed: [],
    judge=judge,
    apply=apply,
    review=lambda densities: (),
    prompts=prompts,
    timers=lambda densities: (),
    points=lambda densities: [{"point": n, "loose_density": d} for n, d in enumerate(densities, 1)],
    result=lambda densities: (
        {"loose_density": round_to(mean(densities), "0.01")} if densities else None
    ),
    graph=graph,
)
JOURNAL = replace(
    generic.JOURNAL,
    main=("loose_density",),
    ags=AgsGroups({"LDEN": "LDEN_BDEN:2DP:Mg/m3 LDEN_REM:X LDEN_METH:X"}, {}, ags_rows),
)
