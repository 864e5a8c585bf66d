"""A set of fields, declared once. Prompts, checks and the reference all come from it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict

from .fields import Kind, is_blank
from .numbers import shown
from .objections import Objections, Refusal, located, refuse
from .times import Here


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    kind: Kind
    required: bool


class Form(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def fields(cls) -> Mapping[str, Field]:
        return _fields_of(cls)

    @classmethod
    def read_some(cls, typed: Mapping[str, object], here: Here) -> dict[str, object]:
        """Reads the fields that are given. A blank one becomes None."""
        fields = cls.fields()
        values: dict[str, object] = {}
        for name, raw in typed.items():
            if name not in fields:
                raise _unknown_field(name, tuple(fields))
            with located(field=name):
                values[name] = None if is_blank(raw) else fields[name].kind.read(raw, here)
        return values

    @classmethod
    def read(cls, typed: Mapping[str, object], here: Here) -> Self:
        return cls.of(cls.read_some(typed, here))

    @classmethod
    def of(cls, values: Mapping[str, object]) -> Self:
        given = {name: value for name, value in values.items() if value is not None}
        missing = tuple(f.name for f in cls.fields().values() if f.required and f.name not in given)
        if missing:
            raise refuse("input.missing", missing[0], names=missing)
        return cls.model_validate(given)

    @classmethod
    def faults(
        cls, typed: Mapping[str, object], here: Here, supplied: Collection[str] = ()
    ) -> list[Refusal]:
        """One for each field that is unreadable, impossible, or neither given nor `supplied`."""
        found = []
        for name, field in cls.fields().items():
            try:
                value = cls.read_some({name: typed.get(name)}, here)[name]
            except Refusal as refusal:
                found.append(refusal)
                continue
            if value is None and field.required and name not in supplied:
                found.append(refuse("input.missing", name, names=(name,)))
            elif value is not None and (said := field.kind.judge(name, value)) and said.forbids:
                found.append(Refusal("invalid", said))
        return found

    def changed(self, changes: Mapping[str, object]) -> Self:
        return self.of({**self.as_typed(), **changes})

    def as_typed(self) -> dict[str, Any]:
        """The fields that were given, as they are stored."""
        return self.model_dump(mode="json", exclude_unset=True)

    def judge_values(self) -> Objections:
        for name, field in self.fields().items():
            value = getattr(self, name)
            if value is not None and (objection := field.kind.judge(name, value)):
                yield objection

    def insist(self) -> None:
        """Refuses an impossible value, where there is no test to judge it."""
        for objection in self.judge_values():
            if objection.forbids:
                raise Refusal("invalid", objection)


def _unknown_field(name: str, known: tuple[str, ...]) -> Refusal:
    typed = shown(name)
    if close := get_close_matches(typed.lower(), known, n=1):
        return refuse("input.misspelt-field", typed, close=close[0])
    return refuse("input.unknown-field", typed, known=known)


@cache
def _fields_of(form: type[Form]) -> Mapping[str, Field]:
    fields = [
        Field(name, next(_kinds([*info.metadata, info.annotation])), info.is_required())
        for name, info in form.model_fields.items()
    ]
    # The one field that every step inherits would otherwise be asked for first.
    return {field.name: field for field in sorted(fields, key=lambda f: f.name == "equipment")}


def _kinds(parts: list[object]) -> Iterator[Kind]:
    for part in parts:
        if isinstance(part, Kind):
            yield part
        else:
            yield from _kinds(list(get_args(part)))
