"""Storing a filled form once: no retry doubles it, and no doubt or stale amount slips by."""

import re
from collections.abc import Mapping, Sequence
from datetime import timedelta

from ....domain.core.objections import Refusal
from ....projections.findings import finding
from ....projections.plain import plain
from ....projections.refusals import worded
from ....workflows.engine.commands import TypedStep
from ....workflows.engine.workflow import Finding
from ....workflows.services.bench import preview_step, record_steps, set_reminder
from ....workflows.services.changes import Guard, Outcome
from ....workflows.services.corrections import (
    add_note,
    cancel_test,
    correct_step,
    reopen_test,
    undo_step,
)
from ...i18n.values import capital
from ..denial import status_of
from ..visit import Visit
from .bench_form import CORRECT, STEP, Form, Reply, Returned, Row, new_key
from .bench_sheet import Sheet
from .showing import digest, for_input

LONGEST_WAIT = timedelta(days=30)


def amounts(visit: Visit, sheet: Sheet, form: Form, row: Row) -> dict[str, str]:
    """What each field would be offered, given what the person has typed for themselves."""
    own = {name: text for name, text in form.changed(row).items() if text}
    try:
        found = preview_step(
            visit.session, sheet.id, form.step, {**row.subject, **own, **_equipment(form)}
        )
    except Refusal:
        return {}  # Half typed, or to be refused with the whole step.
    suggested = plain(found, sheet.words.zone)
    if row.prompt is None:
        # Which tin or specimen is meant is for the person to say.
        subjects = {name for prompt in sheet.prompts for name in prompt["subject"]}
        suggested = {name: value for name, value in suggested.items() if name not in subjects}
    return {f["name"]: for_input(sheet.words, f, suggested.get(f["name"])) for f in row.fields}


def _equipment(form: Form) -> dict[str, list[str]]:
    return {"equipment": form.equipment} if form.equipment else {}


