"""What each method takes, from the steps' own declarations."""

from collections.abc import Iterable

from ..domain.core.forms import Form
from ..domain.core.message import say
from ..workflows.engine.registry import MODULES, method_named
from .models.tests import FieldView, MethodList, MethodView
from .status import field
from .translator import Translator


def list_methods(words: Translator, names: Iterable[str] = MODULES) -> MethodList:
    return {"methods": [method_view(name, words) for name in names]}


def fields(
    form: type[Form], words: Translator, step: str | None = None, method: str | None = None
) -> list[FieldView]:
    return [field(f, words.label(name, step, method), words) for name, f in form.fields().items()]


def method_view(name: str, words: Translator) -> MethodView:
    method = method_named(name)
    return {
        "method": method.name,
        "name": words.render(say(f"method.{method.name}")),
        "standard": words.render(say(f"source.{method.standard}")),
        "start": fields(method.start, words, "start", method.name),
        "steps": [
            {
                "step": step.name,
                "name": words.step_name(step.name, method.name),
                "fields": fields(step, words, step.name, method.name),
            }
            for step in method.steps
        ],
    }
