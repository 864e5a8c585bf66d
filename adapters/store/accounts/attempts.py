"""Checking a password, with a limit on wrong ones.

A browser from which a user has signed in before has a count of its own for that user. So
guessing from elsewhere, however long, locks nobody out of the laboratory's own tablets.
"""

from datetime import datetime, timedelta
from ipaddress import ip_address, ip_network
from uuid import uuid4

import sqlalchemy as sa

from ....domain.accounts import Caller, User
from ....domain.core.fields import folded
from ....domain.core.objections import refuse
from ..database.account_tables import attempts
from ..database.connection import Database
from .credentials import digest
from .sessions import Sessions
from .users import Users

WINDOW = timedelta(minutes=15)
AT_OWN_DEVICE, NAME_AT_ADDRESS, PER_NAME, PER_ADDRESS = 10, 5, 20, 30


class Attempts:
    def __init__(self, database: Database, users: Users, sessions: Sessions) -> None:
        self._database, self._users, self._sessions = database, users, sessions

    def check(self, name: str, password: str, caller: Caller, now: datetime) -> User:
        """An attempt is counted before it is judged, so that a burst cannot outrun the limit."""
        limits, attempt = self._limits(folded(name), caller, now), uuid4().hex
        with self._database.reading() as connection:
            _insist(limits, now, connection)
        with self._database.writing() as connection:
            connection.execute(attempts.delete().where(attempts.c.at <= now - WINDOW))
            _insist(limits, now, connection)
            rows = [{"counter": counter, "attempt": attempt, "at": now} for counter in limits]
            connection.execute(attempts.insert(), rows)
        if not (user := self._users.with_password(name, password)):
            raise refuse("account.wrong-password", "password")
        forgiven = (attempts.c.attempt == attempt) | (attempts.c.counter == next(iter(limits)))
        with self._database.writing() as connection:
            connection.execute(attempts.delete().where(forgiven))
        return user

    def forgive_all(self) -> None:
        with self._database.writing() as connection:
            connection.execute(attempts.delete())

    def _limits(self, key: str, caller: Caller, now: datetime) -> dict[str, int]:
        """The narrowest first. Counters are digests: people type passwords into the name field."""
        known = self._sessions.users_at(caller.device, now)
        if caller.has_token or any(user.key == key for user in known):
            return {digest(f"device\n{caller.device}\n{key}"): AT_OWN_DEVICE}
        place = _place(caller.address)
        return {
            digest(f"both\n{place}\n{key}"): NAME_AT_ADDRESS,
            digest(f"name\n{key}"): PER_NAME,
            digest(f"address\n{place}"): PER_ADDRESS,
        }


def _insist(limits: dict[str, int], now: datetime, connection: sa.Connection) -> None:
    recent = sa.select(attempts.c.at).where(attempts.c.at > now - WINDOW, attempts.c.at <= now)
    for counter, most in limits.items():
        query = recent.where(attempts.c.counter == counter).order_by(attempts.c.at.desc())
        if oldest := connection.scalar(query.offset(most - 1).limit(1)):
            raise refuse("account.too-many-attempts", "password", wait=oldest + WINDOW - now)


def _place(address: str) -> str:
    """One IPv6 computer can have a whole /64 to itself."""
    try:
        parsed = ip_address(address)
    except ValueError:
        return address
    parsed = getattr(parsed, "ipv4_mapped", None) or parsed
    return str(parsed if parsed.version == 4 else ip_network((int(parsed), 64), strict=False))
