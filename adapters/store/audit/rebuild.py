"""Making the derived tables again from the events, while work goes on."""

from contextlib import suppress

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal, failure
from ....workflows.ports import Progress
from ..database.tables import DERIVED, constants, head, numbering, tests, timers, uses
from ..read_models.projector import project
from ..unit_of_work import SqlUnitOfWork
from .verify import verify
from .witnesses import started_tests

BATCH = 25
"""The tests that are written under one hold of the write lock. They are loaded before it."""
_OWNERS = (tests.c.id, timers.c.test, uses.c.test, constants.c.test)


def rebuild(store: SqlUnitOfWork, progress: Progress) -> tuple[int, int]:
    """A damaged store is refused: the derived tables are the evidence of what is missing from it.

    A test's rows are replaced together, so a rebuild that is cut short leaves none worse.
    """
    database = store.database
    with database.reading() as connection:
        verdict = verify(database, None, lambda done, total: progress(done, 10 * total))
        if verdict.damage:
            raise failure("store.damaged", problem=verdict.damage[0].message)
        names, misshapen = started_tests(connection), _misshapen(connection)
        strays = _strays(connection, set(names), misshapen)
    with database.writing() as connection:
        newer = started_tests(connection, after=verdict.position)
        _mend_tables(connection, misshapen, verdict)
        _forget(connection, list(strays - set(newer)))
        _renumber(connection, [*names, *newer])
    names += newer
    for first in range(0, len(names), BATCH):
        batch = names[first : first + BATCH]
        for name in batch:
            with suppress(Refusal):  # Its row may be at fault, and is about to go.
                store.tests.get(name)
        with database.writing() as connection:
            _forget(connection, batch)
            for name in batch:
                project(store.tests.get(name), connection, store.events.deliveries)
        progress(len(names) + 9 * (first + len(batch)), 10 * len(names))
    return len(names), verdict.events


def _misshapen(connection: sa.Connection) -> list[sa.Table]:
    found = sa.inspect(connection)
    return [
        table
        for table in DERIVED
        if not found.has_table(table.name)
        or {column["name"] for column in found.get_columns(table.name)} != set(table.c.keys())
    ]


def _strays(connection: sa.Connection, names: set[str], misshapen: list[sa.Table]) -> set[str]:
    """The owners of rows that are no test's, or that stand in another test's place."""
    columns = (column for column in _OWNERS if column.table not in misshapen)
    strays = {name for column in columns for name in connection.scalars(sa.select(column))} - names
    if tests not in misshapen:
        for name, *place in connection.execute(sa.select(tests.c.id, tests.c.year, tests.c.number)):
            if name in names and place != list(map(int, name.split("-"))):
                strays.add(name)
    return strays


def _mend_tables(connection: sa.Connection, misshapen: list[sa.Table], verdict: Verdict) -> None:
    for table in misshapen:
        table.drop(connection, checkfirst=True)
        table.create(connection)
    for index in (index for table in DERIVED for index in table.indexes):
        index.create(connection, checkfirst=True)
    # An end that lies further on was moved there by a step, since the chain was verified.
    end = connection.scalar(sa.select(head.c.position))
    if not isinstance(end, int) or end <= verdict.position:
        connection.execute(head.delete())
        connection.execute(head.insert().values(id=1, position=verdict.position, seal=verdict.seal))


def _forget(connection: sa.Connection, names: list[str]) -> None:
    for column in _OWNERS if names else ():
        gone = sa.delete(column.table).where(column == sa.bindparam("owner"))
        connection.execute(gone, [{"owner": name} for name in names])


def _renumber(connection: sa.Connection, names: list[str]) -> None:
    last = dict(sorted((int(name[:2]), int(name[3:])) for name in names))
    connection.execute(numbering.delete())
    if last:
        connection.execute(numbering.insert(), [{"year": y, "last": n} for y, n in last.items()])
