"""Reading a command line. Typer parses it, and its complaints become refusals in our words."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import takewhile
from types import MethodType
from typing import Annotated, Any

from ...domain.core.message import say
from ...domain.core.numbers import shown
from ...domain.core.objections import Refusal, refuse
from ..i18n import languages
from .escaping import BLANK
from .registry import COMMANDS, command_named

VALUED = {"--db": "FILE", "--by": "NAME", "--lang": "|".join(languages()[::-1]), "--tz": "ZONE"}
FLAGS = ("--json", "--help", "-h", "--version")
_OPTION = re.compile(r"--[^\W\d][\w-]*(=.*)?|-[A-Za-z]\S*", re.DOTALL)


@dataclass(frozen=True)
class Options:
    """What every command takes, before its name or after it."""

    db: str | None = None
    by: str | None = None
    lang: str | None = None
    tz: str | None = None
    json: bool = False


def asks_for(argv: Sequence[str], *flags: str) -> bool:
    return any(word in flags for word in takewhile("--".__ne__, argv))


def glance(argv: Sequence[str]) -> Options:
    """The language and the form of output, which even a line that does not parse is owed."""
    lang, words = None, list(takewhile("--".__ne__, argv))
    for word, following in zip(words, [*words[1:], None], strict=False):
        if word == "--lang" and following and not _OPTION.fullmatch(following):
            lang = following
        elif word.startswith("--lang="):
            lang = word.partition("=")[2]
    return Options(lang=lang, json="--json" in words)


def split(argv: Sequence[str]) -> tuple[str | None, list[str]]:
    """The command's name, and the line without it."""
    place = 0
    while place < len(argv) and argv[place].startswith("-"):
        option = argv[place].partition("=")[0]
        if option not in (*VALUED, *FLAGS):
            raise _unknown_option(option, [*VALUED, *FLAGS], "soillab")
        if argv[place] in VALUED:
            place += 1
            _value_of(option, iter(argv[place:]))
        place += 1
    before, after = list(argv[:place]), list(argv[place:])
    if after[:1] == ["help"]:
        return split([*before, "--help", *after[1:]])
    if not after:
        return None, before
    for length in (2, 1):
        if " ".join(after[:length]) in COMMANDS:
            return " ".join(after[:length]), before + after[length:]
    typed = shown(after[0])
    close = [name for name in COMMANDS if name.startswith(f"{typed} ")]
    close = close or get_close_matches(typed.lower(), COMMANDS, n=1)
    hint = say("usage.perhaps", close=tuple(close)) if close else ""
    raise refuse("usage.unknown-command", typed=typed, hint=hint)


def parser(name: str, terminal: object = None) -> Any:
    """Typer's command for a function's own parameters."""
    return _program(name, terminal or object(), lambda options: None).commands[name]


def invoke(
    name: str, argv: Sequence[str], terminal: object, adopt: Callable[[Options], None]
) -> int:
    """Gives the common options to `adopt`, then runs the command. Returns its exit code."""
    import typer

    program, whole = _program(name, terminal, adopt), f"soillab {name}"
    try:
        return program.invoke(program.make_context("soillab", _in_order(program, name, argv))) or 0
    except typer.BadParameter as error:
        # Every value arrives as text, so only a missing one can be at fault.
        missing: Any = error.param
        spelt = missing.opts[0] if is_option(missing) else missing.metavar
        usage = synopsis(name, program.commands[name])
        raise refuse("usage.missing", missing.name, name=spelt, usage=usage) from None
    except typer.TyperException as error:
        raise refuse("usage.unreadable", cause=str(error), command=whole) from None


def _program(name: str, terminal: object, adopt: Callable[[Options], None]) -> Any:
    """Only the command that was named is declared, so that no other's module is loaded."""
    import typer

    app = typer.Typer(add_completion=False, rich_markup_mode=None, add_help_option=False)

    @app.callback()
    def common(
        db: str | None = None,
        by: str | None = None,
        lang: str | None = None,
        tz: str | None = None,
        json: Annotated[bool, typer.Option("--json")] = False,
    ) -> None:
        adopt(Options(db, by, lang, tz, json))

    app.command(name, add_help_option=False)(MethodType(command_named(name), terminal))
    return typer.main.get_command(app)


def is_option(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "option")


def synopsis(name: str, command: Any) -> str:
    parts = ["soillab", name]
    for each in command.params:
        if not is_option(each):
            parts.append(each.metavar if each.required else f"[{each.metavar}]")
        elif each.required:
            parts.append(f"{each.opts[0]} {each.metavar}")
    return " ".join(parts)


def _in_order(program: Any, name: str, argv: Sequence[str]) -> list[str]:
    """Lets text such as "-5 °C outside" be an argument, and no option swallow or repeat another."""
    own, whole = program.commands[name].params, f"soillab {name}"
    known = {spelt: p for p in (*own, *program.params) if is_option(p) for spelt in p.opts}
    options: dict[bool, list[str]] = {True: [], False: []}
    arguments: list[str] = []
    seen: dict[str, str] = {}
    words = iter(argv)
    for word in words:
        spelt, equals, value = word.partition("=")
        if word == "--":
            arguments.extend(words)
        elif not _OPTION.fullmatch(word):
            arguments.append(word)
        elif spelt not in known:
            raise _unknown_option(spelt, list(known), whole)
        elif known[spelt].is_flag:
            if equals:
                raise refuse("usage.takes-no-value", name=spelt)
            options[known[spelt] in own].append(word)
        else:
            option, value = known[spelt], value if equals else _value_of(spelt, words)
            if not option.multiple and seen.setdefault(option.name, value) != value:
                raise refuse("usage.twice", option.name, name=spelt)
            if value == BLANK:
                raise refuse("usage.blank-left", option.name, name=spelt)
            options[option in own] += [spelt, value]
    places = [each.nargs for each in own if not is_option(each)]
    if -1 not in places and (extra := arguments[len(places) :]):
        raise refuse("usage.extra", typed=shown(" ".join(extra)), command=whole)
    return [*options[False], name, *options[True], "--", *arguments]


def _value_of(option: str, words: Iterator[str]) -> str:
    value = next(words, None)
    if value is None or (value.startswith("--") and _OPTION.fullmatch(value)):
        raise refuse("usage.needs-value", option.lstrip("-"), name=option)
    return value


def _unknown_option(typed: str, known: Sequence[str], command: str) -> Refusal:
    close = get_close_matches(shown(typed), known, n=1)
    hint = say("usage.perhaps", close=tuple(close)) if close else ""
    return refuse("usage.unknown-option", typed=shown(typed), hint=hint, command=command)
