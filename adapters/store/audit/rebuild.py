"""Making the derived tables again from the events, while work goes on."""

from collections.abc import Iterable

import sqlalchemy as sa

from ....domain.core.chain import OF_THE_END, ORIGIN, Verdict
from ....domain.core.events import EndMended
from ....domain.core.objections import failure
from ....domain.numbering import STORE, place_of
from ....workflows.engine.metadata import Metadata
from ....workflows.ports import Progress, quiet
from ..database.schema import misshapen
from ..database.sqlite import any_bytes_as_text
from ..database.tables import DERIVED, events, head, numbering, tests, timers
from ..read_models.projector import DROP_TIMER, OWNERS, count_up_to, put_rows
from ..unit_of_work import SqlUnitOfWork
from .accounts import mend_accounts
from .rows import rows_of
from .side_tables import mend_side_tables
from .verify import verify_events
from .witnesses import last_numbers, reserved_in, started_tests

BATCH = 25
"""The tests that are written under one hold of the write lock. They are loaded before it."""


def rebuild(store: SqlUnitOfWork, meta: Metadata, progress: Progress) -> tuple[int, Verdict]:
    """Returns how many tests were rebuilt, and what is still wrong.

    The rows of a damaged test stay as they are: they are the evidence of what is missing from it.
    A test's rows are replaced together, so a rebuild that is cut short leaves none worse.
    """
    with store.reading() as connection, any_bytes_as_text(connection):
        verdict = verify_events(store, None, lambda done, total: progress(done, 10 * total))
        for problem in (each for each in verdict.problems if each.kind == "file"):
            raise failure("store.damaged", problem=problem.message)
        whole = all(problem.kind in OF_THE_END for problem in verdict.damage)
        names, lost = started_tests(connection), misshapen(connection, DERIVED)
        strays = _misplaced(connection, lost) - verdict.damaged_tests
        strays |= _unowned(connection, set(names), lost) if whole else set()
    with store.writing() as connection, any_bytes_as_text(connection):
        newer = started_tests(connection, after=verdict.position)
        _mend_tables(connection, lost)
        _mend_end(store, connection, verdict, meta)
        for name, table in ((name, table) for name in strays - set(newer) for table in OWNERS):
            put_rows(connection, table, name, [])
        if whole:
            connection.execute(numbering.delete())
        for year, last in last_numbers(names + newer, reserved_in(store)).items():
            count_up_to(year, last, connection)
        mend_side_tables(connection)
        mend_accounts(store)
    damaged, count = verdict.damaged_tests, 0
    names = [name for name in names + newer if name not in damaged]
    for first in range(0, len(names), BATCH):
        batch = names[first : first + BATCH]
        unreadable = [name for name in batch if not rows_of(store, name)]
        count += derive_again(store, batch)
        for name in unreadable:
            verdict.add("unreadable", name)
        progress(len(names) + 9 * (first + len(batch)), 10 * len(names))
    left = verify_events(store, None, quiet) if verdict.problems else verdict
    left.problems += [problem for problem in verdict.problems if problem.kind == "unreadable"]
    return count, left


def derive_again(store: SqlUnitOfWork, names: Iterable[str]) -> int:
    """Returns how many of the tests could be read."""
    count = 0
    with store.writing() as connection:
        for name in names:
            rows = rows_of(store, name) or {}
            if keys := [{"timer": row["key"]} for row in rows.get(timers, ())]:
                connection.execute(DROP_TIMER, keys)  # One may be listed under another test.
            for table, own in rows.items():
                put_rows(connection, table, name, own)
            count += bool(rows)
    return count


def _unowned(connection: sa.Connection, names: set[str], lost: list[sa.Table]) -> set[str]:
    columns = (column for table, column in OWNERS.items() if table not in lost)
    return {name for column in columns for name in connection.scalars(sa.select(column))} - names


def _misplaced(connection: sa.Connection, lost: list[sa.Table]) -> set[str]:
    """The owners of rows that stand where another test's must go."""
    if tests in lost:
        return set()
    listed = connection.execute(sa.select(tests.c.id, tests.c.year, tests.c.number))
    return {name for name, *place in listed if tuple(place) != place_of(str(name))}


def _mend_tables(connection: sa.Connection, lost: list[sa.Table]) -> None:
    for table in lost:
        table.drop(connection, checkfirst=True)
        table.create(connection)
    for index in (index for table in DERIVED for index in table.indexes):
        index.create(connection, checkfirst=True)


def _mend_end(
    store: SqlUnitOfWork, connection: sa.Connection, verdict: Verdict, meta: Metadata
) -> None:
    """An end that lies beyond the events stays: it is the evidence that some were cut off."""
    newest = sa.select(events.c.id, events.c.seal).order_by(events.c.id.desc())
    position, seal = connection.execute(newest.limit(1)).first() or (0, ORIGIN)
    end = connection.scalar(sa.select(head.c.position))
    if not isinstance(end, int) or end <= position:
        connection.execute(head.delete())
        connection.execute(head.insert().values(id=1, position=position, seal=seal))
    if any(end is None or problem.kind in OF_THE_END for problem in verdict.damage):
        store.events.append(EndMended(**meta.stamp(STORE, store.events.version(STORE) + 1)))
