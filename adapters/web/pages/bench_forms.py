"""The form that an address asks for, and the same form as it comes back filled in."""

from collections.abc import Mapping, Sequence

from starlette.datastructures import FormData

from ....domain.core.instrument import key_of
from ....domain.core.objections import refuse
from ....projections.models.tests import FieldView, PromptView
from ....projections.status import form_field
from ....workflows.engine.commands import MOST_TOGETHER
from . import bench_rows
from .bench_form import CORRECT, STEP, Form, Row, step_and_test, whole
from .bench_sheet import Sheet
from .showing import for_input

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


def asked_for(sheet: Sheet, query: Mapping[str, str], *, whole_pieces: bool) -> Form | None:
    """None if the address names nothing that can be entered now."""
    if (action := query.get("action")) in actions(sheet):
        return Form(str(action), [_action_row(sheet, str(action))], sheet.version)
    target = whole(query.get(CORRECT, ""))
    if target in sheet.test.entries and sheet.workable:
        step, names = sheet.test.entries[target].step.name, query.get("field", "").split(",")
        row = _correction_row(sheet, step, target, names)
        typed = {row.control("versions"): query["versions"]} if "versions" in query else {}
        return Form(
            CORRECT, [row], sheet.version, step, target, typed=typed, first=row.control(names[0])
        )
    if (step := query.get(STEP, "")) not in sheet.allowed:
        return None
    prompt = next((p for p in sheet.prompts if p["step"] == step and _fits(p, query)), None)
    form = (
        bench_rows.prompted(sheet, prompt, whole_pieces=whole_pieces)
        if prompt
        else bench_rows.unprompted(sheet, step)
    )
    row = next(row for row in form.rows if row.prompt is prompt)
    names = [each["name"] for each in row.fields if each["ask"]]
    form.typed = {row.control(name): query[name] for name in names if name in query}
    if query.keys() - {STEP, "at"} and not form.steps[1:]:
        form.first = next((row.control(name) for name in names if name not in query), None)
    return form


def next_step(sheet: Sheet, *, whole_pieces: bool) -> Form | None:
    prompts = sheet.prompts
    return bench_rows.prompted(sheet, prompts[0], whole_pieces=whole_pieces) if prompts else None


def posted(sheet: Sheet, data: FormData) -> Form:
    """Its rows are those that were on the screen, whatever has happened to the test since."""
    action, step, target = (str(data.get(name, "")) for name in ("action", STEP, "target"))
    ids, known = dict.fromkeys(map(str, data.getlist("row"))), sheet.test.method.step_named
    steps = [step_and_test(id)[0] or step for id in ids]
    if action in _ASKS:
        rows = [_action_row(sheet, action)]
    elif action == CORRECT and (step in known or step == "start"):
        rows = [_correction_row(sheet, step, whole(target), str(data.get("asked", "")).split(","))]
    elif action == STEP and 0 < len(ids) <= MOST_TOGETHER and {step, *steps} <= known.keys():
        rows = _posted_rows(sheet, list(ids), steps)
    else:
        raise refuse("web.unreadable")
    form = Form(action, rows, 0, step, whole(target), heading=bench_rows.heading_of(sheet, rows))
    form.fill_in(data)
    return form


def _fits(prompt: PromptView, query: Mapping[str, str]) -> bool:
    subject = prompt["subject"].items()
    return all(key_of(query[name]) == key_of(str(v)) for name, v in subject if name in query)


def _posted_rows(sheet: Sheet, ids: Sequence[str], steps: Sequence[str]) -> list[Row]:
    """Each with its prompt, if the test still has it."""
    leads = (prompt for prompt in sheet.prompts if prompt["step"] == steps[0])
    forms = (bench_rows.prompted(sheet, lead, whole_pieces=True) for lead in leads)
    prompts: dict[str, PromptView | None] = {}
    while not prompts.keys() >= set(ids) and (form := next(forms, None)):
        prompts = {row.id: row.prompt for row in form.rows} | prompts
    return [
        bench_rows.row_of(sheet, step, id, prompts.get(id), "optional")
        for id, step in zip(ids, steps, strict=True)
    ]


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
        ],
        test=sheet.id,
    )


def _correction_row(sheet: Sheet, step: str, target: int, names: Sequence[str]) -> Row:
    """It asks for the fields that are named or, if none is, for all that the entry has."""
    words, show, entry = sheet.words, sheet.show, sheet.entry(target)
    values = {field["name"]: value for field, value, _ in entry["values"]} if entry else {}
    fields: list[FieldView] = [{**f, "ask": f["name"] in values} for f in sheet.fields(step)]
    if entry and entry["at"]:
        values["at"] = entry["at"]
        fields.append(_text("at", words("cli.time"), type="time", ask=not entry["values"]))
    named = any(each["name"] in names for each in fields)
    for each in fields:
        each["ask"] = each["name"] in names if named else each["ask"]
        if each["name"] in values:
            each["hint"] = words("bench.was", value=show.value(each, values[each["name"]]))
    fields += [
        {**_text("why", words("bench.reason"), required=True), "wide": True},
        _text("versions", words("bench.also-versions"), ask=False),
    ]
    offered = {f["name"]: for_input(words, f, values.get(f["name"])) for f in fields}
    return Row(fields, step=step, test=sheet.id, offered=offered)
