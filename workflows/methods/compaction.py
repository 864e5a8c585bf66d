"""The moves, prompts and timers that both compaction methods share."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from ...domain.core.message import Message, Param, say
from ...domain.core.outcome import Figures
from ...domain.core.steps import Finish
from ...domain.soil.compaction import results, steps
from ...domain.soil.compaction.parts import Point, Portion, Tin
from ...domain.soil.compaction.peak import open_side
from ...domain.soil.compaction.rules import points_short_of_tins
from ...domain.soil.compaction.state import Compaction
from ...domain.soil.compaction.tin_rules import subject
from ..engine.method import TRANSCRIBING, GraphReading
from ..engine.prompts import Prompt, Timer
from ..engine.state_machine import FINISHED, Transition

SHARED_STEPS = (
    steps.Mould,
    steps.Weigh,
    steps.FillTin,
    steps.WeighDryTin,
    steps.GivenMoisture,
    steps.Discard,
    Finish,
    steps.JournalHead,
    steps.JournalPoint,
    steps.JournalTin,
    steps.ReadOffPeak,
)
MOISTURE_STEPS = ("tin", "tin-dry", "moisture")
BETWEEN_POINTS = ("wetting", "curing", "concluding")
AT_THE_MOULD = ("compacting", "trimming", "weighing")


def layers_to_go(test: Compaction) -> bool:
    return test.in_mould is not None and test.in_mould.compacted_at is None


def mould_full(test: Compaction) -> bool:
    return test.in_mould is not None and test.in_mould.compacted_at is not None


def enough_points(test: Compaction) -> bool:
    return test.in_mould is None and test.enough_points


def portion_waits(test: Compaction) -> bool:
    return test.in_mould is None and bool(test.waiting_portions)


def mould_empty(test: Compaction) -> bool:
    return test.in_mould is None


def leave_the_mould(steps: Sequence[str], sources: Sequence[str]) -> list[Transition[Any]]:
    return [
        Transition(steps, sources, "concluding", enough_points),
        Transition(steps, sources, "curing", portion_waits),
        Transition(steps, sources, "wetting", mould_empty),
    ]


POINT_TRANSITIONS: list[Transition[Any]] = [
    Transition(["wet"], BETWEEN_POINTS, "curing"),
    Transition(["wet"], AT_THE_MOULD),
    # A point that was squeezed early may go on, from wherever that left the test.
    Transition(["layer"], BETWEEN_POINTS, "compacting", layers_to_go),
    Transition(["layer"], ("compacting", *BETWEEN_POINTS), "trimming", mould_full),
    *leave_the_mould(["layer"], (*BETWEEN_POINTS, "compacting")),
    Transition(["trim"], ["trimming"], "weighing", mould_full),
    *leave_the_mould(["weigh"], ["weighing"]),
    *leave_the_mould(["discard"], (*BETWEEN_POINTS, *AT_THE_MOULD)),
    *leave_the_mould(MOISTURE_STEPS, ("wetting", "concluding")),
    Transition(MOISTURE_STEPS, ("curing", *AT_THE_MOULD)),
    Transition(["mould"], BETWEEN_POINTS),
    Transition(["coarse"], (*BETWEEN_POINTS, *AT_THE_MOULD)),
    Transition(["finish"], (*BETWEEN_POINTS, TRANSCRIBING), FINISHED),
    Transition(["journal-head", "journal-point", "journal-tin", "moisture"], [TRANSCRIBING]),
]


def reading(result: Callable[[Any, Mapping[str, Decimal]], Figures | None]) -> GraphReading[Any]:
    axes = "optimum_moisture_pct", "max_dry_density"
    return GraphReading(steps.ReadOffPeak, axes, result, results.read_mark, results.misread)


def cut_short(test: Compaction) -> Point | None:
    """The point that was squeezed before its last layer, while it may still go on."""
    return test.resumable(next(reversed(test.points), None))


def peak_out_of_reach(test: Compaction) -> bool:
    """Only a drier point could mark the peak, and the air-dry soil is too wet for one."""
    lacks_only_a_peak = test.stop_rule_met and test.counted_points >= test.fewest_points
    return (
        lacks_only_a_peak
        and test.moistures_known
        and test.peak_missing
        and open_side(test.curve_points) == "drier"
        and min(test.targets(lost=False)) - test.rise_pct[0] < test.driest_possible_pct
    )


def next_target(test: Compaction) -> tuple[Decimal, Message] | None:
    """The moisture for one more point and the reason for it, once the series has begun."""
    kept = test.targets(lost=False)
    for target in test.targets(lost=True):
        if target not in kept and target >= test.replaceable_from_pct:
            return target, say("why.replacement")
    if not kept:
        return None
    low, high = test.rise_pct
    rise, reason = (low + high) / 2, say("why.next")
    no_peak = test.moistures_known and test.peak_missing
    if test.stop_rule_met:
        reason = say("why.no-peak" if no_peak else "why.too-few", fewest=test.fewest_points)
        points = test.curve_points
        drier = open_side(points) == "drier" if no_peak and points else test.squeezed
        for step in (rise, low):
            if drier and min(kept) - step >= test.driest_possible_pct:
                return min(kept) - step, reason
    return max(kept) + rise, reason


def mould_prompt(test: Compaction, text: Message, volume_cm3: Decimal) -> Iterator[Prompt]:
    if test.mould is None and test.waiting_portions:
        yield Prompt(steps.Mould, text, test.clauses.mould, suggested={"volume_cm3": volume_cm3})


def sampling_prompts(test: Compaction) -> Iterator[Prompt]:
    """Tins are filled from the specimen as soon as it is out of the mould."""
    all_else_done = (test.enough_points and test.moistures_known) or peak_out_of_reach(test)
    for number in points_short_of_tins(test):
        filled = len(test.tins_of(number))
        gone = filled > 0 and (number != next(reversed(test.points)) or all_else_done)
        if gone:
            text = say("prompt.tin-missing", point=number, count=filled)
        elif test.tins_in_point == 1:
            text = say("prompt.one-tin", point=number)
        else:
            place = say(f"term.place-{filled + 1}")
            text = say("prompt.tin", point=number, count=filled + 1, place=place)
        optional = gone and not all_else_done
        yield Prompt(steps.FillTin, text, test.clauses.tins, {"point": number}, optional=optional)


def rest_of_point(
    test: Compaction, lead: Prompt, layer: Callable[[int], Prompt], trim: Prompt, weigh: Prompt
) -> Iterator[Prompt]:
    """What is left of the point in the mould after the step that is asked for now."""
    point = test.in_mould
    assert point
    number, closing = point.number, [trim, weigh]
    for later in range(point.layers + 2, 0 if mould_full(test) else test.layers_in_point + 1):
        yield replace(layer(later), subject={"portion": number})
    yield from closing[1:] if lead.step is trim.step else () if mould_full(test) else closing
    if not test.tins_of(number):
        text = say("prompt.one-tin" if test.tins_in_point == 1 else "prompt.tins", point=number)
        yield Prompt(steps.FillTin, text, test.clauses.tins, {"point": number}, optional=True)


def surely_goes_on(test: Compaction) -> bool:
    """Whether another portion will be wanted, whatever the point in the mould weighs."""
    *_, before, last = (None, None, *map(test.wet_density, test.good_points))
    may_stop = before is not None and last is not None and before > last
    too_few = test.counted_points + 1 < test.fewest_points
    squeezed = bool(test.in_mould and test.in_mould.squeezed)
    return not (test.waiting_portions or squeezed or test.stop_rule_met) and (
        too_few or not may_stop
    )


def drying_prompts(test: Compaction) -> Iterator[Prompt]:
    for tin in sorted(filter(test.is_drying, test.tins), key=lambda tin: _due(test, tin)):
        about: dict[str, Param] = {"tin": tin.label, "subject": subject(tin.point)}
        text = say("prompt.tin-dry", **about)
        if tin.drying.weighings:
            text = say("prompt.tin-dry-again", last=tin.empty_g + tin.drying.weighings[-1], **about)
        clause, due = test.clauses.moisture(tin.point), _due(test, tin)
        yield Prompt(steps.WeighDryTin, text, clause, {"tin": tin.label}, not_before=due)


def finish_prompt(test: Compaction, phase: str) -> Iterator[Prompt]:
    if not test.moistures_known or test.coarse is None:
        return
    sampled = not points_short_of_tins(test)
    if (phase == TRANSCRIBING and test.curve_points) or (phase == "concluding" and sampled):
        yield Prompt(Finish, say("prompt.finish"), test.clauses.stop)
    elif phase == "wetting" and sampled and peak_out_of_reach(test):
        yield Prompt(Finish, say("prompt.finish-without-peak"), test.clauses.enough_points)


def curing_timer(portion: Portion, due: datetime) -> Timer:
    text = say("timer.cured", portion=portion.number)
    return Timer("layer", f"portion-{portion.number}", due, text)


def tin_timers(test: Compaction) -> Iterator[Timer]:
    for number, tin in enumerate(test.tins, start=1):
        if test.is_drying(tin):
            text = say("timer.tin", tin=tin.label, subject=subject(tin.point))
            yield Timer("tin-dry", f"tin-{number}", _due(test, tin), text)


def _due(test: Compaction, tin: Tin) -> datetime:
    return tin.drying.due(sand=test.start.soil.sand)
