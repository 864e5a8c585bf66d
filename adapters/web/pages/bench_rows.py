"""The rows of a form of steps: for what a test asks now, or blank for a device to keep."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ....projections.models.tests import FieldView, PromptView
from ....workflows.engine.commands import MOST_TOGETHER
from .bench_form import STEP, Form, Role, Row, row_id
from .bench_sheet import Sheet
from .showing import for_input

NEW_TINS = 3
"""The rows of a step that names a new tin, where the method gives no number of its own."""
BLANK_WEIGHINGS = 6
_KNOWN_FROM_THE_LEAD = ("portion", "point")


def row_of(sheet: Sheet, step: str, id: str, prompt: PromptView | None, role: Role) -> Row:
    """With no prompt to say what matters, every field is asked for."""
    described: list[FieldView] = (
        prompt["fields"] if prompt else [{**f, "ask": True} for f in sheet.fields(step)]
    )
    row = Row([], id, step, sheet.id, prompt, role)
    row.fields = [each for each in described if each["name"] not in (*row.subject, "equipment")]
    suggested = prompt["suggested"] if prompt else {}
    row.offered = {
        f["name"]: for_input(sheet.words, f, suggested.get(f["name"])) for f in row.fields
    }
    return row


def prompted(sheet: Sheet, lead: PromptView, *, whole_pieces: bool) -> Form:
    """The prompt's step with its fellows or, in one piece of work, with the steps that follow."""
    fellows = _fellows(sheet, lead)
    rows = [row for each in fellows for row in _rows(sheet, each, 0)]
    for row in rows if rows[1:] else ():
        row.role = "optional"
    for prompt in sheet.following(lead) if whole_pieces and not rows[1:] else ():
        own = _rows(sheet, prompt, sum(row.step == prompt["step"] for row in rows))
        for row in own if prompt["urgency"] == "optional" else ():
            row.role = "ticked" if row.needs_no_typing else "optional"
        rows += own
    return Form(STEP, rows, sheet.version, lead["step"], heading=heading_of(sheet, rows))


def unprompted(sheet: Sheet, step: str) -> Form:
    return Form(
        STEP, [row_of(sheet, step, row_id(0, step, {}), None, "implied")], sheet.version, step
    )


def heading_of(sheet: Sheet, rows: Sequence[Row]) -> PromptView | None:
    prompts = [row.prompt for row in rows if row.prompt]
    batches = (each for each in sheet.summary["next"] if each.get("batch") == prompts)
    return next(batches, prompts[0] if prompts else None)


def blank_forms(sheet: Sheet) -> Iterator[Form]:
    """For any step that may come while the server cannot say which."""
    method = sheet.test.method
    for piece in method.pieces(sheet.test.workflow.state):
        rows: list[Row] = []
        for step in piece:
            rows += _blank_rows(sheet, step.name, sum(row.step == step.name for row in rows))
        for row in rows:
            row.fields = [_in_a_piece(each) for each in row.fields]
        yield Form(STEP, rows, sheet.version, piece[0].name)
    for name in sheet.live_steps:
        yield Form(STEP, _blank_rows(sheet, name, 0), sheet.version, name)


def _in_a_piece(described: FieldView) -> FieldView:
    asked = described["name"] not in _KNOWN_FROM_THE_LEAD and described["type"] != "time"
    return {**described, "ask": asked}


def _blank_rows(sheet: Sheet, step: str, first: int) -> list[Row]:
    blank, model = row_of(sheet, step, "", None, "implied"), sheet.test.method.step_named[step]
    count = 1
    if _takes_a_tin(blank.fields):
        count = BLANK_WEIGHINGS if model.station else _tins_in_point(sheet)
    elif model.station:
        count = max(sum(prompt["step"] == step for prompt in sheet.prompts), 1)
    role: Role = "optional" if count > 1 or _takes_a_tin(blank.fields) else "implied"
    return [replace(blank, id=row_id(first + n, step, {}), role=role) for n in range(count)]


def _rows(sheet: Sheet, prompt: PromptView, first: int) -> list[Row]:
    """A step that names a new tin has a row for each that its point still lacks."""
    step, subject, numbers = prompt["step"], prompt["subject"], range(first, first + 1)
    if "tin" not in subject and _takes_a_tin(prompt["fields"]):
        done = _taken(sheet, step, subject)
        numbers = range(done, max(_tins_in_point(sheet), done + 1))
    return [row_of(sheet, step, row_id(n, step, subject), prompt, "implied") for n in numbers]


def _taken(sheet: Sheet, step: str, subject: Mapping[str, object]) -> int:
    taken = (e.step.as_typed() for e in sheet.test.entries.values() if e.step.name == step)
    return sum(subject.items() <= each.items() for each in taken)


def _takes_a_tin(fields: Sequence[FieldView]) -> bool:
    return any(each["name"] == "tin" and each["required"] for each in fields)


def _tins_in_point(sheet: Sheet) -> int:
    return getattr(sheet.test.workflow.state, "tins_in_point", NEW_TINS)


def _fellows(sheet: Sheet, prompt: PromptView) -> Sequence[PromptView]:
    """The prompts that share its form: its batch, or all in the oven that is as ready as it is."""
    for each in sheet.summary["next"]:
        if prompt in each.get("batch", ()):
            return list(each["batch"])
    if sheet.test.method.step_named[prompt["step"]].station != "oven":
        return [prompt]
    waits = prompt["urgency"] == "waiting"
    alike = [each for each in sheet.prompts if each["step"] == prompt["step"]]
    return [each for each in alike if (each["urgency"] == "waiting") == waits][:MOST_TOGETHER]
