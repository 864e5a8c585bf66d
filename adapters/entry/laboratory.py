"""The Python API. Each method calls the use case that its command calls, and returns its JSON."""

from collections.abc import Callable, Iterator, Sequence
from datetime import datetime, timedelta
from threading import Event
from typing import Self

from soillab._orders import Orders
from soillab._wording import Json, in_words, worded
from soillab.adapters import bootstrap
from soillab.adapters.i18n import Words, chosen_language
from soillab.domain.notifications import BENCH
from soillab.domain.numbering import as_order
from soillab.projections import reference
from soillab.projections.plain import plain
from soillab.projections.queries import archive, desk, lists, reports, tests
from soillab.projections.queries.equipment import (
    get_added,
    get_card,
    list_affected,
    list_instruments,
)
from soillab.projections.queries.explain import explain
from soillab.projections.queries.files import export_tests, find_peaks, import_report
from soillab.projections.queries.instruments import get_reading
from soillab.projections.queries.laboratory import get_settings
from soillab.projections.queries.notifications import (
    channel_view,
    left_after_retry,
    list_channels,
    list_deliveries,
    try_channel,
)
from soillab.projections.queries.restores import get_store_history
from soillab.projections.queries.rounds import dials_after, oven_after
from soillab.projections.queries.tests import compare_tests
from soillab.workflows.engine.commands import TypedStep
from soillab.workflows.ports import File, Progress, Upload, quiet
from soillab.workflows.services import (
    bench,
    corrections,
    equipment,
    importing,
    notifications,
)
from soillab.workflows.services.changes import Guard
from soillab.workflows.services.context import Fields, When
from soillab.workflows.services.numbers import declare_numbers
from soillab.workflows.services.settings import change_settings


