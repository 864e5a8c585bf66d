"""The arguments that several commands share. All arrive as text, and are read by our own rules."""

from collections.abc import Sequence
from typing import Annotated

from typer import Argument, Option

from ...domain.core.numbers import read_whole, shown
from ...domain.core.objections import located, refuse
from ...workflows.services.changes import Guard
from .escaping import BLANK

Test = Annotated[str, Argument(metavar="TEST")]
Tests = Annotated[list[str], Argument(metavar="TEST…")]
More = Annotated[list[str] | None, Argument(metavar="TEST…")]
Fields = Annotated[list[str] | None, Argument(metavar="FIELD=VALUE…")]
Prose = Annotated[list[str], Argument(metavar="TEXT")]
At = Annotated[str | None, Option("--at", metavar="TIME")]
Deviation = Annotated[str | None, Option("--deviation", metavar="REASON")]
Reason = Annotated[str, Option("--reason", metavar="REASON")]
Key = Annotated[str | None, Option("--key", metavar="KEY")]
Expected = Annotated[str | None, Option("--expect-version", metavar="N")]
Output = Annotated[str | None, Option("-o", "--output", metavar="FILE")]
Encoding = Annotated[str | None, Option("--encoding", metavar="NAME")]


def assignments(words: Sequence[str] | None) -> dict[str, str]:
    fields: dict[str, str] = {}
    for word in words or ():
        name, equals, value = word.partition("=")
        name = name.strip()
        if not equals or not name:
            raise refuse("usage.not-a-field", typed=shown(word))
        if name in fields:
            raise refuse("usage.twice", shown(name), name=shown(name))
        if value == BLANK:
            raise refuse("usage.blank-left", shown(name), name=shown(name))
        fields[name] = value
    return fields


def guard(key: str | None, expect_version: str | None) -> Guard:
    return Guard(key, whole("expect_version", expect_version))


def whole(name: str, typed: str | None) -> int | None:
    with located(field=name):
        return None if typed is None else read_whole(typed)
