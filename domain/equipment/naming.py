"""Which instrument a label means, and the tins that a range stands for."""

import re
from collections.abc import Collection
from typing import Protocol, TypeVar

from ..core.fields import folded
from ..core.instrument import InstrumentKind, key_of, ref
from ..core.numbers import shown
from ..core.objections import refuse
from .card import KIND

MOST_IN_A_RANGE = 500
_RANGE = re.compile(r"(?P<prefix>[^0-9]*)([0-9]{1,7}) *(?:[-–—…]|\.\.+) *(?P=prefix)([0-9]{1,7})")


class Named(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def kind(self) -> InstrumentKind: ...


T = TypeVar("T", bound=Named)


def bearing(label: str, among: Collection[T]) -> list[T]:
    """All that have this id; or, by `mould:1` or `форма:1`, the one of that kind."""
    key, (word, _, rest) = key_of(label), label.partition(":")
    kind = KIND.aliases.get(folded(word), folded(word))
    own = [each for each in among if key_of(each.id) == key]
    return own or [each for each in among if each.kind == kind and key_of(each.id) == key_of(rest)]


def only(label: str, found: list[T]) -> T | None:
    if len(found) > 1:
        refs = tuple(ref(each.kind, each.id) for each in found)
        raise refuse("equipment.which", id=shown(label), refs=refs)
    return next(iter(found), None)


def in_a_step(label: str, among: Collection[T]) -> T | None:
    """A tin is named in a field of its own, so among others it is not the one meant."""
    found = bearing(label, among)
    return only(label, [each for each in found if each.kind is not InstrumentKind.TIN] or found)


def tins_of(typed: str) -> list[str]:
    """101-130 is thirty tins, and so on for А1-А9, 001-030 and "1-10, 15". Else it is one id."""
    parts = [part.strip() for part in re.split("[,;]", typed[:2000]) if part.strip()]
    ranges = [_RANGE.fullmatch(part) for part in parts]
    if not any(found and int(found[2]) < int(found[3]) for found in ranges):
        return [typed]
    ids: list[str] = []
    for part, found in zip(parts, ranges, strict=True):
        numbers = range(int(found[2]), int(found[3]) + 1) if found else range(0)
        if len(ids) + len(numbers) > MOST_IN_A_RANGE:
            raise refuse("equipment.long-range", "id", most=MOST_IN_A_RANGE)
        ids += [f"{found[1]}{n:0{len(found[2])}}" for n in numbers] if found and numbers else [part]
    return ids


def column_of(typed: object) -> list[object]:
    """Masses as a spreadsheet's column is pasted, or in one line. Empty lines at its ends go."""
    if not isinstance(typed, str):
        return list(typed) if isinstance(typed, list | tuple) else [typed]
    text = typed.strip()
    return list(re.split(r"\r?\n|\r" if re.search(r"[\r\n]", text) else r" *[;/\t] *|,? +", text))
