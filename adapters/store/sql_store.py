"""The event store, and the rows that are written in the same transaction as the events."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, suppress
from datetime import UTC
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from eventsourcing.application import Application
from eventsourcing.persistence import ApplicationRecorder, InfrastructureFactory, Mapper
from eventsourcing.popo import POPOFactory
from eventsourcing.utils import Environment

from ...domain.events import Event, StepRecorded, TimerRung, stream_id
from ...domain.objections import Refused, failure, refuse
from ...domain.steps import Entry
from ...projections.worklist import RECONSIDER, Search
from ...workflows.aggregate import SoilTest
from . import projecting
from .chain import ORIGIN, ChainedRecorder
from .database import Database
from .mapper import EventMapper
from .recent import Recent
from .searches import Searches, test_name
from .tables import events, numbering, tests

LATEST_TESTS = 100
_VERSION_OF = sa.select(tests.c.version).where(tests.c.id == sa.bindparam("test"))


def deliveries_of(test: str) -> str:
    """The stream that holds a test's rung timers."""
    return f"{test}/timers"


class _Application(Application[UUID]):
    def __init__(self, database: Database) -> None:
        self._database = database
        super().__init__()

    def construct_env(self, name: str, env: Any = None) -> Environment:
        """The library would read the process's variables, which are not ours to obey."""
        return Environment(name, {})

    def construct_factory(self, env: Environment) -> InfrastructureFactory[Any]:
        """The factory only joins the mapper and the recorder that are made below."""
        return POPOFactory(env)

    def construct_mapper(self) -> Mapper[UUID]:
        return EventMapper()

    def construct_recorder(self) -> ApplicationRecorder:
        return ChainedRecorder(self._database.datastore, events_table_name=events.name)


class SqlStore(Searches):
    def __init__(self, database: Database) -> None:
        super().__init__(database)
        self._application = _Application(database)
        self._mapper, self._recent = EventMapper(), Recent()

    def writing(self) -> AbstractContextManager[object]:
        return self.database.writing()

    def load(self, name: str) -> SoilTest:
        with self.database.reading() as connection:
            name = self._full_name(name, connection)
            listed = connection.scalar(_VERSION_OF, {"test": name})
            try:
                test = self._replayed(name)
            except (ValueError, LookupError, ArithmeticError, Refused) as error:
                if isinstance(error, Refused) and error.kind == "failed":
                    raise
                raise failure("store.test-damaged", test=name) from error
        if test is None and listed is None:
            raise refuse("test.not-found", test=name)
        if test is None or (isinstance(listed, int) and listed > test.version):
            raise failure("store.test-damaged", test=name)
        return test

    def events_of(self, name: str) -> Sequence[Event]:
        """A test's events, checked as `load` checks them but not folded."""
        with self.database.reading() as connection:
            stored, listed = self.read(name), connection.scalar(_VERSION_OF, {"test": name})
        if isinstance(listed, int) and listed > len(stored):
            raise failure("store.test-damaged", test=name)
        return stored

    def _replayed(self, name: str) -> SoilTest | None:
        stored = self._application.recorder.select_events(stream_id(name))
        test = self._recent.take(name, stored)
        newer = map(self._mapper.to_domain_event, stored[test.version if test else 0 :])
        test = SoilTest.replayed(test, newer)
        if test:
            test.course  # noqa: B018 - folded here, so that damage is named here
            self._recent.keep(test, stored)
        return test

    def save(self, test: SoilTest) -> None:
        with self.database.writing() as connection:
            saved = self._application.save(test)
            self._recent.extend(test, (recording.notification for recording in saved))
            only_steps = all(isinstance(each.domain_event, StepRecorded) for each in saved)
            versions = range(test.version - len(saved) + 1, test.version + 1)
            steps = [test.entries[version] for version in versions] if only_steps else None
            self.project(test, connection, steps)

    def look_again(self) -> None:
        """After an upgrade: judges the reports in force, and learns the latest tests' tares."""
        names: list[str] = []
        with suppress(Refused):  # A worklist that is lost is for `rebuild` to make again.
            names += self.find(Search(review=RECONSIDER), UTC)
            names += self.find(Search(limit=LATEST_TESTS), UTC)
        for name in dict.fromkeys(names):
            # A damaged test stays marked, and `verify` names it.
            with suppress(Refused), self.database.writing() as connection:
                test = self.load(name)
                projecting.mark_to_reconsider(test, connection)
                projecting.list_constants(test, connection, None)

    def project(
        self, test: SoilTest, connection: sa.Connection, steps: Sequence[Entry] | None = None
    ) -> None:
        """`steps` is those that were added, if nothing else has changed."""
        projecting.list_test(test, connection, only_steps=steps is not None)
        projecting.list_constants(test, connection, steps)
        projecting.list_uses(test, connection)
        projecting.set_timers(test, connection, lambda: self.deliveries(test.name))

    def read(self, stream: str) -> Sequence[Event]:
        with self.database.reading():
            try:
                stored = list(self._application.events.get(stream_id(stream)))
            except ValueError as error:
                raise failure("store.test-damaged", test=stream) from error
        return [event for event in stored if isinstance(event, Event)]

    def append(self, *new: Event) -> None:
        with self.database.writing():
            self._application.save(*new)

    def deliveries(self, name: str) -> list[TimerRung]:
        return [event for event in self.read(deliveries_of(name)) if isinstance(event, TimerRung)]

    def hashes(self, stream: str) -> Sequence[str]:
        query = sa.select(events.c.hash).where(events.c.originator_id == stream_id(stream))
        return self._all(query.order_by(events.c.originator_version))

    def seal_at(self, stream: str, version: int) -> str:
        """The store's seal just after that event."""
        place = events.c.originator_id == stream_id(stream), events.c.originator_version == version
        return str(self._all(sa.select(events.c.seal).where(*place))[0])

    def links(self, stream: str) -> list[dict[str, str]]:
        """A stream's events as they are stored, each with the store's seal before and after it."""
        before = events.alias("before")
        query = (
            sa.select(
                events.c.topic,
                sa.cast(events.c.state, sa.LargeBinary).label("state"),
                events.c.hash,
                events.c.seal,
            )
            .add_columns(sa.func.coalesce(before.c.seal, ORIGIN).label("seal_before"))
            .select_from(events.outerjoin(before, before.c.id == events.c.id - 1))
            .where(events.c.originator_id == stream_id(stream))
            .order_by(events.c.originator_version)
        )
        with self.database.reading() as connection:
            rows = connection.execute(query).mappings().all()
        return [{**row, "state": row["state"].decode("utf-8")} for row in rows]

    def next_name(self, year: int) -> str:
        """An id is never given twice, even if its test has been removed."""
        query = sa.select(numbering.c.last).where(numbering.c.year == year % 100)
        (last,) = self._all(query) or [0]
        if not isinstance(last, int) or self.hashes(name := test_name(year, last + 1)):
            raise failure("store.needs-rebuild")
        return name
