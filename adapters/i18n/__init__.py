"""Everything that a user reads.

In a text, `{name!c}` capitalises, and `{blows:counted.blows}` puts a number into that plural entry.
A finding's key says what was found, and `key/advice` what to do about it. Where the first speaks
of work that is still going on, `key/fact` says it for a report.
"""

import os
import re
import sys
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta, tzinfo
from decimal import Decimal
from functools import cache
from string import Formatter
from typing import Self

from ...domain.core.message import Message, Param, say
from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from .catalogues import PLURAL, SOURCE, catalogue, languages

__all__ = ["Words", "chosen_language", "language_names", "languages", "system_language"]


def system_language() -> str:
    names = map(os.environ.get, ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    name = next(filter(None, names), "")
    if not name and sys.platform == "win32":
        from ctypes import windll
        from locale import windows_locale

        name = windows_locale.get(windll.kernel32.GetUserDefaultUILanguage(), "")
    code = re.split("[^a-z]", name.lower())[0]
    return code if code in languages() else SOURCE


def language_names() -> dict[str, str]:
    """Each in its own language."""
    return {code: Words(code)("language.name") for code in languages()}


@cache
def _pieces(template: str) -> list[tuple[str, str | None, str | None, str | None]]:
    return list(Formatter().parse(template))


class Words:
    """One language and one zone. Users' text is only ever a value, never a template."""

    def __init__(self, language: str, zone: tzinfo = UTC, *, first_release: bool = False) -> None:
        self.language, self.zone, self._first_release = language, zone, first_release
        self._texts = catalogue(language)

    def __call__(self, key: str, /, **params: Param) -> str:
        return self.render(Message(key, params))

    def in_zone(self, zone: tzinfo) -> Self:
        return type(self)(self.language, zone, first_release=self._first_release)

    def first_release(self) -> Self:
        """As its reports were worded: by `first-release.KEY` where there is one, and with a full
        stop after a value that ends in one."""
        return type(self)(self.language, self.zone, first_release=True)

    def render(self, message: Message) -> str:
        text, advice = self._filled(message.key, message.params), self.advice(message)
        return f"{text} {advice}" if advice else text

    def fact(self, message: Message) -> str:
        own = f"{message.key}/fact"
        return self._filled(own if self.has(own) else message.key, message.params)

    def advice(self, message: Message) -> str | None:
        own = f"{message.key}/advice"
        return self._filled(own, message.params) if self.has(own) else None

    def _filled(self, key: str, params: Mapping[str, Param]) -> str:
        parts: list[str] = []
        for text, name, counted, conversion in _pieces(self.template(key)):
            ended = parts and parts[-1].endswith((".", "!", "?", "…")) and not self._first_release
            parts.append(text.removeprefix(".") if ended else text)
            if name:
                value = params[name]
                shown = self.value(value)
                if counted and isinstance(value, int):
                    entry = PLURAL.format(counted)
                    shown = self._texts.ngettext(entry, entry, abs(value)).format(count=shown)
                parts.append(shown[:1].upper() + shown[1:] if conversion == "c" else shown)
        return "".join(parts)

    def has(self, key: str) -> bool:
        return self._texts.gettext(key) != key

    def template(self, key: str) -> str:
        if self._first_release and self.has(f"first-release.{key}"):
            key = f"first-release.{key}"
        if (text := self._texts.gettext(key)) == key:
            raise KeyError(key)
        return text

    def unit(self, name: str) -> str:
        return "" if name == "none" else self(f"unit.{name}")

    def first(self, *keys: str) -> str | None:
        return next((self(key) for key in keys if self.has(key)), None)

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
                return value.astimezone(self.zone).strftime(self.template("format.moment"))
            case date():
                return value.strftime(self.template("format.day"))
            case timedelta():
                return self._span(value)
        return str(value)

    def number(self, decimal: str) -> str:
        return decimal.replace(".", self.template("format.decimal-mark"))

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


def chosen_language(lang: str | None) -> str:
    chosen = lang or os.environ.get("SOILLAB_LANG") or system_language()
    code = chosen.lower().replace("_", "-").partition("-")[0]
    if code not in languages():
        raise refuse("input.not-a-choice", "lang", typed=shown(chosen), choices=languages())
    return code
