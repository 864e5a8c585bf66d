"""Which twin is to take which of the planned pressures (4.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from . import tables
from .specimen import Specimen


def meets(pressure: Decimal | None, planned: Decimal) -> bool:
    low, high = tables.ABOUT_THE_STAMP_MPA
    if pressure is not None and planned == tables.OEDOMETER_STAMP_MPA:
        return low <= pressure <= high
    return pressure == planned


@dataclass(frozen=True)
class Plan:
    targets: dict[Specimen, Decimal]
    """For those that have a planned pressure still to reach."""
    vacant: list[Decimal]
    """The pressures that no specimen is there to take."""

    @classmethod
    def of(cls, pressures: Sequence[Decimal], specimens: Sequence[Specimen]) -> "Plan":
        """Twin n takes the n-th pressure, unless another has taken it."""
        vacant = dict(enumerate(pressures, start=1))

        def take(specimen: Specimen, fitting: list[int]) -> Decimal | None:
            if not fitting:
                return None
            return vacant.pop(specimen.number if specimen.number in fitting else fitting[0])

        def in_its_place(specimen: Specimen) -> bool:
            number = specimen.number
            return number <= len(pressures) and meets(specimen.pressure_mpa, pressures[number - 1])

        def numbered_for_a_vacancy(specimen: Specimen) -> bool:
            return specimen.number in vacant

        short = []
        for each in sorted(specimens, key=lambda s: (not s.soaked, not in_its_place(s))):
            met = take(each, [n for n, p in vacant.items() if meets(each.pressure_mpa, p)])
            if met is None and not each.soaked:
                short.append(each)
        targets = {}
        for each in sorted(short, key=numbered_for_a_vacancy, reverse=True):
            if target := take(each, [n for n, p in vacant.items() if p > (each.pressure_mpa or 0)]):
                targets[each] = target
        return cls(targets, list(vacant.values()))
