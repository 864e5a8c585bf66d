"""The kinds of value that a field can hold: how each is read, and what is believable.

Limits are judged by a rule and not by the model, so that a stored step always loads.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from typing import Annotated, Any, ClassVar
from unicodedata import normalize

from .displays import Display, NoReading, in_latin, keyed
from .message import Message, say
from .numbers import read_number, read_whole, shown
from .objections import Objection, Refusal, invalid, located, refuse, unlikely
from .times import Here, read_day, read_moment


@lru_cache(maxsize=1024)
def folded(text: str) -> str:
    """The form in which names are compared: any letter case, and ё as е."""
    return " ".join(normalize("NFC", text).casefold().replace("ё", "е").split())


class Kind(ABC):
    name: ClassVar[str]

    @abstractmethod
    def read(self, raw: object, here: Here) -> object: ...

    def judge(self, name: str, value: Any) -> Objection | None:
        return None


_UNIT_MARKS = {
    "g": {"g|gr|г|гр|грамм(?:а|ов)?": 0, "kg|кг": 3},
    "kg": {"kg|кг": 0},
    "mm": {"mm|мм": 0, "cm|см": 1},
    "m": {"m|м": 0},
    "cm3": {"(?:cm|см)[3³]": 0},
    "g_cm3": {"(?:g/cm|г/см)[3³]": 0},
    "pct": {"%": 0},
    "c": {"[°º˚] ?[cс]?|℃|[cс]|град(?:ус(?:а|ов)?)?": 0},
    "mpa": {"mpa|мпа": 0},
    "min": {"min|мин": 0},
    "h": {"h|ч": 0},
}
"""What may follow a number, with the power of ten that brings it to the field's own unit."""
_WITH_A_MARK = re.compile(r"(.{0,40}?[0-9])\s*([^-+0-9\s.,].{0,9}?)\.?")
_BETWEEN_NUMBERS = re.compile(r",?\s+(?=[-+−]?[.,]?[0-9])")


@dataclass(frozen=True)
class Number(Kind):
    """Possible from `least` to `most`, or above zero if there is no `least`."""

    name = "number"
    unit: str
    most: str
    least: str | None = None
    usual: tuple[str, str] | None = None

    def read(self, raw: object, here: Here) -> Decimal:
        if isinstance(raw, str) and (found := _WITH_A_MARK.fullmatch(raw.strip().lower())):
            for marks, power in _UNIT_MARKS.get(self.unit, {}).items():
                if re.fullmatch(marks, found[2]):
                    with suppress(Refusal):
                        return read_number(read_number(found[1]).scaleb(power))
        try:
            return read_number(raw)
        except Refusal as refusal:
            if not isinstance(raw, str):
                raise
            return self._keyed(raw, refusal)

    def _keyed(self, typed: str, refusal: Refusal) -> Decimal:
        """An instrument that types as a keyboard gives its whole line."""
        if re.fullmatch("[-+]?[0-9]{1,9}[юб][0-9]{1,9}", typed.strip()):
            return read_number(in_latin(typed))
        shown_on_it = keyed(typed)
        if isinstance(shown_on_it, Display):
            if self.unit == "kg" and shown_on_it.unit == "g":
                return read_number(shown_on_it.value.scaleb(-3))
            if self.unit == shown_on_it.unit:
                return read_number(shown_on_it.value)
        elif shown_on_it not in (NoReading.UNKNOWN, NoReading.UNIT):
            raise refuse("input.no-reading", typed=shown(typed), why=say(f"reading.{shown_on_it}"))
        raise refusal

    def judge(self, name: str, value: Decimal) -> Objection | None:
        if self.least is None and value <= 0:
            return invalid("value.not-positive", name, value=self._amount(value))
        if self.least is not None and value < Decimal(self.least):
            least = self._amount(self.least)
            return invalid("value.too-small", name, value=self._amount(value), least=least)
        if value > Decimal(self.most):
            most = self._amount(self.most)
            return invalid("value.too-large", name, value=self._amount(value), most=most)
        if self.usual and not Decimal(self.usual[0]) <= value <= Decimal(self.usual[1]):
            low, high = Decimal(self.usual[0]), self._amount(self.usual[1])
            return unlikely("value.unusual", name, value=self._amount(value), low=low, high=high)
        return None

    def _amount(self, value: Decimal | str) -> Message:
        return say(
            "value.amount",
            value=Decimal(value),
            unit=("" if self.unit == "none" else say(f"unit.{self.unit}")),
        )


