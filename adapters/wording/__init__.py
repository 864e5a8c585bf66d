"""Everything that a user reads. Each entry of a catalogue is `key = [English, Russian]`.

In a template, `{n:blow|blows}` picks a plural form and `{name!c}` capitalises.

A finding's key says what was found, and `key/advice` what to do about it. Where the first speaks
of work that is still going on, `key/fact` says it for a report.
"""

import os
import sys
from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from functools import cache
from string import Formatter

from ...domain.message import Message, Param, say
from .texts import catalogue as catalogue

LANGUAGES = ("en", "ru")
_RUSSIAN_ON_WINDOWS = 0x19


def system_language() -> str:
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(variable):
            return "ru" if value.lower().startswith("ru") else "en"
    if sys.platform == "win32":
        from ctypes import windll

        if windll.kernel32.GetUserDefaultUILanguage() & 0xFF == _RUSSIAN_ON_WINDOWS:
            return "ru"
    return "en"


@cache
def _plural_rule(language: str) -> Callable[[int | Decimal], str]:
    from babel import Locale

    return Locale(language).plural_form


@cache
def _pieces(key: str, column: int) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(catalogue()[key][column]))


@cache
def _has(key: str) -> bool:
    return key in catalogue()


class Words:
    """One language and one zone. Users' text is only ever a value, never a template."""

    def __init__(self, language: str, zone: tzinfo = UTC) -> None:
        self.language, self.zone = language, zone
        self._column = LANGUAGES.index(language)

    def __call__(self, key: str, /, **params: Param) -> str:
        return self.render(Message(key, params))

    def render(self, message: Message) -> str:
        text, advice = self._filled(message.key, message.params), self.advice(message)
        return f"{text} {advice}" if advice else text

    def fact(self, message: Message) -> str:
        own = f"{message.key}/fact"
        return self._filled(own if _has(own) else message.key, message.params)

    def advice(self, message: Message) -> str | None:
        own = f"{message.key}/advice"
        return self._filled(own, message.params) if _has(own) else None

    def _filled(self, key: str, params: Mapping[str, Param]) -> str:
        parts = []
        for text, name, forms, conversion in _pieces(key, self._column):
            parts.append(text)
            if name:
                value = params[name]
                shown = self.value(value)
                if forms and isinstance(value, int):
                    shown += " " + self._plural(value, forms.split("|"))
                parts.append(shown[:1].upper() + shown[1:] if conversion == "c" else shown)
        return "".join(parts)

    def first(self, *keys: str) -> str | None:
        return next((self(key) for key in keys if key in catalogue()), None)

    def label(self, field: str, step: str | None = None, method: str | None = None) -> str:
        places = (f"{method}/{step}/{field}", f"{step}/{field}", field)
        return self.first(*(f"field.{place}" for place in places)) or field

    def step_name(self, step: str, method: str | None = None) -> str:
        return self.first(f"step.{method}/{step}", f"step.{step}") or step

    def value(self, value: Param) -> str:
        match value:
            case str():
                return value
            case Message():
                return self.render(value)
            case tuple():
                return ", ".join(map(self.value, value)) or "—"
            case Decimal():
                return self.number(format(value, "f"))
            case datetime():
                return value.astimezone(self.zone).strftime(self._template("format.moment"))
            case date():
                return value.strftime(self._template("format.day"))
            case timedelta():
                return self._span(value)
        return str(value)

    def number(self, decimal: str) -> str:
        return decimal.replace(".", self._template("format.decimal-mark"))

    def cite(self, standard: str, clause: str) -> str:
        if clause == "scope":
            return self("source.scope", standard=say(f"source.{standard}"))
        return self("source.clause", standard=say(f"source.{standard}"), clause=clause)

    def _span(self, span: timedelta) -> str:
        """Rounded up to a minute: a wait that is shown as over is over."""
        minutes = -(-abs(span) // timedelta(minutes=1))
        days = minutes // 1440 if minutes > 72 * 60 else 0
        hours, minutes = divmod(minutes - 1440 * days, 60)
        parts = {"days": days, "hours": hours, "minutes": 0 if days else minutes}
        shown = [self(f"format.{unit}", count=count) for unit, count in parts.items() if count]
        return " ".join(shown) or self("format.minutes", count=0)

    def _template(self, key: str) -> str:
        return catalogue()[key][self._column]

    def _plural(self, count: int, forms: list[str]) -> str:
        category = _plural_rule(self.language)(count)
        return forms[{"one": 0, "few": 1}.get(category, -1)]
