"""The rows that are derived from a test, written in the same transaction as its events."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

import sqlalchemy as sa

from ....domain.core.events import TimerRung
from ....domain.core.steps import Entry
from ....projections import equipment, worklist
from ....workflows.engine.aggregate import SoilTest
from ..database.tables import constants, numbering, tests, timers, uses
from . import message_codec

Row: TypeAlias = dict[str, Any]
Rung: TypeAlias = Callable[[str], Iterable[TimerRung]]

OWNERS = {tests: tests.c.id, timers: timers.c.test, uses: uses.c.test, constants: constants.c.test}
"""The column of each table that names a row's test."""
_UPDATE_TEST = tests.update().where(tests.c.id == sa.bindparam("test"))
_ADVANCE = _UPDATE_TEST.where(tests.c.state == sa.bindparam("same_state"))
_TIMERS_OF = sa.select(timers.c.key, timers.c.message).where(timers.c.test == sa.bindparam("name"))
_FORGET = {t: t.delete().where(owner == sa.bindparam("name")) for t, owner in OWNERS.items()}
_INSERT = {table: table.insert() for table in OWNERS}
_REWORD_TIMER = timers.update().where(timers.c.key == sa.bindparam("timer"))
DROP_TIMER = timers.delete().where(timers.c.key == sa.bindparam("timer"))


def derived_rows(test: SoilTest, rung: Rung) -> dict[sa.Table, list[Row]]:
    """All that the tables should hold of a test."""
    owed = _timer_rows(test)
    done = {event.timer for event in rung(test.name)} if owed else set()
    return {
        tests: [worklist.row(test)],
        timers: [row for key, row in owed.items() if key not in done],
        uses: equipment.rows(test),
        constants: _constant_rows(test),
    }


def put_rows(connection: sa.Connection, table: sa.Table, test: str, rows: Sequence[Row]) -> None:
    """In place of those that the test has there."""
    connection.execute(_FORGET[table], {"name": test})
    if rows:
        connection.execute(_INSERT[table], rows)


def project(
    test: SoilTest, connection: sa.Connection, rung: Rung, steps: Sequence[Entry] | None
) -> None:
    """Writes only what may have changed. `steps` is those that were added, if nothing else was."""
    _list_test(test, connection, only_steps=steps is not None)
    if steps is None or any(entry.step.constants(entry.instruments) for entry in steps):
        put_rows(connection, constants, test.name, _constant_rows(test))
    if test.has_named_instruments:
        put_rows(connection, uses, test.name, equipment.rows(test))
    _set_timers(test, connection, rung)


def count_up_to(year: int, number: int, connection: sa.Connection) -> None:
    last = sa.case((numbering.c.last > number, numbering.c.last), else_=number)
    moved = connection.execute(numbering.update().where(numbering.c.year == year).values(last=last))
    if not moved.rowcount:
        connection.execute(numbering.insert().values(year=year, last=number))


def _list_test(test: SoilTest, connection: sa.Connection, *, only_steps: bool) -> None:
    """Steps change little of the row, and each column that is set has its indexes written anew."""
    if only_steps:
        moved = {"test": test.name, "version": test.version, "people": worklist.people(test)}
        if connection.execute(_ADVANCE, moved | {"same_state": test.state}).rowcount:
            return
        changed = moved | {"state": test.state, "open": test.open}
        if connection.execute(_UPDATE_TEST, changed).rowcount:
            return
    row: Row = worklist.row(test)
    if not connection.execute(_UPDATE_TEST, row | {"test": test.name}).rowcount:
        connection.execute(_INSERT[tests], row)
        count_up_to(row["year"], row["number"], connection)


def _constant_rows(test: SoilTest) -> list[Row]:
    rows = {
        each.thing: {"test": test.name, "thing": each.thing, "value": str(each.value), "at": e.at}
        for e in ([] if test.cancelled else test.entries.values())
        for each in e.step.constants(e.instruments)
    }
    return list(rows.values())


def _timer_rows(test: SoilTest) -> dict[str, Row]:
    return {
        (key := timer.key(test.name)): {
            "key": key,
            "test": test.name,
            "step": timer.step,
            "due": timer.due,
            "message": message_codec.encode(timer.text),
        }
        for timer in test.timers()
    }


def _set_timers(test: SoilTest, connection: sa.Connection, rung: Rung) -> None:
    """A timer that stays keeps its row, and so its claim."""
    owed = _timer_rows(test)
    pending = dict(connection.execute(_TIMERS_OF, {"name": test.name}).tuples().all())
    if lapsed := pending.keys() - owed.keys():
        connection.execute(DROP_TIMER, [{"timer": key} for key in lapsed])
    for key in pending.keys() & owed.keys():
        if pending[key] != owed[key]["message"]:
            connection.execute(_REWORD_TIMER, {"timer": key, "message": owed[key]["message"]})
    if new := owed.keys() - pending.keys():
        new -= {event.timer for event in rung(test.name)}
    if new:
        connection.execute(_INSERT[timers], [owed[key] for key in new])