class Laboratory(Orders):
    """A laboratory's store, as one person sees it. An argument outranks its SOILLAB_ variable."""

    def __init__(
        self,
        db: File | None = None,
        *,
        by: str | None = None,
        lang: str | None = None,
        tz: str | None = None,
        clock: Callable[[], datetime] = bootstrap.system_clock,
        create: bool = True,
    ) -> None:
        """Without `create`, a store that does not exist is refused."""
        with in_words(Words("en")):
            words = Words(chosen_language(lang))
        with in_words(words):
            self._session = bootstrap.open_session(
                db, by, words, tz, clock, "python", create=create
            )

    def close(self) -> None:
        self._session.store.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    @staticmethod
    def verify_history(file: File, *, seal: str | None = None, lang: str | None = None) -> Json:
        with in_words(Words("en")):
            words = bootstrap.local_words(lang)
        with in_words(words):
            return bootstrap.verify_history(file, seal, words)

    @staticmethod
    def restore(
        file: File,
        *,
        db: File | None,
        overwrite: bool = False,
        by: str | None = None,
        lang: str | None = None,
        clock: Callable[[], datetime] = bootstrap.system_clock,
        progress: Progress = quiet,
    ) -> Json:
        """None is the default store."""
        with in_words(Words("en")):
            words = bootstrap.local_words(lang)
        with in_words(words):
            return bootstrap.restore(file, db, overwrite, by, words, clock(), "python", progress)

    def export(self, *tests: str) -> Iterator[Json]:
        with in_words(self._session.words):
            yield from export_tests(self._session, tests)

    @worded
    def watch(
        self, ring: Callable[[Json], None], *, once: bool = False, stop: Event | None = None
    ) -> None:
        """Calls `ring` for each timer as it falls due, and sends messages, until `stop` is set."""
        lists.watch_timers(self._session, ring, None if once else stop or Event())

    @worded
    def start(
        self,
        method: str,
        fields: Fields,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
    ) -> Json:
        done = bench.start_test(self._session, method, fields, at=at, deviation=deviation, key=key)
        return tests.status_after(self._session, done)

    @worded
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
    ) -> Json:
        done = bench.record_steps(
            self._session,
            test,
            [TypedStep(step, fields or {}, at, deviation)],
            Guard(key, expect_version),
        )
        return tests.status_after(self._session, done)

    @worded
    def do_together(
        self,
        test: str,
        steps: Sequence[Fields],
        *,
        key: str | None = None,
        seen_version: int | None = None,
    ) -> Json:
        """All the steps or none. Each has `step` and `fields`, and may have `at`, `deviation`."""
        done = bench.record_steps(
            self._session, test, list(map(TypedStep.of, steps)), Guard(key), seen_version
        )
        return tests.status_after(self._session, done)

    @worded
    def preview(self, test: str, step: str, fields: Fields) -> Json:
        amounts, _ = bench.preview_step(self._session, test, step, fields)
        return {"suggested": plain(amounts, self._session.zone)}

    @worded
    def oven(
        self,
        masses: Fields | None = None,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
    ) -> Json:
        """All that is drying, after recording these masses by their labels: all or none."""
        return oven_after(self._session, list((masses or {}).items()), at, deviation, key)

    @worded
    def dials(
        self,
        readings: Fields | None = None,
        *,
        at: When = None,
        deviation: str | None = None,
        key: str | None = None,
    ) -> Json:
        """The same for dials and shrinkage specimens."""
        return dials_after(self._session, list((readings or {}).items()), at, deviation, key)

    @worded
    def consider(
        self, test: str, step: str, fields: Fields, *, at: When = None, deviation: str | None = None
    ) -> Json:
        return tests.findings_of_trial(self._session, test, TypedStep(step, fields, at, deviation))

    @worded
    def next(self, test: str | None = None) -> Json:
        """One test or, without one, the worklist."""
        return (
            lists.get_worklist(self._session)
            if test is None
            else tests.get_status(self._session, test)
        )

    @worded
    def remind(
        self, test: str, text: str, *, after: timedelta | str, key: str | None = None
    ) -> Json:
        done = bench.set_reminder(self._session, test, text, after, Guard(key))
        return tests.status_after(self._session, done)

    @worded
    def correct(
        self,
        test: str,
        version: int | Sequence[int],
        fields: Fields,
        *,
        reason: str,
        deviation: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Json:
        done = corrections.correct_step(
            self._session, test, version, fields, reason, deviation, Guard(key, expect_version)
        )
        return tests.status_after(self._session, done)

    @worded
    def undo(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        done = corrections.undo_step(self._session, test, reason, Guard(key, expect_version))
        return tests.status_after(self._session, done)

    @worded
    def cancel(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        done = corrections.cancel_test(self._session, test, reason, Guard(key, expect_version))
        return tests.status_after(self._session, done)

    @worded
    def reopen(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        done = corrections.reopen_test(self._session, test, reason, Guard(key, expect_version))
        return tests.status_after(self._session, done)

    @worded
    def return_(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        return desk.give_back(self._session, test, reason, Guard(key, expect_version))

    @worded
    def amend(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        return desk.amend(self._session, test, reason, Guard(key, expect_version))

    @worded
    def note(
        self, test: str, text: str, *, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        done = corrections.add_note(self._session, test, text, Guard(key, expect_version))
        return tests.status_after(self._session, done)

    @worded
    def submit(
        self, test: str, *more: str, key: str | None = None, expect_version: int | None = None
    ) -> Json:
        """A test, several, or an order."""
        return desk.submit(self._session, [test, *more], Guard(key, expect_version))

    @worded
    def approve(
        self,
        test: str,
        *more: str,
        position: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Json:
        """A test, several clean ones, or an order."""
        return desk.approve(self._session, [test, *more], position, Guard(key, expect_version))

    @worded
    def review(self, test: str) -> Json:
        return self.order(test) if as_order(test) else tests.get_dossier(self._session, test)

    @worded
    def result(self, test: str, *, as_of: int | When = None) -> Json:
        return tests.get_result(self._session, test, as_of)

    @worded
    def explain(self, test: str, key: str, *, number: str | int | None = None) -> Json:
        return explain(self._session, test, key, number)

    @worded
    def history(self, test: str) -> Json:
        return tests.get_history(self._session, test)

    @worded
    def replay(self, test: str) -> Json:
        return tests.get_replay(self._session, test)

    @worded
    def methods(self) -> Json:
        return reference.list_methods(self._session.words)

    @worded
    def compare(self, *tests: str) -> Json:
        return compare_tests(self._session, tests)

    @worded
    def check(self, test: str, dry_density: object, *, required: object = None) -> Json:
        return tests.check_density(self._session, test, dry_density, required)

    @worded
    def import_files(
        self,
        *files: File | Upload,
        fields: Fields | None = None,
        encoding: str | None = None,
        progress: Progress = quiet,
        dry_run: bool = False,
        skip_unread: bool = False,
    ) -> Json:
        done = importing.import_files(
            self._session,
            files,
            fields or {},
            encoding,
            progress,
            dry_run=dry_run,
            skip_unread=skip_unread,
        )
        return import_report(self._session, done)

    @worded
    def curve(
        self,
        file: File | Upload,
        *,
        peak: str = "curve",
        encoding: str | None = None,
        progress: Progress = quiet,
    ) -> Json:
        return find_peaks(
            self._session.importers,
            self._session.words,
            self._session.here,
            file,
            peak,
            encoding,
            progress,
        )

    @worded
    def write_report(
        self,
        *tests: str,
        file: File,
        audit: bool = False,
        number: str | int | None = None,
        progress: Progress = quiet,
        annexes: bool = False,
    ) -> Json:
        return reports.write_report(self._session, tests, file, audit, number, progress, annexes)

    @worded
    def report(
        self,
        *tests: str,
        format: str = "pdf",
        audit: bool = False,
        number: str | int | None = None,
        progress: Progress = quiet,
        annexes: bool = False,
    ) -> reports.ReportFile:
        return reports.make_report(self._session, tests, format, audit, number, progress, annexes)

    @worded
    def template(
        self, method: str = "standard-compaction", *, file: File | None = None
    ) -> reports.ReportFile:
        return reports.make_template(self._session, method, file)

    @worded
    def equipment(self, id: str | None = None, *, kind: str | None = None) -> Json:
        return list_instruments(self._session, kind) if id is None else get_card(self._session, id)

    @worded
    def read_equipment(self, id: str) -> Json:
        """One stable reading. Nothing is stored; `@ID` in a step's field reads and stores."""
        return get_reading(self._session, id)

    @worded
    def add_equipment(self, id: str, kind: str, fields: Fields | None = None) -> Json:
        added = equipment.add_instrument(self._session, id, kind, fields or {})
        return get_added(self._session, added)

    @worded
    def change_equipment(self, id: str, fields: Fields, *, reason: str | None = None) -> Json:
        equipment.change_instrument(self._session, id, fields, reason)
        return get_card(self._session, id)

    @worded
    def withdraw_equipment_entry(self, id: str, version: int, *, reason: str) -> Json:
        equipment.withdraw_entry(self._session, id, version, reason)
        return get_card(self._session, id)

    @worded
    def calibrate(self, id: str, *, at: When = None) -> Json:
        done = equipment.start_calibration(self._session, id, at)
        return tests.status_after(self._session, done)

    @worded
    def affected(self, id: str, *, since: When = None, until: When = None) -> Json:
        return list_affected(self._session, id, since, until)

    @worded
    def settings(self, changes: Fields | None = None) -> Json:
        change_settings(self._session, changes or {})
        return get_settings(self._session)

    @worded
    def verify(self, *, seal: str | None = None, progress: Progress = quiet) -> Json:
        return archive.verify_store(self._session, seal, progress)

    @worded
    def export_history(self, test: str) -> Json:
        return archive.export_chain(self._session, test)

    @worded
    def rebuild(self, *, progress: Progress = quiet) -> Json:
        return archive.rebuild_store(self._session, progress)

    @worded
    def backup(self, file: File, *, overwrite: bool = False, progress: Progress = quiet) -> Json:
        return archive.back_up_store(self._session, file, overwrite, progress)

    @worded
    def numbers(self, used: Sequence[str] | None = None) -> Json:
        """The store's restores. `used` declares what a lost store had given, and may be empty."""
        doubled = [] if used is None else declare_numbers(self._session, used)
        return get_store_history(self._session, doubled)

    @worded
    def channels(self) -> Json:
        return list_channels(self._session)

    @worded
    def add_channel(
        self, name: str, url: str, *, language: str | None = None, audience: str = BENCH
    ) -> Json:
        added = notifications.add_channel(
            self._session, name, url, language or self._session.words.language, audience
        )
        return {"channel": channel_view(added)}

    @worded
    def remove_channel(self, name: str) -> Json:
        return {"channel": channel_view(notifications.remove_channel(self._session, name))}

    @worded
    def test_channel(self, name: str) -> Json:
        return try_channel(self._session, name)

    @worded
    def change_notifying(
        self, *, address: str | None = None, delay: timedelta | str | None = None
    ) -> Json:
        notifications.change_notifying(self._session, address, delay)
        return list_channels(self._session)

    @worded
    def deliveries(self, *, failed: bool = False) -> Json:
        return list_deliveries(self._session, failed=failed)

    @worded
    def retry_deliveries(self, name: str | None = None, *, wait: bool = True) -> Json:
        return left_after_retry(
            self._session, name, notifications.retry_deliveries(self._session, name), wait=wait
        )

    @worded
    def list(
        self,
        *,
        sample: str | None = None,
        site: str | None = None,
        method: str | None = None,
        state: str | None = None,
        review: str | None = None,
        since: str | None = None,
        until: str | None = None,
        limit: int | None = None,
        customer: str | None = None,
        order: str | None = None,
        person: str | None = None,
    ) -> Json:
        named = {"sample": sample, "site": site, "method": method, "state": state, "review": review}
        named |= {"customer": customer, "order": order, "person": person}
        return lists.find_tests(
            self._session, {**named, "since": since, "until": until, "limit": limit}
        )
