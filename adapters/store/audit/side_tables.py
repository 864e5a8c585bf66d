"""Tables that no event speaks for. They need only be there, and be legible."""

from collections import deque

import sqlalchemy as sa

from ..database.account_tables import tokens, users
from ..database.notify_tables import channels
from ..database.schema import misshapen, whole_schema
from ..database.tables import DERIVED, events


def spoilt(connection: sa.Connection) -> list[sa.Table]:
    others = (events, *DERIVED, users, channels)
    tables = [table for table in whole_schema().sorted_tables if table not in others]
    lost = misshapen(connection, tables)
    return [table for table in tables if table in lost or not is_legible(table, connection)]


def mend_side_tables(connection: sa.Connection) -> None:
    """What is lost with one is a sign-in, or a message on its way."""
    for table in spoilt(connection):
        if table is tokens and not misshapen(connection, [tokens]):
            connection.execute(tokens.update().values(seen_at=None))
        else:
            table.drop(connection, checkfirst=True)
            table.create(connection)


def is_legible(table: sa.Table, connection: sa.Connection) -> bool:
    """SQLite lets any value into any column."""
    try:
        with connection.execute(table.select()) as rows:
            deque(rows, maxlen=0)
    except (ValueError, TypeError):
        return False
    return True
