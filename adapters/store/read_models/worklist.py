"""Finding tests, from the derived tables alone."""

import re
from collections.abc import Sequence
from datetime import datetime, time, tzinfo
from decimal import Decimal
from typing import Any

import sqlalchemy as sa

from ....domain.core.fields import folded
from ....domain.core.instrument import key_of
from ....domain.core.numbers import shown
from ....domain.core.objections import failure, refuse
from ....domain.core.past import LOOKS_BACK
from ....domain.numbering import test_name
from ....workflows.engine.state_machine import CANCELLED, FINISHED
from ....workflows.orders.book import order_named, tests_under
from ....workflows.search import OPEN, RECONSIDER, Search
from ..database.tables import constants, numbering, tests, uses
from ..events.log import SqlEventLog
from .projector import count_up_to

_NAME = re.compile(r"(?:(\d\d)[-–—‑])?(\d{1,7})", re.ASCII)
_NEWEST_FIRST = (tests.c.year.desc(), tests.c.number.desc())
_EARLIER = (
    sa.select(constants.c.test, constants.c.value)
    .where(constants.c.thing == sa.bindparam("wanted"), constants.c.test != sa.bindparam("own"))
    .order_by(constants.c.at.desc(), constants.c.test.desc())
    .limit(LOOKS_BACK)
)
_OPEN_WITH_TIN = sa.select(tests.c.id).where(
    tests.c.open == sa.true(),
    sa.exists().where(constants.c.test == tests.c.id, constants.c.thing == sa.bindparam("thing"))
    | sa.exists().where(uses.c.test == tests.c.id, uses.c.instrument == sa.bindparam("key")),
)


