"""Whether a newer backup makes an older one needless."""

import sqlite3
from contextlib import closing
from pathlib import Path

_SQLITE = b"SQLite format 3\0"
_LACKING = """
    SELECT 1 FROM older.events AS old LEFT JOIN main.events AS new USING (id)
    WHERE (old.originator_id, old.originator_version, old.stream)
        IS NOT (new.originator_id, new.originator_version, new.stream)
        OR (old.topic, old.hash, old.seal) IS NOT (new.topic, new.hash, new.seal)
        OR CAST(old.state AS BLOB) IS NOT CAST(new.state AS BLOB)
    LIMIT 1
"""
_DAMAGE = "SELECT message FROM {}.damage"


def holds_more(older: Path, newer: Path) -> bool:
    """Whether it has an event that the newer one lacks, or is free of some of its damage.

    A database that cannot tell may be either.
    """
    if not older.is_file():
        return False
    with older.open("rb") as file:
        if file.read(len(_SQLITE)) != _SQLITE:
            return False
    try:
        with closing(sqlite3.connect(newer)) as connection:
            connection.execute("ATTACH ? AS older", (str(older),))
            damage = set(connection.execute(_DAMAGE.format("main")))
            if damage and not damage <= set(connection.execute(_DAMAGE.format("older"))):
                return True
            return connection.execute(_LACKING).fetchone() is not None
    except sqlite3.DatabaseError:
        return True
