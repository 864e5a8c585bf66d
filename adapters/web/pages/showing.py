"""Names, numbers and times as the bench's pages show them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from hashlib import sha256
from typing import cast

from markupsafe import Markup

from ....projections.models.tests import FieldView, PromptView, Summary
from ....projections.translator import Translator
from ...i18n import values

_AMOUNT = re.compile(
    r"((?<![\w.,:])[0-9]+(?:[.,][0-9]+)?(?:(?:–| ± )[0-9]+(?:[.,][0-9]+)?)?\s"
    r"(?:%|°[CС]|(?:k?g|[cm]m|MPa|h|min|blows?|к?г|[см]м|МПа|ч|мин|удар[а-я]*)(?![\w/])))"
)


def digest(*parts: object) -> str:
    return sha256(ascii(parts).encode()).hexdigest()[:16]


def for_input(words: Translator, field: FieldView, value: object) -> str:
    """A stored or suggested value, as its control holds it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        each: FieldView = {
            **field,
            "type": "number" if field["unit"] else field.get("each", "text"),
        }
        return "; ".join(for_input(words, each, item) for item in value)
    return str(value) if field["type"] == "choice" else values.entered(words, field, value)


@dataclass(frozen=True)
class Show:
    words: Translator
    now: datetime

    def step(self, method: str, step: str) -> str:
        return values.step_name(self.words, method, step)

    def method(self, method: str) -> str:
        return values.method_name(self.words, method)

    def state(self, test: Summary) -> str:
        return values.capital(values.state_name(self.words, test))

    def phase(self, method: str, phase: str) -> str:
        return values.capital(values.phase_name(self.words, method, phase))

    def figure_name(self, key: str) -> str:
        return values.figure_name(self.words, key)

    def figure(self, value: object) -> str:
        return values.figure(self.words, value)

    def figures(
        self, found: Mapping[str, object], but: Sequence[str] = ()
    ) -> Iterator[tuple[str, str, str]]:
        """Each with its key and its name."""
        for key, value in found.items():
            name = self.figure_name(key)
            if isinstance(value, Mapping):
                yield from ((f"{key}.{k}", f"{name}: {n}", v) for k, n, v in self.figures(value))
            elif value is not None and key not in but:
                yield key, name, self.figure(value)

    def value(self, field: FieldView, value: object) -> str:
        """With its unit."""
        plain = isinstance(value, list) and not field["unit"]
        text = (for_input if plain else values.entered)(self.words, field, value)
        return f"{text}\u00a0{field['unit']}" if field["unit"] and value is not None else text

    def amounts(self, text: str) -> Markup:
        """An instruction with its amounts in bold."""
        parts = enumerate(_AMOUNT.split(text))
        return Markup().join(Markup("<b>{}</b>").format(t) if n % 2 else t for n, t in parts)

    def subject(self, prompt: PromptView) -> str:
        return values.subject(self.words, prompt)

    def subject_of(self, subject: Mapping[str, object], fields: Sequence[FieldView]) -> str:
        """Of a row, whose prompt may be gone."""
        known = {each["name"] for each in fields}
        own = {name: value for name, value in subject.items() if name in known and value != "0"}
        return self.subject(cast(PromptView, {"subject": own, "fields": fields}))

    def subjects(self, prompts: Sequence[PromptView]) -> str:
        """Such as "tin 7, 8, 9"."""
        first, *others = prompts
        alike = len(first["subject"]) == 1 and all(self.subject(each) for each in prompts)
        rest = [str(v) for each in others for v in each["subject"].values()] if alike else []
        return ", ".join([self.subject(first), *rest])

    def moment(self, iso: str) -> str:
        return values.moment(self.words, iso)

    def time(self, iso: str, case: str = "on") -> str:
        """The day is left out if it is today. After "from" or "until", `case` is "since"."""
        then = datetime.fromisoformat(iso).astimezone(self.words.zone)
        days = (then.date() - self.now.astimezone(self.words.zone).date()).days
        if name := {-1: "yesterday", 1: "tomorrow"}.get(days):
            return self.words(f"today.{case}-{name}", time=f"{then:%H:%M}")
        return self.moment(iso) if days else f"{then:%H:%M}"

    def countdown(self, iso: str, ahead: str) -> str:
        span = datetime.fromisoformat(iso) - self.now
        return self.words(ahead if span.total_seconds() > 0 else "shell.ago", span=span)
