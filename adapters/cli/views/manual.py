"""The help. Typer's own is in English only, so this is written from its parameters."""

from typing import Any

from .. import command_line
from ..registry import GROUPS
from ..terminal import Terminal


def version(terminal: Terminal) -> None:
    found = {"version": terminal.program.program_version()}
    terminal.show(found, lambda _, found: print("soillab", found["version"]))


def show(terminal: Terminal, name: str | None) -> None:
    screen, words = terminal.screen, terminal.words
    if name is None:
        _overview(terminal)
    else:
        _command(terminal, name)
    screen.heading(words("usage.common"))
    common = [f"{option} {value}" for option, value in command_line.VALUED.items()]
    common += ["--json", "--help", *(["--version"] if name is None else [])]
    screen.pairs([(each, words(f"common.{each.split()[0][2:]}")) for each in common], style="cyan")
    if name is None:
        screen.gap()
        screen.line(words("usage.first-time"))


def _overview(terminal: Terminal) -> None:
    screen, words = terminal.screen, terminal.words
    screen.line(words("usage.product"))
    screen.heading(words("usage.usage", usage="soillab COMMAND …"))
    widest = max(len(name) for group in GROUPS.values() for name in group)
    for group, names in GROUPS.items():
        screen.heading(words(f"usage.group-{group}"))
        screen.pairs([(name.ljust(widest), words(f"help.{name}")) for name in names], style="cyan")


def _command(terminal: Terminal, name: str) -> None:
    screen, words, command = terminal.screen, terminal.words, command_line.parser(name)
    screen.heading(words("usage.usage", usage=command_line.synopsis(name, command)))
    screen.gap()
    screen.line(words(f"help.{name}"))
    screen.gap()
    rows = [
        (_spelt(each), words.first(f"about.{name}/{each.name}", f"about.{each.name}") or "")
        for each in command.params
    ]
    screen.pairs(rows, style="cyan")
    if example := words.first(f"example.{name}"):
        screen.heading(words("usage.example"))
        screen.command(example)


def _spelt(parameter: Any) -> str:
    options = ", ".join(parameter.opts) if command_line.is_option(parameter) else ""
    return f"{options} {parameter.metavar or ''}".strip()