class Submission:
    """To be used while the store's write lock is held, so that what it checks stays true."""

    def __init__(self, visit: Visit, sheet: Sheet, form: Form) -> None:
        self._visit, self._session, self._words = visit, visit.session, visit.words
        self._sheet, self._form = sheet, form
        # The stored key says which form it was, and what it held.
        held = [(row.id, form.given(row), form.deviation(row)) for row in form.filled]
        self._prefix = f"form-{form.key}-"
        self._key = self._prefix + digest(form.name, held, form.equipment, form.typed.get("at"))

    def store(self) -> tuple[list[int], bool]:
        """The versions that the form made, and whether they were there already.

        Raises `Returned` if it cannot be stored.
        """
        form, events = self._form, self._sheet.test.events
        if earlier := [event for event in events if (event.key or "").startswith(self._prefix)]:
            versions = [event.version for event in earlier]
            if earlier[0].key == self._key:
                return versions, True
            raise self._overtaken("bench.stored-otherwise", versions)
        self._moved = self._moved_amounts()
        try:
            done = {STEP: self._record, CORRECT: self._correct}.get(form.action, self._act)()
        except Refusal as refusal:
            if refusal.kind == "conflict":
                newer = range(form.seen + 1, self._sheet.version + 1)
                raise self._overtaken("bench.stale", newer[-5:]) from None
            self._insist_on_fresh_amounts()
            raise Returned(self._refused(worded(refusal, self._words))) from None
        return [event.version for event in done.test.events if event.key == self._key], False

    def _record(self) -> Outcome:
        form, at = self._form, self._time()
        if not form.filled:
            first = form.rows[0].control(form.rows[0].fields[0]["name"])
            raise Returned(Reply(400, [self._words("bench.no-rows")], control=first))
        steps = [
            TypedStep(
                form.step,
                {**row.subject, **form.given(row), **_equipment(form)},
                at,
                form.deviation(row),
            )
            for row in form.filled
        ]
        guard = Guard(self._key, None, self._confirm)
        return record_steps(self._session, self._sheet.id, steps, guard, form.seen)

    def _correct(self) -> Outcome:
        form, row = self._form, self._form.rows[0]
        changes, guard = form.changed(row), Guard(self._key, form.seen, self._confirm)
        reason, others = changes.pop("why", ""), changes.pop("versions", "")
        versions = [form.target, *map(int, re.findall("[0-9]{1,9}", others)[:100])]
        asked = versions, changes, reason, form.deviation(row)
        return correct_step(self._session, self._sheet.id, *asked, guard)

    def _act(self) -> Outcome:
        form, session, test = self._form, self._session, self._sheet.id
        given, guard = form.given(form.rows[0]), Guard(self._key)
        if form.action == "note":
            return add_note(session, test, given.get("text", ""), guard)
        if form.action == "remind":
            return set_reminder(session, test, given.get("text", ""), given.get("after", ""), guard)
        change = {"undo": undo_step, "cancel": cancel_test, "reopen": reopen_test}[form.action]
        return change(session, test, given.get("reason", ""), Guard(self._key, form.seen))

    def _time(self) -> object:
        """A retry says how long it has waited, so the step keeps the time of its first sending."""
        typed, waited = self._form.typed, self._form.typed.get("waited_ms", "")
        late = re.fullmatch("[0-9]{1,12}", waited) and not self._sheet.test.transcribed
        if typed.get("at", "").strip() or not late:
            return typed.get("at")
        span = min(timedelta(milliseconds=int(waited)), LONGEST_WAIT)
        sent = (self._sheet.show.now - span).replace(microsecond=0)
        if span > timedelta(minutes=1):
            typed["at"] = self._words.value(sent)  # Shown in the form, should it come back.
        return sent

    def _confirm(self, raised: list[Finding]) -> None:
        self._insist_on_fresh_amounts()
        found = [finding(each, self._words, self._sheet.method) for each in raised]
        form, doubts = self._form, [each for each in found if each["kind"] == "unlikely"]
        token = digest([(doubt["code"], doubt["message"]) for doubt in doubts])
        if not doubts or form.typed.get("believed") == token:
            return
        newest = (max(each["suspects"]) - self._sheet.version for each in doubts)
        rows = [form.filled[max(place - 1, 0)] for place in newest]
        texts = [self._placed(row, each["message"]) for row, each in zip(rows, doubts, strict=True)]
        control = rows[0].control(doubts[0]["field"] or "")
        texts = [self._words("bench.doubt"), *texts]
        raise Returned(Reply(422, texts, "warn", control, believing=token))

    def _moved_amounts(self) -> list[tuple[Row, str, str]]:
        """An amount that was offered for other values, and left as it was, is not the one meant."""
        form = self._form
        return [
            (row, name, amount)
            for row in (form.filled if form.action == STEP else ())
            if any(row.offered.values())
            for name, amount in amounts(self._visit, self._sheet, form, row).items()
            if "" != form.value(row, name) == row.offered[name] != amount
        ]

    def _insist_on_fresh_amounts(self) -> None:
        for row, name, amount in self._moved:
            self._form.typed[row.control(name)] = row.offered[name] = amount
        for row, name, _ in self._moved:
            raise Returned(
                Reply(422, [self._words("bench.amounts-moved")], "warn", row.control(name))
            )

    def _overtaken(self, wording: str, versions: Sequence[int]) -> Returned:
        """The person has now seen the newer entries, so the form may be sent again as a new one."""
        self._form.seen, self._form.key = self._sheet.version, new_key()
        return Returned(Reply(409, [self._words(wording)], versions=versions))

    def _refused(self, refusal: Refusal) -> Reply:
        form, name = self._form, refusal.field or ""
        row = form.filled[(refusal.line or 1) - 1]
        name = {"in": "after", "reason": "why" if form.action == CORRECT else name}.get(name, name)
        labels = {
            each["name"]: each["label"] for each in (*self._sheet.fields(form.step), *row.fields)
        }
        text = _in_labels(refusal, name, labels | {"at": self._words("cli.time")}, self._visit)
        control = "at" if name == "at" and form.action == STEP else row.control(name)
        deviating = row if refusal.kind == "out-of-standard" else None
        return Reply(status_of(refusal), [self._placed(row, text)], "bad", control, deviating)

    def _placed(self, row: Row, text: str) -> str:
        rows = self._form.rows
        if len(rows) == 1:
            return text
        own = (
            row.prompt
            and rows[0].subject != rows[1].subject
            and self._sheet.show.subject(row.prompt)
        )
        return f"{capital(own or self._words('bench.row', number=rows.index(row) + 1))}. {text}"


def _in_labels(refusal: Refusal, name: str, labels: Mapping[str, str], visit: Visit) -> str:
    """A refusal names fields and steps as a command line does, which this reader never sees."""
    words, text, label = visit.words, refusal.message, labels.get(name, name)
    if refusal.code in ("input.missing", "input.blank"):
        return words("input.missing", names=label)
    if refusal.code == "test.out-of-turn":
        return words("bench.not-open")
    if refusal.line:
        text = text.removeprefix(f"{words('file.line', line=refusal.line)}: ")
    text = text.replace(f"{refusal.field}: ", f"{capital(label)}: ")
    return re.sub(r"\b[a-z0-9]+(?:_[a-z0-9]+)+\b", lambda m: labels.get(m[0], m[0]), text)
