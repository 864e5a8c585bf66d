"""Storing a filled form once: no retry doubles it, and no doubt or stale amount slips by."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ....domain.core.objections import Refusal, refuse
from ....projections.findings import finding
from ....workflows.engine.commands import TypedStep
from ....workflows.engine.conflicts import Seen
from ....workflows.engine.workflow import Finding
from ....workflows.rounds import stop_meant
from ....workflows.services.bench import rehearse_steps, set_reminder
from ....workflows.services.changes import Guard
from ....workflows.services.corrections import (
    add_note,
    cancel_test,
    correct_step,
    reopen_test,
    undo_step,
)
from ....workflows.services.rounds import open_stops, record_across
from ..visit import Visit
from . import bench_amounts, bench_replies
from .bench_form import CORRECT, STEP, Form, Reply, Returned, Row, new_key
from .bench_readings import spend_receipts, with_readings
from .bench_sheet import Sheet
from .sent_late import as_shown, first_sent
from .showing import Show, digest

Faults = list[tuple[Row, Refusal]]


def key_prefix(form_key: str) -> str:
    return f"form-{form_key}-"


def length_of_history(visit: Visit) -> int:
    position, _ = visit.session.store.events.head() or (0, "")
    return position


class Submission:
    """To be used while the store's write lock is held, so that what it checks stays true.

    A stored key says which form it was, what it held, and in which run of queued forms it came.
    """

    def __init__(self, visit: Visit, form: Form, sheets: Mapping[str, Sheet]) -> None:
        self._visit, self._session, self._words = visit, visit.session, visit.words
        self._form, self._sheets = form, sheets
        self._show = Show(visit.words, visit.session.here.now)
        held = [(row.id, form.given(row), form.deviation(row)) for row in form.filled]
        self._same = key_prefix(form.key) + digest(
            form.name, held, form.equipment, form.typed.get("at")
        )
        self._run = f"-{form.typed.get('run', form.key)}"
        self._key = self._same + self._run
        self._latest = (
            length_of_history(visit) if form.station else sheets[form.rows[0].test].version
        )

    def store(self) -> bool:
        """Whether it was there already. Raises `Returned` if it cannot be stored."""
        form = self._form
        if self._stored(self._same):
            return True
        if earlier := self._stored(key_prefix(form.key)):
            raise self._overtaken("bench.stored-otherwise", earlier)
        seen = {name: self._seen(sheet) for name, sheet in self._sheets.items()}
        try:
            if form.action == STEP:
                self._record(seen)
                spend_receipts(self._visit, form)
            else:
                self._mend(form.rows[0], seen[form.rows[0].test])
        except Refusal as refusal:
            if refusal.kind == "failed":
                raise
            if refusal.kind != "conflict":
                raise self._refused([(form.rows[0], refusal)]) from None
            name = str(refusal.objections[0].message.params["test"])
            newer = range(seen[name].version + 1, self._sheets[name].version + 1)
            raise self._overtaken("bench.stale", {name: newer[-5:]}) from None
        return False

    def _stored(self, prefix: str) -> dict[str, list[int]]:
        found = {name: sheet.keyed(prefix) for name, sheet in self._sheets.items()}
        return {name: versions for name, versions in found.items() if versions}

    def _seen(self, sheet: Sheet) -> Seen:
        version = self._form.seen
        if self._form.station:
            links = self._session.store.events.links(sheet.id)
            version = max(sum(link.position <= version for link in links), 1)
        own = [e.version for e in sheet.test.events if (e.key or "").endswith(self._run)]
        return Seen(version, own)

    def _record(self, seen: Mapping[str, Seen]) -> None:
        form = self._form
        if not form.filled:
            first = form.rows[0].control(form.rows[0].fields[0]["name"])
            raise Returned(Reply(400, [self._words("bench.no-rows")], controls=[first]))
        work, faults = self._rehearsed()
        moved = [
            (row, bench_amounts.moved(self._visit, self._sheets[row.test], form, row))
            for row, _, _ in work
            if row.step
        ]
        try:
            steps = [(test, step) for _, test, step in work]
            done = record_across(self._session, steps, self._key, seen) if steps else []
        except Refusal as refusal:
            if refusal.kind in ("conflict", "failed"):
                raise
            row, test, step = work[(refusal.line or 1) - 1]
            if len(work) == 1 and not faults:
                (tried,) = rehearse_steps(self._session, test, [step])
                faults = [(row, each) for each in tried or ()]
            faults = faults or [(row, refusal)]
        self._insist_on_fresh_amounts(moved)
        if faults:
            raise self._refused(sorted(faults, key=lambda each: form.rows.index(each[0])))
        raised = []
        for each in done:
            rows = {version: work[place][0] for place, version in each.versions.items()}
            for found in each.raised:
                row = rows.get(max(found.suspects, default=0), rows[min(rows)])
                raised.append((row, found, each.test.method.name))
        self._confirm(raised)

    def _rehearsed(self) -> tuple[list[tuple[Row, str, TypedStep]], Faults]:
        """The rows to record, each with its test and its step, and all that is wrong with them."""
        typed, faults, at = [], Faults(), self._time()
        for row in self._form.filled:
            try:
                test, step = self._step_of(row)
                typed.append((row, test, replace(step, at=at, deviation=self._form.deviation(row))))
            except Refusal as refusal:
                faults.append((row, refusal))
        skipped = set()
        # One step alone is rehearsed only once it has been refused.
        for name in dict.fromkeys(test for _, test, _ in typed if self._form.filled[1:]):
            own = [(row, step) for row, test, step in typed if test == name]
            tried = rehearse_steps(self._session, name, [step for _, step in own])
            for (row, _), refusals in zip(own, tried, strict=True):
                skipped |= {row.id} if refusals is None else set()
                faults += ((row, refusal) for refusal in refusals or ())
        return [each for each in typed if each[0].id not in skipped], faults

    def _step_of(self, row: Row) -> tuple[str, TypedStep]:
        form, given = self._form, self._form.given(row)
        if form.station and not row.step:
            stops = open_stops(self._session, form.station)
            stop = stop_meant(stops, given.get("label", ""), form.station)
            fields = bench_amounts.named(form, row, {}) | stop.fields(given.get("value", ""))
            return stop.test.name, TypedStep(stop.prompt.step.name, fields)
        implied = row is not form.rows[0] and not form.touched(row)
        model, fields = (
            self._sheets[row.test].model(row.step),
            bench_amounts.named(form, row, given),
        )
        return row.test, TypedStep(
            row.step, with_readings(self._visit, form, row, model, fields), implied=implied
        )

    def _mend(self, row: Row, seen: Seen) -> None:
        form, session, sheet = self._form, self._session, self._sheets[row.test]
        given, guard = form.given(row), Guard(self._key)
        if form.action == "note":
            add_note(session, sheet.id, given.get("text", ""), guard)
        elif form.action == "remind":
            set_reminder(session, sheet.id, given.get("text", ""), given.get("after", ""), guard)
        elif form.action == CORRECT:
            self._correct(row, sheet, seen)
        else:
            change = {"undo": undo_step, "cancel": cancel_test, "reopen": reopen_test}[form.action]
            change(session, sheet.id, given.get("reason", ""), Guard(self._key, seen.version))

    def _correct(self, row: Row, sheet: Sheet, seen: Seen) -> None:
        form, changes = self._form, self._form.changed(row)
        reason, others = changes.pop("why", ""), changes.pop("versions", "")
        versions = [form.target, *map(int, re.findall("[0-9]{1,9}", others)[:100])]
        knows_all = set(range(seen.version + 1, sheet.version + 1)) <= set(seen.own)
        guard = Guard(
            self._key,
            sheet.version if knows_all else seen.version,
            lambda raised: self._confirm([(row, each, sheet.method) for each in raised]),
        )
        try:
            correct_step(
                self._session, sheet.id, versions, changes, reason, form.deviation(row), guard
            )
        except Refusal as refusal:
            if refusal.kind != "invalid":
                raise
            model = sheet.model(row.step)
            faults = [*model.faults(changes, self._session.here, model.fields()), refusal]
            faults += [] if reason else [refuse("input.blank", "reason")]
            raise self._refused([(row, each) for each in faults]) from None

    def _time(self) -> object:
        typed = self._form.typed
        untimed = any(not sheet.test.timed for sheet in self._sheets.values())
        if typed.get("at", "").strip() or (untimed and not self._form.station):
            return typed.get("at")
        sent = first_sent(self._visit)
        typed["at"] = as_shown(self._visit, sent)
        return sent

    def _confirm(self, raised: Sequence[tuple[Row, Finding, str]]) -> None:
        found = [(row, finding(each, self._words, method)) for row, each, method in raised]
        doubts = [(row, each) for row, each in found if each["kind"] == "unlikely"]
        token = digest([(doubt["code"], doubt["message"]) for _, doubt in doubts])
        if not doubts or self._form.typed.get("believed") == token:
            return
        place = self._show, self._form, self._sheets
        texts = [bench_replies.placed(*place, row, each["message"]) for row, each in doubts]
        controls = [bench_replies.control_of(row, each["field"] or "") for row, each in doubts]
        raise Returned(
            Reply(422, [self._words("bench.doubt"), *texts], "warn", controls, (), token)
        )

    def _insist_on_fresh_amounts(self, moved: Sequence[tuple[Row, Mapping[str, str]]]) -> None:
        controls: list[str] = []
        for row, amounts in moved:
            row.offered |= amounts
            self._form.typed |= {row.control(name): text for name, text in amounts.items()}
            controls += map(row.control, amounts)
        if controls:
            raise Returned(Reply(422, [self._words("bench.amounts-moved")], "warn", controls))

    def _overtaken(self, wording: str, entries: Mapping[str, Sequence[int]]) -> Returned:
        """The person has now seen the newer entries, so the form may be sent again as a new one."""
        form = self._form
        form.seen, form.key = self._latest, new_key()
        return Returned(Reply(409, [self._words(wording)], entries=entries))

    def _refused(self, faults: Faults) -> Returned:
        return Returned(bench_replies.refused(self._show, self._form, self._sheets, faults))
