"""The form that an address asks for, and the same form as it comes back filled in."""

from collections.abc import Mapping, Sequence
from urllib.parse import parse_qsl

from starlette.datastructures import FormData

from ....domain.core.instrument import key_of
from ....domain.core.objections import refuse
from ....projections.models.tests import FieldView, PromptView
from ....projections.status import form_field
from ....workflows.engine.commands import MOST_TOGETHER
from .bench_form import CORRECT, STEP, Form, Row
from .bench_sheet import Sheet
from .showing import for_input

NEW_TINS = 3
"""The rows of a step that names a new tin, where the method gives no number of its own."""
_ASKS = {
    "note": ("text",),
    "remind": ("text", "after"),
    "undo": ("reason",),
    "cancel": ("reason",),
    "reopen": ("reason",),
}


def actions(sheet: Sheet) -> list[str]:
    test = sheet.test
    possible = {
        "note": True,
        "remind": not test.cancelled,
        "undo": sheet.workable and len(test.entries) > 1,
        "cancel": sheet.workable,
        "reopen": not test.open and not test.review.locked,
    }
    return [action for action in _ASKS if possible[action]]


def asked_for(sheet: Sheet, query: Mapping[str, str]) -> Form | None:
    """None if the address names nothing that can be entered now."""
    if (action := query.get("action")) in actions(sheet):
        return Form(str(action), [_action_row(sheet, str(action))], sheet.version)
    target = _whole(query.get(CORRECT, ""))
    if target in sheet.test.entries and sheet.workable:
        row = _correction_row(sheet, step := sheet.test.entries[target].step.name, target)
        first = row.control(query.get("field", ""))
        return Form(CORRECT, [row], sheet.version, step, target, first=first)
    if (step := query.get(STEP, "")) not in sheet.allowed:
        return None
    prompt = next((p for p in sheet.prompts if p["step"] == step and _fits(p, query)), None)
    form = _prompted(sheet, prompt) if prompt else _unprompted(sheet, step)
    row = next(row for row in form.rows if row.prompt is prompt)
    names = [each["name"] for each in row.fields if each["ask"]]
    form.typed = {row.control(name): query[name] for name in names if name in query}
    if len(query) > 1:
        form.first = next((row.control(name) for name in names if name not in query), None)
    return form


def next_step(sheet: Sheet) -> Form | None:
    return _prompted(sheet, sheet.prompts[0]) if sheet.prompts else None


def posted(sheet: Sheet, data: FormData) -> Form:
    """Its rows are those that were on the screen, whatever has happened to the test since."""
    typed = {name: value for name, value in data.items() if isinstance(value, str)}
    action, step, key = (typed.get(name, "") for name in ("action", STEP, "key"))
    ids = [str(each) for each in data.getlist("row")]
    target, known = _whole(typed.get("target", "")), sheet.test.method.step_named
    if action in _ASKS:
        rows = [_action_row(sheet, action)]
    elif action == CORRECT and (step in known or step == "start"):
        rows = [_correction_row(sheet, step, target)]
    elif action == STEP and step in known and 0 < len(ids) <= MOST_TOGETHER:
        rows = [_posted_row(sheet, step, each) for each in dict.fromkeys(ids)]
    else:
        raise refuse("web.unreadable")
    if not (key.isascii() and key.isalnum() and len(key) <= 64):
        raise refuse("web.unreadable")
    for row in rows:
        names = [each["name"] for each in row.fields]
        row.offered = {name: typed.get(row.control(f"{name}:offered"), "") for name in names}
        typed = dict.fromkeys(map(row.control, names), "") | typed
    seen = _whole(typed.get("seen", ""))
    return Form(action, rows, seen, step, target, key, typed, heading=_heading(sheet, rows))


def _whole(text: str) -> int:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else 0


def _fits(prompt: PromptView, query: Mapping[str, str]) -> bool:
    subject = prompt["subject"].items()
    return all(key_of(query[name]) == key_of(str(v)) for name, v in subject if name in query)


