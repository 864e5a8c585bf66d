"""Corrections and dials as they were typed; the first crossing, or else a chord."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from ..core.arithmetic import round_to
from ..core.curves import averaged
from ..core.instrument import Instrument
from ..core.objections import Objections, remark
from ..core.outcome import Graph, Pair
from ..standards.gost_24143_80.swell.pressure import MonotoneCurve, SwellingPressure, chord
from ..standards.gost_24143_80.swell.results import graph_of, measured
from ..standards.gost_24143_80.swell.review import conduct
from ..standards.gost_24143_80.swell.specimen import ZERO
from ..standards.gost_24143_80.swell.state import Swelling
from ..standards.gost_24143_80.swell.steps import FreeSoak, Load

SCATTER = Decimal("0.002")


class FirstSwelling(Swelling):
    dials_go_round = False

    @property
    def typed_as_magnitudes(self) -> bool:
        return False

    def calibrated_mm(self, step: Load | FreeSoak, device: Instrument | None) -> Decimal | None:
        pressure = step.pressure_mpa if isinstance(step, Load) else ZERO
        return device.calibration.listed_at(pressure) if device and device.calibration else None


def _pressure(knots: Sequence[Pair]) -> SwellingPressure | None:
    for (low, above), (high, below) in pairwise(knots):
        if above > 0 >= below:
            zero = MonotoneCurve(knots).zero_between(low, high) if below else high
            return SwellingPressure(round_to(zero, "0.001"))
    if len(knots) < 2 or any(swell <= 0 for _, swell in knots) or knots[-1][1] >= knots[-2][1]:
        return None
    return chord(*knots[-2:])


def graph(test: Swelling) -> Graph | None:
    knots = averaged(measured(test))
    return graph_of(test, knots, _pressure(knots)) if len(knots) > 1 else None


def review(test: Swelling) -> Objections:
    yield from conduct(test)
    if not test.all_drained:
        return
    knots = averaged(measured(test))
    if found := _pressure(knots):
        if found.extrapolated and found.mpa > 2 * knots[-1][0]:
            yield remark("5.2", "swell.far-extension", pressure=found.mpa, last=knots[-1][0])
        for (low, at_low), (high, at_high) in pairwise(knots):
            if at_high - at_low > SCATTER:
                yield remark("5.2", "swell.out-of-order", low=low, high=high)
    elif knots and all(swell <= 0 for _, swell in knots):
        yield remark("5.2", "swell.no-swell")
    else:
        yield remark("5.2", "swell.no-curve" if len(knots) < 2 else "swell.not-falling")
