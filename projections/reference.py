"""What each method takes, from the steps' own declarations."""

from collections.abc import Iterable
from typing import Any

from ..domain.forms import Form
from ..domain.message import say
from ..workflows.method import Method
from ..workflows.methods import MODULES, method_named
from .reader import Document, Reader
from .status import field


def methods(reader: Reader, names: Iterable[str] = MODULES) -> Document:
    return {"methods": [_method(method_named(name), reader) for name in names]}


def fields(
    form: type[Form], reader: Reader, step: str | None = None, method: str | None = None
) -> list[Document]:
    return [field(f, reader.label(name, step, method), reader) for name, f in form.fields().items()]


def _method(method: Method[Any], reader: Reader) -> Document:
    return {
        "method": method.name,
        "name": reader.render(say(f"method.{method.name}")),
        "standard": reader.render(say(f"source.{method.standard}")),
        "start": fields(method.start, reader, "start", method.name),
        "steps": [
            {
                "step": step.name,
                "name": reader.step_name(step.name, method.name),
                "fields": fields(step, reader, step.name, method.name),
            }
            for step in method.steps
        ],
    }
