"""Reading `--db`. A refusal never repeats what was typed, which may hold a password."""

import re
from pathlib import Path

import sqlalchemy as sa

from ....domain.core.objections import refuse

_POSTGRESQL = ("postgresql", "postgres", "postgresql+psycopg")
_MISTYPED_ADDRESS = re.compile(r"^postgres[\w+]*[:;]|\b(password|dbname) *=", re.IGNORECASE)


def read_location(location: str) -> sa.URL:
    if "://" not in location:
        if _MISTYPED_ADDRESS.search(location):
            raise refuse("store.bad-location")
        return _file(location)
    try:
        url = sa.make_url(location.strip())
    except (sa.exc.ArgumentError, ValueError):
        raise refuse("store.bad-location") from None
    if url.drivername in ("sqlite", "sqlite+pysqlite") and not url.host and not url.query:
        return _file(url.database or ":memory:")
    # After an unescaped @, the rest of a password would pass for the host or the database.
    if url.drivername in _POSTGRESQL and url.database and location.count("@") <= 1:
        return url.set(drivername="postgresql+psycopg")
    raise refuse("store.bad-location")


def _file(path: str) -> sa.URL:
    if path.strip().startswith((":memory:", "file::memory:")):
        raise refuse("store.in-memory")
    return sa.URL.create("sqlite", database=str(Path(path).expanduser().absolute()))
