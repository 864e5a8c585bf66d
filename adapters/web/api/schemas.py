"""The JSON Schemas of answers, and of each step's fields. An answer may gain keys."""

import json
import re
from typing import Any

from pydantic import TypeAdapter
from typing_extensions import TypedDict

from ....domain.core import fields as kinds
from ....domain.core.forms import Form
from ....domain.core.objections import RefusalKind
from ....domain.equipment.card import CardFields
from ....projections.models import history, instruments, laboratory, orders, tests, working
from ....projections.translator import Translator
from ....workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from ....workflows.settings import AllSettings

Schema = dict[str, Any]
TEXT: Schema = {"type": "string"}
WHOLE: Schema = {"type": "integer"}
FLAG: Schema = {"type": "boolean"}
TIME: Schema = {"type": "string", "format": "date-time"}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _many(each: Schema) -> Schema:
    return {"type": "array", "items": each}


class ErrorView(TypedDict):
    kind: RefusalKind
    message: str
    clause: str | None
    field: str | None
    line: int | None
    code: str


class ErrorAnswer(TypedDict):
    error: ErrorView


class Health(TypedDict):
    ok: bool
    store: str
    timers: str


ANSWERS: dict[str, type] = {
    "Test": tests.Status,
    "Summary": tests.Summary,
    "Prompt": tests.PromptView,
    "Field": tests.FieldView,
    "Finding": tests.FindingView,
    "Findings": tests.FindingList,
    "Page": tests.SummaryPage,
    "Worklist": laboratory.WorklistView,
    "Oven": laboratory.OvenView,
    "Dials": laboratory.DialsView,
    "Imported": tests.ImportReport,
    "History": history.History,
    "Replay": history.Replay,
    "Chain": history.ChainFile,
    "Explanation": working.Explanation,
    "Order": orders.OrderView,
    "Orders": orders.OrderList,
    "Tests": orders.StatusList,
    "Densities": orders.DensityList,
    "Week": orders.WeekView,
    "Reading": instruments.ReadingView,
    "Check": tests.DensityCheck,
    "Comparison": tests.Comparison,
    "Peaks": tests.PeakList,
    "Methods": tests.MethodList,
    "Instrument": laboratory.CardView,
    "Register": laboratory.CardList,
    "Affected": laboratory.AffectedList,
    "Settings": laboratory.SettingsView,
    "Verdict": history.VerdictView,
    "StoreHistory": history.StoreHistory,
    "Feed": history.Feed,
    "User": laboratory.UserView,
    "Health": Health,
    "Error": ErrorAnswer,
}
"""The read models, under the names by which clients know them."""


def answers() -> dict[str, Schema]:
    adapters: list[Any] = [(name, "validation", TypeAdapter(m)) for name, m in ANSWERS.items()]
    _, whole = TypeAdapter.json_schemas(adapters, ref_template=ref("{model}")["$ref"])
    text = json.dumps(whole["$defs"])
    for name, model in ANSWERS.items():
        text = re.sub(rf'(?<=[/"]){model.__name__}(?=")', name, text)
    return dict(json.loads(text))


def forms(words: Translator) -> dict[str, Schema]:
    """A step's schema is named as `method.step`."""
    described = {
        "CardFields": _form(CardFields, words),
        "SettingsFields": _form(AllSettings, words),
    }
    for method in map(method_named, (*MODULES, *CALIBRATIONS)):
        for step in (method.start, *method.steps):
            filled = {name for names in step.fills.values() for name in names}
            needed = [n for n, f in step.fields().items() if f.required and n not in filled]
            described[f"{method.name}.{step.name}"] = _form(step, words, step.name, method.name) | {
                "title": words.step_name(step.name, method.name),
                "required": needed,
            }
    return described


def _form(
    form: type[Form], words: Translator, step: str | None = None, method: str | None = None
) -> Schema:
    properties = {
        name: _value(field.kind, words) | {"title": words.label(name, step, method)}
        for name, field in form.fields().items()
    }
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _value(kind: kinds.Kind, words: Translator) -> Schema:
    match kind:
        case kinds.Number():
            limits = {"minimum": float(kind.least or 0), "maximum": float(kind.most)}
            unit = words.unit(kind.unit)
            return {"type": ["number", "string"], **limits, "description": unit}
        case kinds.Count():
            return WHOLE | {"minimum": kind.least, "maximum": kind.most}
        case kinds.YesNo():
            return FLAG
        case kinds.Choice():
            return TEXT | {"enum": list(kind.options)}
        case kinds.Several():
            return _many(_value(kind.each, words)) | {
                "minItems": kind.fewest,
                "maxItems": kind.most,
            }
        case kinds.Text():
            return TEXT | {"maxLength": kind.longest}
        case kinds.Day():
            return TEXT | {"format": "date"}
        case kinds.Moment():
            return TIME
    return TEXT | {"description": kind.name}
