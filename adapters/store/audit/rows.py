"""Holding the rows that are derived from each test against the test itself."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal
from ....workflows.ports import Progress
from ..database.schema import misshapen
from ..database.tables import tests
from ..read_models.projector import OWNERS, Row, derived_rows
from ..unit_of_work import SqlUnitOfWork
from .witnesses import started_tests

UNREADABLE = ("store.test-damaged", "store.unknown-event")
"""The refusals that concern one stream, and not the store."""


def check_rows(store: SqlUnitOfWork, verdict: Verdict, progress: Progress) -> None:
    with store.reading() as connection:
        names, damaged = started_tests(connection), verdict.damaged_tests
        named = {problem.stream for problem in verdict.problems}
        lost = misshapen(connection, OWNERS)
        held = {table: _rows_by_test(connection, table) for table in OWNERS if table not in lost}
        for done, name in enumerate(names, start=1):
            progress(done, len(names))
            if name in damaged:
                continue
            if not (expected := rows_of(store, name)):
                verdict.add("unreadable", name)
                continue
            # It follows the program's rules and not the history, so it is worked out anew.
            if expected[tests][0].pop("reconsider"):
                verdict.to_reconsider.append(name)
            for table, counts in held.items():
                rows = expected[table]
                same = counts.get(name, 0) == len(rows) and _are_there(connection, table, rows)
                if not same and not (table is tests and name in named):
                    verdict.add("worklist" if table is tests else table.name, name)
    for table, counts in held.items():
        if counts.keys() - {*names, *named, *damaged}:
            verdict.add("derived", tables=(table.name,))


def rows_of(store: SqlUnitOfWork, name: str) -> dict[sa.Table, list[Row]] | None:
    """None for a test whose events cannot be read."""
    try:
        return derived_rows(store.tests.from_events(name), store.events.deliveries)
    except Refusal as refusal:
        if refusal.code not in UNREADABLE:
            raise
        return None


def holds(connection: sa.Connection, table: sa.Table, row: Row) -> bool:
    """The database compares, as in a search: SQLite's 2 is true to Python, and not to SQL."""
    return bool(connection.scalar(_same(table, tuple(row)), row))


def _are_there(connection: sa.Connection, table: sa.Table, rows: Sequence[Row]) -> bool:
    return all(holds(connection, table, row) for row in rows)


@cache
def _same(table: sa.Table, names: tuple[str, ...]) -> sa.Select[Any]:
    pairs = ((table.c[name], sa.bindparam(name, type_=table.c[name].type)) for name in names)
    equal = (c.is_not_distinct_from(value) if c.nullable else c == value for c, value in pairs)
    return sa.select(sa.func.count()).select_from(table).where(*equal)


def _rows_by_test(connection: sa.Connection, table: sa.Table) -> dict[object, int]:
    query = sa.select(OWNERS[table], sa.func.count()).group_by(OWNERS[table])
    return dict(connection.execute(query).tuples().all())
