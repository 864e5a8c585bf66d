"""The rows that are derived from a test, written in the same transaction as its events."""

from collections.abc import Callable, Iterable, Sequence

import sqlalchemy as sa

from ....domain.core.events import TimerRung
from ....domain.core.steps import Entry
from ....projections import equipment, worklist
from ....workflows.engine.aggregate import SoilTest
from ....workflows.reconsider import unanswered
from ..database.tables import constants, numbering, tests, timers, uses
from . import message_codec

_UPDATE_TEST = tests.update().where(tests.c.id == sa.bindparam("test"))
_ADVANCE = _UPDATE_TEST.where(tests.c.state == sa.bindparam("same_state"))
_TIMERS_OF = sa.select(timers.c.key).where(timers.c.test == sa.bindparam("name"))
_FORGET = constants.delete().where(constants.c.test == sa.bindparam("name"))
_REMEMBER = constants.insert()
_SET_TIMER = timers.insert()
DROP_TIMER = timers.delete().where(timers.c.key == sa.bindparam("timer"))


def project(
    test: SoilTest,
    connection: sa.Connection,
    rung: Callable[[str], Iterable[TimerRung]],
    steps: Sequence[Entry] | None = None,
) -> None:
    """`steps` is those that were added, if nothing else has changed."""
    list_test(test, connection, only_steps=steps is not None)
    list_constants(test, connection, steps)
    list_uses(test, connection)
    set_timers(test, connection, rung)


def list_test(test: SoilTest, connection: sa.Connection, *, only_steps: bool) -> None:
    """Steps change little of the row, and each column that is set has its indexes written anew."""
    if only_steps:
        moved = {"test": test.name, "version": test.version}
        if connection.execute(_ADVANCE, moved | {"same_state": test.state}).rowcount:
            return
        changed = moved | {"state": test.state, "open": test.open}
        if connection.execute(_UPDATE_TEST, changed).rowcount:
            return
    row = worklist.row(test)
    if not connection.execute(_UPDATE_TEST, row | {"test": test.name}).rowcount:
        connection.execute(tests.insert(), row)
        _count(row["year"], row["number"], connection)


def mark_to_reconsider(test: SoilTest, connection: sa.Connection) -> None:
    connection.execute(_UPDATE_TEST, {"test": test.name, "reconsider": bool(unanswered(test))})


def list_uses(test: SoilTest, connection: sa.Connection) -> None:
    if test.has_named_instruments:
        connection.execute(uses.delete().where(uses.c.test == test.name))
        if used := equipment.rows(test):
            connection.execute(uses.insert(), used)


def list_constants(test: SoilTest, connection: sa.Connection, new: Iterable[Entry] | None) -> None:
    """`new` is the steps that were added, if nothing else has changed."""
    if new is not None and not any(e.step.constants(e.instruments) for e in new):
        return
    rows = {
        each.thing: {"test": test.name, "thing": each.thing, "value": str(each.value), "at": e.at}
        for e in ([] if test.cancelled else test.entries.values())
        for each in e.step.constants(e.instruments)
    }
    connection.execute(_FORGET, {"name": test.name})
    if rows:
        connection.execute(_REMEMBER, list(rows.values()))


def set_timers(
    test: SoilTest, connection: sa.Connection, rung: Callable[[str], Iterable[TimerRung]]
) -> None:
    owed = {timer.key(test.name): timer for timer in test.timers()}
    pending = set(connection.scalars(_TIMERS_OF, {"name": test.name}))
    if lapsed := pending - owed.keys():
        connection.execute(DROP_TIMER, [{"timer": key} for key in lapsed])
    if new := owed.keys() - pending:
        new -= {event.timer for event in rung(test.name)}
    rows = [
        {
            "key": key,
            "test": test.name,
            "step": owed[key].step,
            "due": owed[key].due,
            "message": message_codec.encode(owed[key].text),
        }
        for key in new
    ]
    if rows:
        connection.execute(_SET_TIMER, rows)


def _count(year: object, number: object, connection: sa.Connection) -> None:
    last = sa.case((numbering.c.last > number, numbering.c.last), else_=number)
    moved = connection.execute(numbering.update().where(numbering.c.year == year).values(last=last))
    if not moved.rowcount:
        connection.execute(numbering.insert().values(year=year, last=number))
