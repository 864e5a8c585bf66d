"""Free swell, GOST 24143-80: its machines and prompts."""

from collections.abc import Iterator
from functools import partial

from ....domain.core.message import say
from ....domain.core.steps import Finish
from ....domain.standards.gost_24143_80.clay.steps import EDITION, ClayStart
from ....domain.standards.gost_24143_80.swell import results, rules, tables
from ....domain.standards.gost_24143_80.swell.doubts import doubts
from ....domain.standards.gost_24143_80.swell.review import review
from ....domain.standards.gost_24143_80.swell.specimen import ZERO, Specimen
from ....domain.standards.gost_24143_80.swell.state import Swelling
from ....domain.standards.gost_24143_80.swell.steps import FreeSoak, MountInSwellDevice
from ...engine.method import Method, PaperJournal
from ...engine.prompts import Prompt
from ...engine.state_machine import StateMachine, Transition
from . import outlook, swell

PHASES = ("preparing", "swelling", "drying", "concluding")
SPECIMEN = swell.specimen_machine([Transition(["soak"], ["mounted"], "soaking")])
MACHINE: StateMachine[Swelling] = StateMachine(
    [
        Transition(["specimen"], PHASES),
        Transition(["soak"], ["preparing"], "swelling"),
        Transition(["drain"], ["swelling"], "drying"),
        Transition(["dry-mass", "spilled"], ["drying", "concluding"], "concluding", swell.all_dry),
        Transition(["reading", "dial-reset"], PHASES),
        Transition(["discard"], PHASES, "preparing"),
        swell.FINISHING,
    ]
)


def prompts(test: Swelling, phase: str) -> Iterator[Prompt]:
    if not test.kept:
        yield _mounting(test)
    yield from (_soaking(test, each) for each in test.kept if each.phase == "mounted")
    yield from swell.reading_prompts(test)
    yield from swell.closing_prompts(test)
    if phase == "concluding":
        yield Prompt(Finish, say("swell.finish"), "5.1")


def _mounting(test: Swelling) -> Prompt:
    text = say(
        "swell.mount-free",
        filling=swell.filling(test),
        diameter=tables.FREE_DIAMETER_MM,
        ring=tables.FREE_RING_HEIGHT_MM,
        height=tables.FREE_HEIGHT_MM,
    )
    subject = {"specimen": next(swell.new_numbers(test))}
    return Prompt(
        MountInSwellDevice, text, "3.5", subject, swell.sizes(test), ask=("ring_height_mm",)
    )


def _soaking(test: Swelling, specimen: Specimen) -> Prompt:
    known = specimen.device.correction_at(ZERO) if specimen.device else None
    correction = say("swell.give-filters") if known is None else say("swell.calibrated", m=known)
    return Prompt(
        FreeSoak,
        say("swell.soak-free", liquid=swell.liquid(test), correction=correction),
        "4.1",
        {"specimen": specimen.number},
        ask=("correction_mm",) if known is None else (),
        advice=swell.soaking_advice(test),
    )


METHOD = Method(
    name="free-swell",
    edition=EDITION,
    start=ClayStart,
    steps=(MountInSwellDevice, FreeSoak, *swell.SHARED_STEPS),
    machine=MACHINE,
    side_machines={"specimen": SPECIMEN},
    begin=swell.begin,
    judge=swell.Twins(SPECIMEN).judge,
    apply=swell.Twins(SPECIMEN).apply,
    review=review,
    prompts=prompts,
    timers=swell.timers,
    points=results.points,
    result=results.free_result,
    graph=results.free_graph,
    doubts=doubts,
    lapsed=Swelling.lapsed,
    follows_calendar=True,
    unattended=swell.gauged,
    explaining=outlook.SWELL_EXPLAINED,
    waits=partial(outlook.swell_waits, loaded=False),
    properties=results.properties,
    paper_journal=PaperJournal(
        "journal.free-swell",
        named_by=r"свободн\w+ набухани|free swell",
        lines=("liquid", "correction_mm", "dial_reversed"),
        unchecked=rules.UNCHECKED_IN_A_JOURNAL,
        timed=True,
    ),
)
