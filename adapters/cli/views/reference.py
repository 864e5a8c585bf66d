"""The methods, with their steps and fields."""

from collections.abc import Iterator, Sequence

from ....projections.models.tests import FieldView, MethodList, MethodView, StepView
from ....projections.reference import list_methods
from ....projections.translator import Translator
from ...i18n import values
from ..terminal import Terminal


def named(terminal: Terminal) -> tuple[str, ...]:
    methods = list_methods(terminal.words)["methods"]
    return tuple(f"{each['method']} ({each['standard']})" for each in methods)


def overview(terminal: Terminal, document: MethodList) -> None:
    screen, methods = terminal.screen, document["methods"]
    screen.pairs([(each["method"], _name(each)) for each in methods], indent=0, style="bold")
    screen.gap()
    screen.line((terminal.words("cli.see-method"), "dim"))
    screen.command(terminal.command("methods", methods[0]["method"]))


def show(terminal: Terminal, document: MethodList) -> None:
    screen, words = terminal.screen, terminal.words
    for method in document["methods"]:
        screen.heading(f"{method['method']}: {_name(method)}")
        screen.line((words("cli.starred"), "dim"))
        start: StepView = {"step": "start", "name": "", "fields": method["start"]}
        for step in (start, *method["steps"]):
            name = values.step_name(words, method["method"], step["step"])
            screen.heading(f"{step['step']}: {name}")
            screen.pairs(_described(words, step["fields"]), style="cyan")


def reminder(terminal: Terminal, method: str, step: str) -> Iterator[str]:
    fields = list(terminal.fields_of(method, step).values())
    for name, about in _described(terminal.words, [each for each in fields if each["required"]]):
        yield f"  {name.rstrip('*')}: {about}"
    if optional := tuple(each["name"] for each in fields if not each["required"]):
        yield terminal.words("cli.optional-fields", names=optional)


def _name(method: MethodView) -> str:
    return f"{values.capital(method['name'])}, {method['standard']}"


def _described(words: Translator, fields: Sequence[FieldView]) -> list[tuple[str, str]]:
    return [(each["name"] + "*" * each["required"], _about(words, each)) for each in fields]


def _about(words: Translator, field: FieldView) -> str:
    choices = ", ".join(f"{name} ({said})" for name, said in field.get("choices", {}).items())
    form = choices or words.first(f"typing.{field['type']}")
    return values.labelled(field) + (f": {form}" if form else "")
