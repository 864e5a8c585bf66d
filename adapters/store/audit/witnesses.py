"""The derived tables as witnesses: a chain cannot show by itself that its end was cut off."""

from collections.abc import Iterator, Mapping

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal
from ....domain.numbering import place_of, test_name
from ....workflows.numbering import used_numbers
from ..database.schema import misshapen
from ..database.tables import DERIVED, events, head, numbering, tests
from ..unit_of_work import SqlUnitOfWork

_STARTS = events.c.topic.startswith("test.started/")


def started_tests(connection: sa.Connection, after: int = 0) -> list[str]:
    """From the events themselves, in the order started."""
    query = sa.select(sa.cast(events.c.stream, sa.Text)).where(_STARTS, events.c.id > after)
    return list(filter(place_of, connection.scalars(query.order_by(events.c.id))))


def listed_in_full(connection: sa.Connection) -> list[str]:
    """The tests on whose number of events the worklist and the history agree."""
    differing = {name for name, _, _ in _differences(connection)}
    return [name for name in started_tests(connection) if name not in differing]


def reserved_in(store: SqlUnitOfWork) -> dict[int, int]:
    """By year, the last test of a store that this one has replaced."""
    try:
        return used_numbers(store).tests
    except Refusal:
        return {}  # The chain's own check names that stream.


def last_numbers(names: list[str], reserved: Mapping[int, int]) -> dict[int, int]:
    return dict(sorted([*filter(None, map(place_of, names)), *reserved.items()]))


def hear_witnesses(
    connection: sa.Connection, verdict: Verdict, reserved: Mapping[int, int]
) -> None:
    """Where the chain is whole up to its recorded end, a witness that differs is at fault."""
    lost = {table.name for table in misshapen(connection, DERIVED)}
    if head.name in lost or not _check_end(connection, verdict):
        lost.add(head.name)
    whole = not verdict.problems and head.name not in lost
    started = started_tests(connection)
    removed: set[str] = set()
    for name, listed, stored in () if tests.name in lost else _differences(connection):
        if whole or (stored or 0) > listed:
            verdict.add("worklist", name)
        elif stored:
            verdict.add("removed", name, listed)
        else:
            removed.add(name)
            verdict.add("test-removed", name)
    reached = last_numbers(started, reserved)
    for name in _skipped(started, reserved):
        if verdict.full:
            break
        if name not in removed:
            verdict.add("test-removed", name)
    given = {} if numbering.name in lost else _given_numbers(connection)
    for year, last in () if whole else given.items():
        for number in range(reached.get(year, 0) + 1, last + 1):
            if verdict.full:
                break
            if test_name(year, number) not in removed:
                verdict.add("test-removed", test_name(year, number))
    if not verdict.problems:
        if given != reached:
            lost.add(numbering.name)
        if tests.name not in lost and _count(connection, tests) != len(started):
            lost.add(tests.name)
    if lost:
        verdict.add("derived", tables=tuple(sorted(lost)))


def _check_end(connection: sa.Connection, verdict: Verdict) -> bool:
    """Whether an end is recorded at all."""
    end = connection.execute(sa.select(_whole(head.c.position), head.c.seal)).first()
    if end is None:
        return False
    position, seal = end
    if position > verdict.position:
        verdict.add("positions-removed", first=verdict.position + 1, last=position)
    elif position == verdict.position and seal != verdict.seal:
        verdict.add("head")
    elif position < verdict.position and not verdict.problems:
        verdict.add("beyond-head", first=position + 1, last=verdict.position)
    return True


def _differences(connection: sa.Connection) -> Iterator[tuple[str, int, int | None]]:
    """The tests whose version in the worklist is not that of their last event."""
    stored = sa.func.max(_whole(events.c.originator_version)).label("version")
    last = sa.select(events.c.stream, stored).group_by(events.c.stream).subquery()
    query = (
        sa.select(sa.cast(tests.c.id, sa.Text), _whole(tests.c.version), last.c.version)
        .select_from(tests.outerjoin(last, last.c.stream == tests.c.id))
        .where(last.c.version.is_distinct_from(tests.c.version))
    )
    return iter(connection.execute(query).tuples())


def _skipped(names: list[str], reserved: Mapping[int, int]) -> Iterator[str]:
    """The gaps in each year's run of numbers, but for those that a restore has left."""
    reached = dict(reserved)
    for year, number in filter(None, map(place_of, names)):
        before = reached.get(year, 0)
        reached[year] = max(before, number)
        yield from (test_name(year, each) for each in range(before + 1, number))


def _given_numbers(connection: sa.Connection) -> dict[int, int]:
    query = sa.select(_whole(numbering.c.year), _whole(numbering.c.last))
    return dict(connection.execute(query).tuples().all())


def _count(connection: sa.Connection, table: sa.Table) -> int:
    return connection.scalar(sa.select(sa.func.count()).select_from(table)) or 0


def _whole(column: sa.ColumnElement[int]) -> sa.Cast[int]:
    """SQLite lets any value into any column."""
    return sa.cast(column, sa.BigInteger)
