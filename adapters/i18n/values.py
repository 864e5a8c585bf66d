"""Names, numbers and times, in the reader's language."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, datetime
from typing import cast

from ...projections.models.instruments import ReadingView, SurveyView
from ...projections.models.laboratory import AffectedTest
from ...projections.models.orders import DensityView, DeskView, DeviceView, OrderHeading, Outlook
from ...projections.models.tests import FieldView, PromptView, Summary
from ...projections.models.working import WorkingView
from ...projections.translator import Translator

NOTHING = "—"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def step_name(words: Translator, method: str, step: str) -> str:
    return capital(words.step_name(step, method))


def phase_name(words: Translator, method: str, phase: str) -> str:
    return words.first(f"state.{method}/{phase}", f"state.{phase}") or phase


def state_name(words: Translator, test: Summary | AffectedTest | DeskView) -> str:
    name = phase_name(words, test["method"], test["state"])
    review = cast(Summary, test)["review"]["status"] if "review" in test else "draft"
    return name if review == "draft" else f"{name}, {words(f'choice.{review}')}"


def method_name(words: Translator, method: str) -> str:
    return capital(words.first(f"method.{method}") or method)


def figure_name(words: Translator, key: str) -> str:
    return capital(words.first(f"figure.{key}") or words.label(key))


def figure(words: Translator, value: object) -> str:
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


def clause(words: Translator, number: str | None) -> str:
    return f" ({words('cli.clause', clause=number)})" if number else ""


def labelled(field: FieldView) -> str:
    return capital(", ".join(filter(None, (field["label"], field["unit"]))))


def entered(words: Translator, field: FieldView | None, value: object) -> str:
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


def moment(words: Translator, iso: str) -> str:
    return words.value(datetime.fromisoformat(iso))


def singly(prompts: list[PromptView]) -> Iterator[PromptView]:
    for prompt in prompts:
        yield from prompt.get("batch") or [prompt]


def subject(words: Translator, prompt: PromptView) -> str:
    """Which tin or portion a prompt is about, by the wording `term.<field>` if there is one."""
    labels = {field["name"]: field["label"] for field in prompt["fields"]}
    return ", ".join(
        words(f"term.{name}", **{name: as_typed(value)})
        if _is_a_term(words, name)
        else f"{(words.first(f'figure.{name}') or labels[name]).lower()} {as_typed(value)}"
        for name, value in prompt["subject"].items()
        if value != 0  # Things are numbered from 1, so 0 names none of them.
    )


def _is_a_term(words: Translator, name: str) -> bool:
    with suppress(KeyError):
        return re.findall("{(.*?)}", words.template(f"term.{name}")) == [name]
    return False


def verdict_on_a_port(words: Translator, found: SurveyView) -> str:
    if not found["protocol"]:
        return words("connection.not-known" if found["lines"] else "connection.nothing-came")
    said = words(
        "connection.looks-like", protocol=figure(words, found["protocol"]), line=found["line"] or ""
    )
    if found["value"] is None:
        return said
    amount = f"{words.number(found['value'])} {words.unit(found['unit'] or 'g')}"
    return f"{said} {words('connection.shows', amount=amount)}"


def reading_of(words: Translator, reading: ReadingView) -> str:
    return words(
        "reading.of",
        id=reading["instrument"],
        raw=reading["raw"].strip(),
        at=moment(words, reading["at"]),
    )


def entry_lines(words: Translator, method: str, leaf: WorkingView) -> Iterator[str]:
    """Who entered a value, when and with what; then its corrections."""
    facts = [
        capital(words("bench.number", version=leaf["version"])),
        step_name(words, method, leaf["step"]).lower(),
        leaf["by"],
        moment(words, leaf["at"]) if leaf["at"] else "",
        *leaf["instruments"],
        words("working.from-register")
        if leaf["from_register"]
        else reading_of(words, leaf["reading"])
        if leaf["reading"]
        else words("reading.typed"),
    ]
    yield " · ".join(filter(None, facts))
    for each in leaf["corrections"]:
        sides = {side: figure(words, each.get(side)) for side in ("before", "after")}
        who = {"by": each["by"], "at": moment(words, each["at"]), "reason": each["reason"] or ""}
        yield words("working.corrected", version=each["version"], **who, **sides)


def day(words: Translator, iso: str | None) -> str:
    return words.value(date.fromisoformat(iso[:10])) if iso else NOTHING


def order_state(words: Translator, order: OrderHeading) -> str:
    in_part = order["status"] == "approved" and not order["answered"]
    return words(f"order.state-{'in-part' if in_part else order['status']}")


def order_facts(words: Translator, order: OrderHeading, outlook: Outlook) -> Iterator[str]:
    yield order_state(words, order)
    if outlook["wanted"]:
        yield words("order.progress", finished=outlook["finished"], wanted=outlook["wanted"])
    if order["due"]:
        yield words("order.due-on", day=day(words, order["due"]))
    if outlook["ends"]:
        yield words("order.ends", day=day(words, outlook["ends"]))
    if outlook["late"]:
        yield words("order.late")


def sample_facts(words: Translator, fields: Mapping[str, object]) -> str:
    from ...projections.orders.views import sample_values

    return capital(sample_values(fields, words))


def coefficient(words: Translator, density: DensityView) -> str:
    """With its working."""
    names = ("dry_density", "max_dry_density", "compaction_coefficient", "required")
    figures = {name: figure(words, density.get(name)) for name in names}
    return words("density.against" if density["required"] else "density.worked", **figures)


def taken(words: Translator, device: DeviceView) -> str:
    if device["test"] is None:
        return words("week.free")
    return words("week.taken", test=device["test"], day=day(words, device["until"]))


def how_read(words: Translator, notices: int) -> str:
    return words("upload.read-with", count=notices) if notices else words("upload.read")
