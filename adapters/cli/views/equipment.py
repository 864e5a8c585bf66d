"""The register, one instrument, and the tests that it touched."""

from datetime import date

from ....projections.models.instruments import ReadingView, SurveyView
from ....projections.models.laboratory import AffectedList, CardEntryView, CardList, CardView
from ....projections.translator import Translator
from ...i18n import values
from ..escaping import BLANK
from ..terminal import Terminal

_OWN = ("name", "serial", "mass_g", "volume_cm3", "diameter_mm", "height_mm", "stamp_mpa")
_SHOWN = (
    *_OWN,
    "port",
    "protocol",
    "dial_reversed",
    "verified_until",
    "calibrated_until",
    "retired_on",
)
_UNITS = ("g", "cm3", "mm", "mpa")


def register(terminal: Terminal, found: CardList) -> None:
    words, screen = terminal.words, terminal.screen
    if not found["equipment"]:
        screen.line(words("cli.no-equipment"))
        screen.command(terminal.command("equipment", "add", BLANK, "balance"))
        return
    columns = ("id", "kind", "name", "mass_g", "verified_until", "calibrated_until")
    screen.table(
        [_label(words, name) for name in columns],
        [
            [
                (_value(words, n, each.get(n)), "strike dim" if each["retired_on"] else "")
                for n in columns
            ]
            for each in found["equipment"]
        ],
    )
    for each in found["equipment"]:
        _warnings(terminal, each)


def added(terminal: Terminal, first: CardView) -> None:
    if (refs := first["added"])[1:]:
        terminal.screen.line(terminal.words("cli.added", count=len(refs), ids=tuple(refs)))
    else:
        card(terminal, first)


def card(terminal: Terminal, instrument: CardView) -> None:
    words, screen = terminal.words, terminal.screen
    screen.heading(f"{instrument['id']} · {values.figure(words, instrument['kind'])}")
    for name in _SHOWN:
        if instrument.get(name) is not None:
            screen.line(
                f"{_label(words, name)}: {_value(words, name, instrument.get(name))}", indent=2
            )
    _warnings(terminal, instrument)
    if calibration := instrument["calibration"]:
        day = words.value(date.fromisoformat(calibration["on"]))
        source = f" ({calibration['procedure']})" if calibration["procedure"] else ""
        screen.heading(f"{_label(words, 'calibrated_on')}: {day}{source}")
        screen.table(
            [values.figure_name(words, name) for name in ("pressure_mpa", "correction_mm")],
            [[values.figure(words, number) for number in row] for row in calibration["table"]],
            right=(0, 1),
        )
    screen.heading(words("cli.card-history"))
    for entry in instrument["history"]:
        _entry(terminal, entry)


def reading(terminal: Terminal, found: ReadingView) -> None:
    words = terminal.words
    net = f" ({words('reading.is-net')})" if found["net"] else ""
    terminal.screen.line(
        (f"{words.number(found['value'])} {words.unit(found['unit'])}{net}", "bold")
    )
    terminal.screen.line((values.reading_of(words, found), "dim"))


def ports(terminal: Terminal, found: SurveyView) -> None:
    words, screen = terminal.words, terminal.screen
    if found["port"] is None:
        screen.pairs([(each["port"], each["description"]) for each in found["ports"]])
        screen.line(words("connection.try-one" if found["ports"] else "connection.no-ports"))
        screen.command(terminal.command("equipment", "ports", BLANK))
        return
    for line in found["lines"]:
        screen.unbroken((line, "dim"), indent=2)
    screen.line(values.verdict_on_a_port(words, found))
    if found["protocol"]:
        fields = {name: str(found.get(name)) for name in ("port", "protocol", "line")}
        screen.command(terminal.command("equipment", "set", BLANK, fields=fields))


def affected(terminal: Terminal, found: AffectedList) -> None:
    words, screen = terminal.words, terminal.screen
    screen.line(words("cli.affected", id=found["id"], count=len(found["tests"])))
    for test in found["tests"]:
        method, state = values.method_name(words, test["method"]), values.state_name(words, test)
        screen.heading(f"{test['id']} · {test['sample']} · {method} · {state}")
        for use in test["steps"]:
            at = values.moment(words, use["at"]) if use["at"] else words("cli.no-time")
            step = values.step_name(words, test["method"], use["step"])
            screen.line(f"{at}  {step}", lead=f"{use['version']:>4}  ")


def _entry(terminal: Terminal, entry: CardEntryView) -> None:
    words, screen = terminal.words, terminal.screen
    style = "strike dim" if entry["withdrawn"] else ""
    what = words(f"cli.card-{entry['entry']}", version=entry["withdraws"] or 0)
    at = values.moment(words, entry["recorded_at"])
    screen.line((f"{at}  {entry['by']}  {what}", style), lead=f"{entry['version']:>4}  ")
    for name, value in entry["fields"].items():
        screen.line((f"{_label(words, name)}: {_value(words, name, value)}", style), indent=6)
    if entry["reason"]:
        screen.line(words("cli.reason", reason=entry["reason"]), indent=6)


def _warnings(terminal: Terminal, instrument: CardView) -> None:
    for warning in instrument["warnings"]:
        terminal.screen.line((warning, "yellow"), indent=2, lead=("! ", "yellow"))


def _label(words: Translator, name: str) -> str:
    unit = name.rpartition("_")[2]
    label = values.capital(words.label(name, "equipment"))
    return f"{label}, {words(f'unit.{unit}')}" if unit in _UNITS else label


def _value(words: Translator, name: str, value: object) -> str:
    if value is not None and name.endswith(("_on", "_until")):
        return words.value(date.fromisoformat(str(value)))
    is_text = value is not None and name in (
        "id",
        "name",
        "serial",
        "certificate",
        "port",
        "ask",
        "pattern",
        "unstable",
    )
    return str(value) if is_text else values.figure(words, value)
