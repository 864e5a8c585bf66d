"""Free swell, GOST 24143-80: its machines and prompts."""

from collections.abc import Iterator

from ...domain.clay.steps import STANDARD, ClayStart
from ...domain.message import say
from ...domain.steps import Finish
from ...domain.swell import results, tables
from ...domain.swell.doubts import doubts
from ...domain.swell.review import review
from ...domain.swell.specimen import ZERO, Specimen
from ...domain.swell.state import Swelling
from ...domain.swell.steps import FreeSoak, MountInSwellDevice
from ..chart import Chart, Move
from ..method import Method
from ..prompts import Prompt
from . import swell

PHASES = ("preparing", "swelling", "drying", "concluding")
SPECIMEN = swell.specimen_chart([Move(["soak"], ["mounted"], "soaking")])
CHART: Chart[Swelling] = Chart(
    [
        Move(["specimen"], PHASES),
        Move(["soak"], ["preparing"], "swelling"),
        Move(["drain"], ["swelling"], "drying"),
        Move(["dry-mass", "spilled"], ["drying", "concluding"], "concluding", swell.all_dry),
        Move(["reading", "dial-reset"], PHASES),
        Move(["discard"], PHASES, "preparing"),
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
    standard=STANDARD,
    start=ClayStart,
    steps=(MountInSwellDevice, FreeSoak, *swell.SHARED_STEPS),
    chart=CHART,
    side_charts={"specimen": SPECIMEN},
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
    properties=results.properties,
)
