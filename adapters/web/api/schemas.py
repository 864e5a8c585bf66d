"""The JSON Schemas of answers, and of each step's fields. An answer may gain keys."""

from typing import Any

from ....domain import fields as kinds
from ....domain.equipment.card import CardFields
from ....domain.forms import Form
from ....workflows.bench import AllSettings
from ....workflows.methods import CALIBRATIONS, MODULES, method_named
from ...accounts.user import Role
from ...wording import Words

Schema = dict[str, Any]
TEXT: Schema = {"type": "string"}
WHOLE: Schema = {"type": "integer"}
FLAG: Schema = {"type": "boolean"}
OBJECT: Schema = {"type": "object"}
TIME: Schema = {"type": "string", "format": "date-time"}
DECIMAL: Schema = {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"}


def ref(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _having(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _many(each: Schema) -> Schema:
    return {"type": "array", "items": each}


def _or_null(schema: Schema) -> Schema:
    return schema | {"type": [schema["type"], "null"]}


_NOTE, _NOTICES = _or_null(TEXT), _many(TEXT)
_SUMMARY = {
    "id": TEXT,
    "method": TEXT,
    "sample": TEXT,
    "site": _NOTE,
    "state": TEXT,
    "version": WHOLE,
    "finished": FLAG,
    "transcribed": FLAG,
    "started_at": _or_null(TIME),
    "start": OBJECT,
    "review": _having(status=TEXT, reports=_many(_having(number=TEXT, by=TEXT, at=TIME))),
    "next": _many(ref("Prompt")),
    "findings": _many(ref("Finding")),
}
_EVENT = _having(
    version=WHOLE,
    step=TEXT,
    at=_or_null(TIME),
    recorded_at=TIME,
    by=TEXT,
    channel=TEXT,
    signed_in=FLAG,
    late=FLAG,
    fields=OBJECT,
    hash=TEXT,
)
_PEAK = _having(
    test=_NOTE,
    max_dry_density=_or_null(DECIMAL),
    optimum_moisture_pct=_or_null(DECIMAL),
    findings=_many(OBJECT),
)
_FIELDS = _many(ref("Field"))
_METHOD = _having(
    method=TEXT, name=TEXT, start=_FIELDS, steps=_many(_having(step=TEXT, fields=_FIELDS))
)
_KIND = TEXT | {"enum": ["invalid", "out-of-standard", "conflict", "failed"]}
_STORED = _having(position=WHOLE, topic=TEXT, hash=TEXT, seal=TEXT, event=OBJECT)
ANSWERS: dict[str, Schema] = {
    "Test": _having(
        **_SUMMARY,
        points=_many(OBJECT),
        result=_or_null(OBJECT),
        read_off=_many(OBJECT),
        reconsider=_many(OBJECT),
    ),
    "Summary": _having(**_SUMMARY),
    "Prompt": _having(
        step=TEXT,
        prompt=TEXT,
        clause=_NOTE,
        fields=_FIELDS,
        suggested=OBJECT,
        not_before=_or_null(TIME),
        not_after=_or_null(TIME),
        urgency=TEXT,
    ),
    "Field": _having(name=TEXT, label=TEXT, type=TEXT, required=FLAG, unit=TEXT),
    "Finding": _having(
        clause=_NOTE,
        message=TEXT,
        fact=TEXT,
        advice=_NOTE,
        deviation=_NOTE,
        kind=TEXT,
        code=TEXT,
        suspects=_many(WHOLE),
    ),
    "Findings": _having(findings=_many(ref("Finding"))),
    "Page": _having(tests=_many(ref("Summary")), notices=_NOTICES, next_before=_NOTE),
    "Worklist": _having(tests=_many(ref("Summary")), reminders=_many(OBJECT), notices=_NOTICES),
    "Imported": _having(tests=_many(ref("Test")), notices=_NOTICES),
    "History": _having(id=TEXT, events=_many(_EVENT)),
    "Chain": _having(test=TEXT, events=_many(_having(topic=TEXT, state=TEXT, hash=TEXT))),
    "Check": _having(id=TEXT, passes=_or_null(FLAG), notices=_NOTICES),
    "Comparison": _having(tests=_many(_having(id=TEXT, result=OBJECT)), notices=_NOTICES),
    "Peaks": _having(tests=_many(_PEAK)),
    "Methods": _having(methods=_many(_METHOD)),
    "Instrument": _having(id=TEXT, kind=TEXT),
    "Register": _having(equipment=_many(ref("Instrument"))),
    "Affected": _having(id=TEXT, tests=_many(OBJECT)),
    "Settings": _having(settings=OBJECT),
    "Verdict": _having(
        ok=FLAG, events=WHOLE, seal=_NOTE, problems=_many(OBJECT), reconsider=_many(OBJECT)
    ),
    "Feed": _having(events=_many(_STORED), next_after=WHOLE, more=FLAG),
    "User": _having(name=TEXT, role=TEXT | {"enum": [role.value for role in Role]}),
    "Health": _having(ok=FLAG, store=TEXT, timers=TEXT),
    "Error": _having(
        error=_having(
            kind=_KIND, message=TEXT, clause=_NOTE, field=_NOTE, line=_or_null(WHOLE), code=TEXT
        )
    ),
}


def forms(words: Words) -> dict[str, Schema]:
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
    form: type[Form], words: Words, step: str | None = None, method: str | None = None
) -> Schema:
    properties = {
        name: _value(field.kind, words) | {"title": words.label(name, step, method)}
        for name, field in form.fields().items()
    }
    return {"type": "object", "properties": properties, "additionalProperties": False}


def _value(kind: kinds.Kind, words: Words) -> Schema:
    match kind:
        case kinds.Number():
            limits = {"minimum": float(kind.least or 0), "maximum": float(kind.most)}
            unit = words(f"unit.{kind.unit}")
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
