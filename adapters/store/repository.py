"""Loading and saving tests."""

from collections import OrderedDict
from collections.abc import Sequence
from threading import local

import sqlalchemy as sa
from eventsourcing.application import AggregateNotFoundError

from ...domain.core.chain import ORIGIN, event_hash
from ...domain.core.events import Event, StepRecorded, stream_id
from ...domain.core.objections import Refusal, failure, refuse
from ...workflows.engine.aggregate import SoilTest
from .database.tables import tests
from .events.application import LaboratoryApplication
from .events.log import SqlEventLog
from .events.recorder import LAST_HASH
from .read_models.projector import project
from .read_models.worklist import SqlWorklist

KEPT = 64
_LISTED = sa.select(tests.c.version).where(tests.c.id == sa.bindparam("test"))
_ENDS = sa.select(_LISTED.scalar_subquery(), LAST_HASH.scalar_subquery())


class _Recent(local):
    """A thread's latest tests, each with the hash of its last event.

    The library's own cache would not notice a step that was rolled back, or a restored store.
    """

    def __init__(self) -> None:
        self.kept: OrderedDict[str, tuple[SoilTest, int, str]] = OrderedDict()


class SqlRepository:
    def __init__(
        self, application: LaboratoryApplication, log: SqlEventLog, worklist: SqlWorklist
    ) -> None:
        self._application, self._log, self._worklist = application, log, worklist
        self._database, self._recent = application.database, _Recent()

    def get(self, name: str) -> SoilTest:
        with self._database.reading() as connection:
            name = self._worklist.spelt_out(name)
            test: SoilTest | None = self._database.loaded.get(name)
            if test and not test.has_unsaved_events:
                return test
            listed, digest = connection.execute(
                _ENDS, {"test": name, "stream_id": stream_id(name)}
            ).one()
            test = self._replayed(name)
            if test is None and listed is None:
                raise refuse("test.not-found", test=name)
            if test is None or (isinstance(listed, int) and listed > test.version):
                raise failure("store.test-damaged", test=name)
            self._keep(test, digest)
            return test

    def save(self, test: SoilTest) -> None:
        with self._database.writing() as connection:
            saved = self._application.save(test)
            only_steps = all(isinstance(each.domain_event, StepRecorded) for each in saved)
            versions = range(test.version - len(saved) + 1, test.version + 1)
            steps = [test.entries[version] for version in versions] if only_steps else None
            project(test, connection, self._log.deliveries, steps)
            kept, version, digest = self._recent.kept.get(test.name, (None, 0, ORIGIN))
            if version + 1 == versions.start and (kept is test or not version):
                for each in saved:
                    digest = event_hash(digest, each.notification.topic, each.notification.state)
                self._keep(test, digest)

    def events_of(self, name: str) -> Sequence[Event]:
        with self._database.reading() as connection:
            stored, listed = self._log.read(name), connection.scalar(_LISTED, {"test": name})
        if isinstance(listed, int) and listed > len(stored):
            raise failure("store.test-damaged", test=name)
        return stored

    def from_events(self, name: str) -> SoilTest:
        """Whatever the worklist says of it."""
        with self._database.reading() as connection:
            if not (test := self._replayed(name)):
                raise failure("store.test-damaged", test=name)
            self._keep(test, connection.scalar(LAST_HASH, {"stream_id": test.id}) or ORIGIN)
            return test

    def _replayed(self, name: str) -> SoilTest | None:
        try:
            return self._caught_up(name)
        except (ValueError, LookupError, TypeError, ArithmeticError, Refusal) as error:
            if isinstance(error, Refusal) and error.kind == "failed":
                raise
            raise failure("store.test-damaged", test=name) from error

    def _caught_up(self, name: str) -> SoilTest | None:
        application, id_ = self._application, stream_id(name)
        test, version, digest = self._recent.kept.pop(name, (None, 0, ORIGIN))
        if test and test.version == version:
            rows = application.recorder.checked_rows(id_)
            if len(rows) >= version and rows[version - 1].hash == digest:
                newer = application.events.get(id_, gt=version) if len(rows) > version else ()
                return SoilTest.replayed(test, newer)
        try:
            return application.repository.get(id_, projector_func=SoilTest.replayed)
        except AggregateNotFoundError:
            return None

    def _keep(self, test: SoilTest, digest: str) -> None:
        self._database.loaded[test.name], kept = test, self._recent.kept
        kept[test.name] = test, test.version, digest
        if len(kept) > KEPT:
            self._database.loaded.pop(kept.popitem(last=False)[0], None)
