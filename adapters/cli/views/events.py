"""What one event holds."""

from collections.abc import Iterator

from ....projections.models.history import EventView
from ....projections.status import form_field
from ...i18n import values
from ..terminal import Terminal

_MOMENT = form_field("at", "", "time")


def details(
    terminal: Terminal, method: str, event: EventView, indent: int, style: str = ""
) -> None:
    words, screen = terminal.words, terminal.screen
    for label, name, value in _rows(terminal, method, event):
        screen.line((label, style), (f" ({name})", "dim"), (f": {value}", style), indent=indent)
    for line in _remarks(terminal, event):
        screen.line((line, style), indent=indent)
    for name, reading in event.get("readings", {}).items():
        screen.line((f"{name}: {values.reading_of(words, reading)}", "dim"), indent=indent)
    if event["deviation"]:
        screen.line((words("cli.deviation", reason=event["deviation"]), "yellow"), indent=indent)


def _rows(terminal: Terminal, method: str, event: EventView) -> Iterator[tuple[str, str, str]]:
    words = terminal.words
    for change in event.get("changes", ()):
        name = change["field"]
        field = terminal.fields_of(method, change["step"]).get(name)
        before, after = (
            values.entered(words, field or _MOMENT, change[side]) for side in ("before", "after")
        )
        label = values.labelled(field) if field else words("cli.time")
        place = values.capital(words("cli.version", version=change["version"]))
        yield f"{place}. {label}", name, f"{before} → {after}"
    fields = terminal.fields_of(method, event["step"])
    for name, value in event["fields"].items():
        if field := fields.get(name):
            yield values.labelled(field), name, values.entered(words, field, value)


def _remarks(terminal: Terminal, event: EventView) -> Iterator[str]:
    words, fields = terminal.words, event["fields"]
    if event["step"] == "remind":
        yield words("cli.rings", at=values.moment(words, fields["due"]))
    if event["step"] in ("note", "remind"):
        yield fields["text"]
    if withdrawn := event.get("withdraws"):
        yield words("cli.withdraws", version=withdrawn)
    if event["step"] == "approve":
        yield f"{values.capital(words.label('number'))}: {fields['number']}"
    if event["reason"] and event["step"] not in ("discard", "read-off"):
        yield words("cli.reason", reason=event["reason"])
