"""The damage that is known, for Today and for a backup to name."""

from collections.abc import Iterable
from contextlib import suppress

import sqlalchemy as sa

from ....domain.core.chain import Problem
from ....domain.core.message import Message
from ....domain.core.objections import Refusal
from ..database.connection import Database
from ..database.schema import misshapen
from ..database.sqlite import any_bytes_as_text
from ..database.tables import damage
from ..read_models import message_codec
from .chain import check_newest

NEWEST = 500
"""So many events are checked each time, since a whole check may never be asked for."""


def known_damage(database: Database) -> list[Message]:
    with database.reading() as connection, any_bytes_as_text(connection):
        newest = [problem.message for problem in check_newest(connection, NEWEST).problems]
        noted = noted_damage(database)
    return noted + [message for message in newest if message not in noted]


def noted_damage(database: Database) -> list[Message]:
    found = []
    with database.reading() as connection:
        for text in connection.scalars(sa.select(damage.c.message).order_by(damage.c.message)):
            with suppress(ValueError, TypeError):
                found.append(message_codec.decode(text))
    return [message for message in found if message.key.startswith("damage.")]


def note_damage(database: Database, problems: Iterable[Problem], *, only: bool) -> None:
    """With `only`, whatever else was noted is forgotten. A sound store is not written to."""
    found = {message_codec.encode(problem.message) for problem in problems}
    with suppress(Refusal):  # A store that cannot be written can still be checked.
        with database.reading() as connection:
            if misshapen(connection, [damage]):
                return
            noted = set(connection.scalars(sa.select(damage.c.message)))
        if (wanted := found if only else found | noted) != noted:
            with database.writing() as connection:
                connection.execute(damage.delete())
                if wanted:
                    connection.execute(damage.insert(), [{"message": each} for each in wanted])
