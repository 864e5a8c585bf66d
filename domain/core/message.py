"""Something to tell a person, before a language is chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import TypeAlias

Param: TypeAlias = "str | int | Decimal | date | timedelta | Message | tuple[Param, ...]"


@dataclass(frozen=True, slots=True)
class Message:
    """A key of the wording catalogue, and the values that fill it in."""

    key: str
    params: Mapping[str, Param]


def say(key: str, /, **params: Param) -> Message:
    return Message(key, params)


def first_few(names: Sequence[str], most: int) -> tuple[str, ...]:
    """With an ellipsis in the place of the rest."""
    return (*names[:most], *["…"] * (len(names) > most))
