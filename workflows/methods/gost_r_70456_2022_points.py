"""The prompts and timers of a Proctor point, from its wetting to its weighing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial, reduce

from ...domain.core.arithmetic import mean, round_to
from ...domain.core.message import Message, say
from ...domain.core.steps import Step
from ...domain.soil.compaction.parts import Portion
from ...domain.soil.compaction.steps import FillTin, Weigh
from ...domain.standards.gost_r_70456_2022 import formulas, tables
from ...domain.standards.gost_r_70456_2022.state import Filling, Proctor
from ...domain.standards.gost_r_70456_2022.steps import Layer, Trim, Wet
from ..engine.prompts import Prompt, Timer, Values
from . import compaction

POINT_TAKES = timedelta(minutes=30)
"""Portions with a short window are wetted this far apart, so that each finds the mould free."""
LONGEST_WARNING = timedelta(hours=1)
BELOW_OPTIMUM_PCT = 3
"""Two rises, so that an expected optimum falls on the third of five portions."""
LIKELY_DENSITY, LIKELY_STONY_DENSITY = Decimal("1.95"), Decimal("2.25")


def wetting(test: Proctor) -> Prompt:
    mould, curing = test.mould_type, test.curing
    target, why = compaction.next_target(test) or _first_target(test)
    if any(each.voided and each.point.target_pct == target for each in test.fillings[-1:]):
        why = say("proctor.why-voided")

    def water_for(typed: Values) -> Values:
        portion_g = typed.get("portion_g", Decimal(mould.portion_g))
        return {"water_g": formulas.water_to_add(portion_g, typed.get("target_pct", target))}

    closes, setting, more = curing.closes, test.setting, list[Message]()
    if setting and setting <= curing.opens:
        more.append(say("proctor.binder-later", setting=setting))
    elif setting:
        more.append(say("proctor.binder", setting=setting))
        closes = min(closes, setting)
    waiting, turn = test.waiting_portions, None
    if waiting and curing.closes - curing.opens < tables.FEWEST_PORTIONS * POINT_TAKES:
        turn = max(portion.at for portion in waiting) + POINT_TAKES
        more.append(say("proctor.in-turn", apart=POINT_TAKES))

    def text_for(typed: Values) -> Message:
        text = say(
            "proctor.wet",
            why=why,
            portion=len(test.portions) + 1,
            mass=mould.portion_g,
            tolerance=mould.portion_tolerance_g,
            water=typed.get("water_g", water_for(typed)["water_g"]),
            weighed=typed.get("portion_g", mould.portion_g),
            target=typed.get("target_pct", target),
            opens=curing.opens,
            closes=curing.closes,
        )
        return reduce(_joined, more, text)

    return Prompt(
        Wet,
        text_for({}),
        "8.8.3" if test.portions else "8.8.2",
        suggested={"portion_g": Decimal(mould.portion_g), "target_pct": target, **water_for({})},
        derive=water_for,
        reworded=text_for,
        not_before=turn,
        optional=bool(waiting) and len(waiting) + test.counted_points >= tables.FEWEST_PORTIONS,
        advice=lambda now: test.settings.calendar.window_advice(now, curing.opens, closes),
    )


def _first_target(test: Proctor) -> tuple[Decimal, Message]:
    if (expected := test.start.expected_optimum_pct) is not None:
        target = max(expected - BELOW_OPTIMUM_PCT, Decimal(1))
        return target, say("proctor.why-expected", expected=expected)
    low, high = tables.FIRST_WATER_PCT[test.start.soil]
    return Decimal(low + high) / 2, say("proctor.why-table-6", low=low, high=high)


def first_layer(test: Proctor, portion: Portion) -> Prompt:
    mass_g, (opens, closes) = _layer_mass(test), _window(test, portion)
    text = say(
        "proctor.first-layer",
        portion=portion.number,
        target=portion.target_pct,
        opens=opens,
        closes=closes,
        layers=test.mould_type.layers,
        mass=mass_g,
        blows=_blows(test, 1),
    )
    if (sets := test.sets_at(portion)) and (setting := test.setting):
        key = "proctor.binder-now" if sets <= opens else "proctor.binder-sets"
        text = say(key, layer=text, sets=sets, setting=setting)
    missed = say("proctor.window-missed", portion=portion.number)
    prompt = _layer(test, text, mass_g, closes, missed)
    return replace(
        prompt,
        subject={"portion": portion.number},
        ask=(*prompt.ask, "binder_at") if test.setting else prompt.ask,
        not_before=opens,
        optional=not test.still_wanted(portion),
    )


def at_the_mould(test: Proctor, phase: str) -> Iterator[Prompt]:
    if (filling := test.filling) is None:
        return
    trim, weigh = _closing(test, filling.point.number)
    if phase == "compacting":
        yield _later_layer(test, filling, filling.point.layers + 1)
    elif phase in ("trimming", "weighing"):
        yield trim if phase == "trimming" else weigh


def following(test: Proctor, lead: Prompt) -> Iterator[Prompt]:
    if (filling := test.filling) and lead.step in (Layer, Trim, Weigh):
        layer, closing = partial(_later_layer, test, filling), _closing(test, filling.point.number)
        yield from compaction.rest_of_point(test, lead, layer, *closing)
        if compaction.surely_goes_on(test) and not test.awaits_sieving:
            yield replace(wetting(test), optional=True)


def pieces(test: Proctor) -> Iterator[Sequence[type[Step]]]:
    yield [*[Layer] * (test.layers_in_point - 1), Trim, Weigh, FillTin]


def _closing(test: Proctor, point: int) -> tuple[Prompt, Prompt]:
    mould = test.mould_type
    trim = Prompt(
        Trim, say("proctor.trim", point=point, most=mould.most_excess_mm), mould.clause(8)
    )
    return trim, Prompt(Weigh, say("proctor.weigh", point=point), test.clauses.weigh)


def going_on(test: Proctor) -> Iterator[Prompt]:
    if point := compaction.cut_short(test):
        prompt = _later_layer(test, test.fillings[-1], point.layers + 1)
        text = say("prompt.go-on", layer=prompt.text)
        yield replace(prompt, text=text, subject={"portion": point.number}, optional=True)


def _later_layer(test: Proctor, filling: Filling, layer: int) -> Prompt:
    mould, point, first_g = test.mould_type, filling.point, filling.layers[0].mass_g
    text = say(
        "proctor.layer",
        point=point.number,
        layer=layer,
        layers=mould.layers,
        mass=first_g,
        tolerance=mould.layer_tolerance_g,
        blows=_blows(test, layer),
    )
    sets = test.sets_at(test.portions[point.number - 1])
    return _layer(test, text, first_g, sets, say("proctor.setting-missed", point=point.number))


def _layer(
    test: Proctor, text: Message, mass_g: Decimal, closes: datetime | None, missed: Message
) -> Prompt:
    mould = test.mould_type
    return Prompt(
        Layer,
        text,
        mould.clause(5),
        suggested={"mass_g": mass_g, "blows": mould.blows},
        ask=("squeezed",),
        not_after=closes,
        advice=lambda now: missed if closes and now > closes else None,
    )


def _blows(test: Proctor, layer: int) -> Message:
    """9.x.5, and the steel disc of 9.x.7 with its note."""
    mould = test.mould_type
    blows = say(
        "proctor.blows",
        blows=mould.blows,
        rammer=say(f"proctor.rammer-{mould.rammer}"),
        pattern=say(f"proctor.pattern-{mould.letter}"),
    )
    if layer == mould.layers:
        return _joined(say("proctor.disc"), blows)
    return blows if test.start.soil.cohesive else _joined(say("proctor.disc-advised"), blows)


def _layer_mass(test: Proctor) -> Decimal:
    """Enough to stand half the allowed height above the rim, going by the last trimming."""
    mould = test.mould_type
    aim_mm = mould.height_mm + Decimal(mould.most_excess_mm) / 2
    if last := next((each for each in reversed(test.fillings) if each.excess_mm), None):
        layer_g = mean(layer.mass_g for layer in last.layers)
        stood_mm = mould.height_mm + mean(last.excess_mm)
    else:
        density = LIKELY_STONY_DENSITY if test.stony else LIKELY_DENSITY
        layer_g, stood_mm = density * mould.volume_cm3 / mould.layers, Decimal(mould.height_mm)
    return 10 * max(round_to(layer_g * aim_mm / stood_mm / 10, "1"), Decimal(1))


def _window(test: Proctor, portion: Portion) -> tuple[datetime, datetime]:
    """When the first layer may go in. A binder that would set sooner is still to be added."""
    opens, closes = portion.at + test.curing.opens, portion.at + test.curing.closes
    sets = test.sets_at(portion)
    if sets is None or sets <= opens:
        return opens, closes
    return max(opens, test.bound_at(portion)), min(closes, sets)


def window_timers(test: Proctor) -> Iterator[Timer]:
    for portion in filter(test.still_wanted, test.waiting_portions):
        opens, closes = _window(test, portion)
        number = portion.number
        text = say("proctor.timer-opens", portion=number, closes=closes)
        yield replace(compaction.curing_timer(portion, opens), text=text)
        text = say("proctor.timer-closes", portion=number, closes=closes)
        yield Timer("layer", f"portion-{number}-closing", _shortly_before(opens, closes), text)
    if (filling := test.filling) and compaction.layers_to_go(test):
        number = filling.point.number
        sets = test.sets_at(test.portions[number - 1])
        if sets and sets > filling.began_at:
            text = say("proctor.timer-sets", point=number, sets=sets)
            due = _shortly_before(filling.began_at, sets)
            yield Timer("layer", f"point-{number}-setting", due, text)


def _shortly_before(opens: datetime, closes: datetime) -> datetime:
    """With a third of the time left, or an hour of a long one."""
    return closes - min(timedelta(seconds=(closes - opens).total_seconds() // 3), LONGEST_WARNING)


def _joined(first: Message, second: Message) -> Message:
    return say("proctor.joined", first=first, second=second)
