"""Names, numbers and times, in the reader's language."""

import re
from collections.abc import Iterator
from datetime import date, datetime

from ...projections.reader import Document
from . import Words, catalogue

NOTHING = "—"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def step_name(words: Words, method: str, step: str) -> str:
    return capital(words.step_name(step, method))


def state_name(words: Words, test: Document) -> str:
    state: str = test["state"]
    name = words.first(f"state.{test['method']}/{state}", f"state.{state}") or state
    review = test.get("review", {}).get("status", "draft")
    return name if review == "draft" else f"{name}, {words(f'choice.{review}')}"


def method_name(words: Words, method: str) -> str:
    return capital(words.first(f"method.{method}") or method)


def figure_name(words: Words, key: str) -> str:
    return capital(words.first(f"figure.{key}") or words.label(key))


def figure(words: Words, value: object) -> str:
    match value:
        case None:
            return NOTHING
        case bool():
            return words("cli.yes" if value else "cli.no")
        case list():
            return "; ".join(figure(words, each) for each in value) or NOTHING
        case str() if re.fullmatch(r"-?[0-9]+\.[0-9]+", value):
            return words.number(value)
    return words.first(f"choice.{value}") or str(value)


def clause(words: Words, number: str | None) -> str:
    return f" ({words('cli.clause', clause=number)})" if number else ""


def labelled(field: Document) -> str:
    return capital(", ".join(filter(None, (field["label"], field["unit"]))))


def entered(words: Words, field: Document | None, value: object) -> str:
    """A stored value. A sample named 1.5 is not a number, so the field's type decides."""
    kind = field["type"] if field else "text"
    if value is None:
        return NOTHING
    if kind == "time":
        return moment(words, str(value))
    if kind == "date":
        return words.value(date.fromisoformat(str(value)))
    return str(value) if kind == "text" else figure(words, value)


def as_typed(value: object) -> str:
    """A value of a document, as it would be typed on a command line."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ";".join(map(as_typed, value)) if isinstance(value, list) else str(value)


def moment(words: Words, iso: str) -> str:
    return words.value(datetime.fromisoformat(iso))


def singly(prompts: list[Document]) -> Iterator[Document]:
    for prompt in prompts:
        yield from prompt.get("batch") or [prompt]


def subject(words: Words, prompt: Document) -> str:
    """Which tin or portion a prompt is about, by the wording `term.<field>` if there is one."""
    labels = {field["name"]: field["label"] for field in prompt["fields"]}
    return ", ".join(
        words(f"term.{name}", **{name: as_typed(value)})
        if re.findall("{(.*?)}", catalogue().get(f"term.{name}", [""])[0]) == [name]
        else f"{(words.first(f'figure.{name}') or labels[name]).lower()} {as_typed(value)}"
        for name, value in prompt["subject"].items()
        if value != 0  # Things are numbered from 1, so 0 names none of them.
    )
