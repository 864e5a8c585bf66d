"""Starting tests, recording steps, and timers."""

from collections.abc import Sequence
from datetime import timedelta

from ...domain.objections import located
from ...domain.times import read_span
from ...projections import equipment, worklist
from ...projections.findings import finding
from ...projections.reader import Document, plain
from ...workflows import commands
from ...workflows.act import Act
from ...workflows.aggregate import SoilTest
from .session import Fields, Session, When, refusing


class Working(Session):
    @refusing
    def start(
        self,
        method: str,
        fields: Fields,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
    ) -> Document:
        def act_now() -> Act:
            return self._act(at, key)

        return self._answer(self._bench.start(method, fields, self._zone_name, act_now, deviation))

    def do(
        self,
        test: str,
        step: str,
        fields: Fields | None = None,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            commands.record(soil_test, step, fields or {}, act, deviation)

        return self._change(test, command, key, expect_version, at)

    def do_together(
        self,
        test: str,
        steps: Sequence[Fields],
        *,
        key: str | None = None,
        seen_version: int | None = None,
    ) -> Document:
        """Records all the steps or none. Each has `step`, `fields`, and may have `at`, `deviation`.

        With `seen_version`, newer entries are a conflict only if they concern the same work.
        A refusal's `line` is the number of the step at fault.
        """

        def command(soil_test: SoilTest, act: Act) -> None:
            commands.record_together(soil_test, steps, act, seen_version)

        return self._change(test, command, key, None)

    @refusing
    def preview(self, test: str, step: str, fields: Fields) -> Document:
        """The amounts that follow from the fields typed so far. Stores nothing."""
        suggested = commands.preview(self._store.load(test), step, fields, self._act())
        return {"suggested": plain(suggested, self._words.zone)}

    @refusing
    def consider(
        self, test: str, step: str, fields: Fields, *, at: When = None, deviation: str | None = None
    ) -> Document:
        """Judges a step as `do` would. Stores nothing."""
        soil_test = self._store.load(test)
        event, objections = commands.consider(soil_test, step, fields, self._act(at), deviation)
        found = commands.raised_by(soil_test, lambda copy: copy.apply(event, objections))
        return {"findings": [finding(f, self._words, soil_test.method.name) for f in found]}

    @refusing
    def next(self, test: str | None = None) -> Document:
        """One test or, without one, the worklist."""
        if test is not None:
            return self._status(self._store.load(test))
        found = self._summaries(worklist.Search(state=worklist.OPEN))
        reminders = [self._timer(timer) for timer in self._timers.reminders()]
        lapsing = equipment.warnings(self._register(), self._words, self._here().today)
        if failed := self._store.database.backup_failure:
            found["notices"].append(self._words.render(failed))
        return {
            "tests": worklist.by_urgency(found["tests"]),
            "reminders": reminders,
            "equipment": lapsing,
            "notices": found["notices"] + [warning["message"] for warning in lapsing],
        }

    def remind(
        self, test: str, text: str, *, after: timedelta | str, key: str | None = None
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            with located(field="in"):
                commands.remind(soil_test, act, act.moment() + read_span(after), text)

        return self._change(test, command, key, None)