class SqlWorklist:
    def __init__(self, events: SqlEventLog) -> None:
        self._events, self.database = events, events.database

    def started_with(self, key: str) -> str | None:
        return next(iter(self._all(sa.select(tests.c.id).where(tests.c.start_key == key))), None)

    def of_sample(self, sample: str, most: int) -> Sequence[str]:
        query = sa.select(tests.c.id).where(tests.c.sample == folded(sample))
        return self._all(query.order_by(*_NEWEST_FIRST).limit(most))

    def beginning_alike(self, signature: str) -> Sequence[str]:
        query = sa.select(tests.c.id).where(tests.c.signature == signature)
        return self._all(query.order_by(tests.c.year, tests.c.number))

    def find(self, search: Search, zone: tzinfo, skip: int = 0) -> Sequence[str]:
        """The newest that match, after skipping some, oldest first."""
        query = self._matching(search, zone).order_by(*_NEWEST_FIRST)
        return self._all(query.limit(search.limit).offset(skip))[::-1]

    def count(self, search: Search, zone: tzinfo) -> int:
        counting = self._matching(search, zone).with_only_columns(sa.func.count())
        return int(self._all(counting.select_from(tests))[0])

    def full_name(self, typed: str) -> str:
        """Refuses an id that no test has, without loading the test."""
        name = self.spelt_out(typed)
        if not self._all(sa.select(tests.c.id).where(tests.c.id == name)):
            raise refuse("test.not-found", test=name)
        return name

    def next_name(self, year: int) -> str:
        """An id is never given twice, even if its test has been removed."""
        (last,) = self._all(sa.select(numbering.c.last).where(numbering.c.year == year % 100)) or [
            0
        ]
        if not isinstance(last, int) or self._events.version(name := test_name(year, last + 1)):
            raise failure("store.needs-rebuild")
        return name

    def reserve(self, year: int, number: int) -> None:
        with self.database.writing() as connection:
            count_up_to(year, number, connection)

    def _matching(self, search: Search, zone: tzinfo) -> sa.Select[Any]:
        query = sa.select(tests.c.id)
        for column, part in ((tests.c.sample, search.sample), (tests.c.people, search.person)):
            if part:
                query = query.where(column.contains(folded(part), autoescape=True))
        for column, part in ((tests.c.site, search.site), (tests.c.customer, search.customer)):
            if part:
                own = column.contains(folded(part), autoescape=True)
                by_order = tests_under(self._events, column.name, part)
                query = query.where(own | tests.c.id.in_(by_order) if by_order else own)
        if search.order:
            query = query.where(tests.c.id.in_(order_named(self._events, search.order).tests))
        if search.method:
            query = query.where(tests.c.method == search.method)
        if search.state == OPEN:
            query = query.where(tests.c.open == sa.true())
        elif search.state:
            query = query.where(tests.c.state == search.state)
        if search.review == RECONSIDER:
            query = query.where(tests.c.review == "approved", tests.c.reconsider == sa.true())
        elif search.review:
            query = query.where(tests.c.review == search.review, tests.c.state != CANCELLED)
        if search.before:
            place = map(int, self.spelt_out(search.before).split("-"))
            query = query.where(sa.tuple_(tests.c.year, tests.c.number) < tuple(place))
        if search.since:
            query = query.where(
                tests.c.started_at >= datetime.combine(search.since, time.min, zone)
            )
        if search.until:
            query = query.where(
                tests.c.started_at <= datetime.combine(search.until, time.max, zone)
            )
        return query

    def earlier(self, thing: str, test: str) -> Sequence[tuple[str, Decimal]]:
        """What the other tests recorded of a thing, newest first."""
        with self.database.reading() as connection:
            rows = connection.execute(_EARLIER, {"wanted": thing, "own": test}).all()
        return [(name, Decimal(value)) for name, value in rows]

    def calibrations(self, procedure: str, device: str) -> Sequence[tuple[str, datetime, bool]]:
        query = (
            sa.select(tests.c.id, tests.c.started_at, tests.c.state)
            .where(tests.c.method == procedure, tests.c.sample == folded(device))
            .order_by(tests.c.year, tests.c.number)
        )
        with self.database.reading() as connection:
            rows = connection.execute(query).all()
        return [(name, at, state == FINISHED) for name, at, state in rows if state != CANCELLED]

    def using(self, instrument: str, since: datetime, until: datetime) -> Sequence[str]:
        overlaps = uses.c.since.is_(None) | ((uses.c.since <= until) & (uses.c.until >= since))
        query = sa.select(uses.c.test).where(uses.c.instrument == instrument, overlaps)
        return self._all(query.order_by(uses.c.test))

    def lately_using(self, instruments: Sequence[str], method: str | None) -> Sequence[str]:
        query = sa.select(uses.c.test).join(tests, tests.c.id == uses.c.test)
        query = query.where(uses.c.instrument.in_(instruments), uses.c.since.is_not(None))
        query = query.where(tests.c.method == method) if method else query
        return self._all(query.order_by(uses.c.since.desc(), uses.c.test.desc()).limit(5))

    def open_with_tin(self, label: str) -> Sequence[str]:
        with self.database.reading() as connection:
            named = {"thing": f"tin {folded(label)}", "key": key_of(label)}
            return connection.scalars(_OPEN_WITH_TIN, named).all()

    def _all(self, query: sa.Select[Any]) -> Sequence[Any]:
        with self.database.reading() as connection:
            return connection.scalars(query).all()

    def spelt_out(self, typed: str) -> str:
        """26-42 means 26-0042, and so does 42 if no other year has that number."""
        found = _NAME.fullmatch(typed.strip())
        if not found:
            raise refuse("test.not-found", test=shown(typed))
        if found[1]:
            return test_name(int(found[1]), int(found[2]))
        query = sa.select(tests.c.id).where(tests.c.number == int(found[2]))
        names = tuple(self._all(query.order_by(*_NEWEST_FIRST)))
        if len(names) > 1:
            raise refuse("test.which-year", names=names)
        if not names:
            raise refuse("test.not-found", test=typed)
        return str(names[0])
