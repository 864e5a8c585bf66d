"""Reading a command line. Typer parses it, and its complaints become refusals in our words."""

import inspect
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import takewhile
from typing import Any

from ...domain.message import say
from ...domain.numbers import shown
from ...domain.objections import Refused, refuse
from .escaping import BLANK
from .registry import COMMANDS, command_named

VALUED = {"--db": "FILE", "--by": "NAME", "--lang": "ru|en", "--tz": "ZONE"}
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


def parser(name: str) -> Any:
    """Typer's command for a function's own parameters and the common options."""
    import typer

    def collect(**values: object) -> dict[str, object]:
        return values

    parameters = list(inspect.signature(command_named(name)).parameters.values())[1:]
    for option, metavar in {**VALUED, "--json": None}.items():
        default = typer.Option(None if metavar else False, option, metavar=metavar)
        kind, annotation = inspect.Parameter.KEYWORD_ONLY, str | None if metavar else bool
        parameters += [inspect.Parameter(option[2:], kind, default=default, annotation=annotation)]
    collect.__dict__["__signature__"] = inspect.Signature(parameters)
    collect.__annotations__ = {each.name: each.annotation for each in parameters}
    app = typer.Typer(add_completion=False, rich_markup_mode=None)
    app.command(name, add_help_option=False, context_settings={"allow_extra_args": True})(collect)
    return typer.main.get_command(app)


def parse(name: str, argv: Sequence[str]) -> tuple[Options, dict[str, Any]]:
    from typer._click.exceptions import MissingParameter, UsageError

    command, whole = parser(name), f"soillab {name}"
    try:
        context = command.make_context(name, _options_first(command, argv, whole))
        if context.args:
            raise refuse("usage.extra", typed=shown(" ".join(context.args)), command=whole)
        values = command.invoke(context)
    except MissingParameter as error:
        missing: Any = error.param
        spelt = missing.opts[0] if is_option(missing) else missing.metavar
        usage = synopsis(name, command)
        raise refuse("usage.missing", missing.name, name=spelt, usage=usage) from None
    except UsageError as error:
        raise refuse("usage.unreadable", cause=error.format_message(), command=whole) from None
    options = Options(**{option[2:]: values.pop(option[2:]) for option in (*VALUED, "--json")})
    return options, values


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


def _options_first(command: Any, argv: Sequence[str], whole: str) -> list[str]:
    """Lets text such as "-5 °C outside" be an argument, and no option swallow or repeat another."""
    known = {spelt: each for each in command.params if is_option(each) for spelt in each.opts}
    options: list[str] = []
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
            options.append(word)
        else:
            option, value = known[spelt], value if equals else _value_of(spelt, words)
            if not option.multiple and seen.setdefault(option.name, value) != value:
                raise refuse("usage.twice", option.name, name=spelt)
            if value == BLANK:
                raise refuse("usage.blank-left", option.name, name=spelt)
            options += [spelt, value]
    return [*options, "--", *arguments]


def _value_of(option: str, words: Iterator[str]) -> str:
    value = next(words, None)
    if value is None or (value.startswith("--") and _OPTION.fullmatch(value)):
        raise refuse("usage.needs-value", option.lstrip("-"), name=option)
    return value


def _unknown_option(typed: str, known: Sequence[str], command: str) -> Refused:
    close = get_close_matches(shown(typed), known, n=1)
    hint = say("usage.perhaps", close=tuple(close)) if close else ""
    return refuse("usage.unknown-option", typed=shown(typed), hint=hint, command=command)
