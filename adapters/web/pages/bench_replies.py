"""A refusal or a doubt in a form's own terms: its labels, rows and controls."""

import re
from collections.abc import Mapping, Sequence

from ....domain.core.objections import Refusal
from ....projections.refusals import worded
from ...i18n.values import capital
from ..denial import status_of
from .bench_form import CORRECT, STEP, Form, Reply, Row
from .bench_sheet import Sheet
from .showing import Show


def refused(
    show: Show, form: Form, sheets: Mapping[str, Sheet], faults: Sequence[tuple[Row, Refusal]]
) -> Reply:
    texts, controls = [], []
    for row, refusal in faults:
        name, sheet = refusal.field or "", sheets.get(row.test)
        name = {"in": "after", "reason": "why" if form.action == CORRECT else name}.get(name, name)
        described = (*(sheet.fields(row.step) if sheet else ()), *row.fields)
        labels = {each["name"]: each["label"] for each in described} | {
            "at": show.words("cli.time")
        }
        text = _in_labels(show, refusal, name, labels, follows=row is not form.filled[0])
        shared = name == "at" and form.action == STEP
        texts.append(
            text
            if shared and refusal.code.startswith("input.")
            else placed(show, form, sheets, row, text)
        )
        controls.append("at" if shared else control_of(row, name))
    deviating = [row.id for row, refusal in faults if refusal.kind == "out-of-standard"]
    status = min(status_of(refusal) for _, refusal in faults)
    return Reply(status, list(dict.fromkeys(texts)), "bad", controls, deviating)


def control_of(row: Row, name: str) -> str:
    """A row that is named by its label has one control for all that is measured."""
    return row.control(name if row.step else "value" if name else "label")


def placed(show: Show, form: Form, sheets: Mapping[str, Sheet], row: Row, text: str) -> str:
    return f"{name_of(show, form, sheets, row)}. {text}" if form.rows[1:] else text


def name_of(show: Show, form: Form, sheets: Mapping[str, Sheet], row: Row) -> str:
    """What tells a row from the others of its form."""
    if not row.step:
        return form.value(row, "label") or show.words("round.other")
    sheet, alike = sheets[row.test], [each for each in form.rows if each.step == row.step]
    subject = capital(show.subject_of(row.subject, sheet.fields(row.step)))
    if form.station:
        return ", ".join(filter(None, (subject, row.test)))
    if not form.steps[1:]:
        distinct = alike[0].subject != alike[-1].subject
        return (distinct and subject) or show.words("bench.row", number=alike.index(row) + 1)
    step = show.step(sheet.method, row.step)
    return (
        f"{step}, {show.words('bench.row', number=alike.index(row) + 1).lower()}"
        if alike[1:]
        else step
    )


def _in_labels(
    show: Show, refusal: Refusal, name: str, labels: Mapping[str, str], *, follows: bool
) -> str:
    """A refusal names fields and steps as a command line does, which this reader never sees."""
    words, label, refusal.line = show.words, labels.get(name, name), None
    if refusal.code in ("input.missing", "input.blank"):
        return words("input.missing", names=label)
    if refusal.code == "test.out-of-turn":
        return words("bench.does-not-follow" if follows else "bench.not-open")
    text = worded(refusal, words).message.replace(f"{refusal.field}: ", f"{capital(label)}: ")
    return re.sub(r"\b[a-z0-9]+(?:_[a-z0-9]+)+\b", lambda m: labels.get(m[0], m[0]), text)