def _prompted(sheet: Sheet, prompt: PromptView) -> Form:
    step, subject = prompt["step"], prompt["subject"]
    rows = [_row(sheet, step, each["subject"], 0, each) for each in _fellows(sheet, prompt)]
    if any(each["name"] == "tin" and each["required"] for each in rows[0].fields):
        taken = [e.step.as_typed() for e in sheet.test.entries.values() if e.step.name == step]
        done = sum(subject.items() <= each.items() for each in taken)
        wanted = getattr(sheet.test.workflow.state, "tins_in_point", NEW_TINS)
        numbers = range(done, max(wanted, done + 1))
        rows = [_row(sheet, step, subject, number, prompt) for number in numbers]
    return Form(STEP, rows, sheet.version, step, heading=_heading(sheet, rows))


def _fellows(sheet: Sheet, prompt: PromptView) -> Sequence[PromptView]:
    """The prompts that share its form: its batch, or the tins that are as ready as it is."""
    for each in sheet.summary["next"]:
        if prompt in each.get("batch", ()):
            return list(each["batch"])
    if "tin" not in prompt["subject"]:
        return [prompt]
    waits = prompt["urgency"] == "waiting"
    alike = [each for each in sheet.prompts if each["step"] == prompt["step"]]
    return [each for each in alike if (each["urgency"] == "waiting") == waits][:MOST_TOGETHER]


def _heading(sheet: Sheet, rows: Sequence[Row]) -> PromptView | None:
    prompts = [row.prompt for row in rows if row.prompt]
    batches = (each for each in sheet.summary["next"] if each.get("batch") == prompts)
    return next(batches, prompts[0] if prompts else None)


def _unprompted(sheet: Sheet, step: str) -> Form:
    return Form(STEP, [_row(sheet, step, {}, 0, None)], sheet.version, step)


def _row(
    sheet: Sheet, step: str, subject: Mapping[str, object], number: int, prompt: PromptView | None
) -> Row:
    """With no prompt to say what matters, every field is asked for."""
    described: list[FieldView] = (
        prompt["fields"] if prompt else [{**f, "ask": True} for f in sheet.fields(step)]
    )
    fields = [each for each in described if each["name"] not in (*subject, "equipment")]
    suggested = prompt["suggested"] if prompt else {}
    offered = {f["name"]: for_input(sheet.words, f, suggested.get(f["name"])) for f in fields}
    return Row(fields, subject, number, prompt, offered)


def _posted_row(sheet: Sheet, step: str, id: str) -> Row:
    number, _, query = id.partition("&")
    subject = dict(parse_qsl(query))
    for prompt in sheet.prompts:
        if prompt["step"] == step and subject == {n: str(v) for n, v in prompt["subject"].items()}:
            return _row(sheet, step, subject, _whole(number), prompt)
    return _row(sheet, step, subject, _whole(number), None)


def _text(
    name: str, label: str, *, ask: bool = True, required: bool = False, type: str = "text"
) -> FieldView:
    return {**form_field(name, label, type), "ask": ask, "required": required}


def _action_row(sheet: Sheet, action: str) -> Row:
    words = sheet.words
    return Row(
        [
            {
                **_text(name, words(f"bench.{name}"), required=True),
                "wide": name != "after",
                "hint": words("bench.after-hint") if name == "after" else "",
            }
            for name in _ASKS[action]
        ]
    )


def _correction_row(sheet: Sheet, step: str, target: int) -> Row:
    words, show, entry = sheet.words, sheet.show, sheet.entry(target)
    values = {field["name"]: value for field, value, _ in entry["values"]} if entry else {}
    fields: list[FieldView] = [{**f, "ask": f["name"] in values} for f in sheet.fields(step)]
    if entry and entry["at"]:
        values["at"] = entry["at"]
        fields.append(_text("at", words("cli.time"), type="time", ask=not entry["values"]))
    for each in fields:
        if each["name"] in values:
            each["hint"] = words("bench.was", value=show.value(each, values[each["name"]]))
    fields += [
        {**_text("why", words("bench.reason"), required=True), "wide": True},
        _text("versions", words("bench.also-versions"), ask=False),
    ]
    return Row(
        fields, offered={f["name"]: for_input(words, f, values.get(f["name"])) for f in fields}
    )