@dataclass(frozen=True)
class Several(Kind):
    """Values separated by ; or /, since a comma may be a decimal mark. Numbers, by spaces too."""

    name = "list"
    each: Kind
    fewest: int
    most: int

    def read(self, raw: object, here: Here) -> tuple[object, ...]:
        if (
            isinstance(raw, str)
            and isinstance(self.each, Number)
            and isinstance(keyed(raw), Display)
        ):
            raw = [raw]  # An instrument's line has spaces and semicolons of its own.
        if isinstance(raw, str):
            raw = [part for part in re.split("[;/]", raw) if part.strip()]
            if len(raw) == 1 and isinstance(self.each, Number):
                raw = self._spaced(raw[0].strip(), here)
        parts = raw if isinstance(raw, list | tuple) else [raw]
        if not self.fewest <= len(parts) <= self.most:
            span = say("value.span", low=self.fewest, high=self.most)
            wanted = self.most if self.fewest == self.most else span
            raise refuse("input.how-many", wanted=wanted, given=len(parts))
        return tuple(self.each.read(part, here) for part in parts)

    def _spaced(self, text: str, here: Here) -> list[str]:
        """Where one value will do, 1 250 is one."""
        with suppress(Refusal):
            if self.fewest <= 1 and self.each.read(text, here) is not None:
                return [text]
        parts = _BETWEEN_NUMBERS.split(text)
        # A unit after the last number is that of them all.
        unit = "" if text[-1].isdecimal() else re.sub(".*[0-9]", "", parts[-1])
        return [part + unit * part[-1].isdecimal() for part in parts]

    def judge(self, name: str, value: tuple[object, ...]) -> Objection | None:
        found = [objection for each in value if (objection := self.each.judge(name, each))]
        return max(found, key=lambda objection: objection.forbids, default=None)


@dataclass(frozen=True)
class Count(Kind):
    name = "integer"
    least: int
    most: int

    def read(self, raw: object, here: Here) -> int:
        return read_whole(raw)

    def judge(self, name: str, value: int) -> Objection | None:
        if value < self.least:
            return invalid("value.too-small", name, value=value, least=self.least)
        if value > self.most:
            return invalid("value.too-large", name, value=value, most=self.most)
        return None


YES = frozenset({"true", "yes", "y", "1", "+", "да", "д", "истина"})
NO = frozenset({"false", "no", "n", "0", "-", "нет", "н", "ложь"})


class YesNo(Kind):
    name = "boolean"

    def read(self, raw: object, here: Here) -> bool:
        word = folded(str(raw))
        if word not in YES | NO:
            raise refuse("input.not-yes-or-no", typed=shown(raw))
        return word in YES


@dataclass(frozen=True, eq=False)
class Choice(Kind):
    """One of some names. `aliases` are other ways to type a name."""

    name = "choice"
    options: tuple[str, ...]
    aliases: Mapping[str, str] = field(default_factory=dict)

    def read(self, raw: object, here: Here) -> str:
        word = folded(str(raw))
        for option in self.options:
            if word == option.lower() or self.aliases.get(word) == option:
                return option
        raise refuse("input.not-a-choice", typed=shown(raw), choices=self.options)


@dataclass(frozen=True)
class Text(Kind):
    name = "text"
    longest: int

    def read(self, raw: object, here: Here | None = None) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | Decimal):
            raise refuse("input.not-text", typed=shown(raw))
        text = str(raw).strip()
        if len(text) > self.longest:
            raise refuse("input.too-long", length=len(text), longest=self.longest)
        if re.search("[\0\ud800-\udfff]", text):
            raise refuse("input.broken-text")
        return text


class Day(Kind):
    name = "date"

    def read(self, raw: object, here: Here) -> date:
        return read_day(raw, here)


class Moment(Kind):
    name = "time"

    def read(self, raw: object, here: Here) -> datetime:
        return read_moment(raw, here)


LABEL = Text(80)
PROSE = Text(4000)

Label = Annotated[str, LABEL]
Line = Annotated[str, Text(500)]
Prose = Annotated[str, PROSE]
Flag = Annotated[bool, YesNo()]
Date = Annotated[date, Day()]
Ordinal = Annotated[int, Count(1, 99)]
Metres = Annotated[Decimal, Number("m", least="0", most="15000", usual=("0", "200"))]
Celsius = Annotated[Decimal, Number("c", least="-60", most="1200", usual=("10", "250"))]
Moisture = Annotated[Decimal, Number("pct", least="0", most="1000", usual=("0", "80"))]
GrainDensity = Annotated[Decimal, Number("g_cm3", least="0.1", most="23", usual=("2.0", "3.3"))]


def is_blank(raw: object) -> bool:
    return raw is None or (isinstance(raw, str) and not raw.strip())


def optional_text(name: str, typed: object, kind: Text = PROSE) -> str | None:
    return None if typed is None else required_text(name, typed, kind)


def required_text(name: str, typed: object, kind: Text = PROSE) -> str:
    if is_blank(typed):
        raise refuse("input.blank", name)
    with located(field=name):
        return kind.read(typed)
