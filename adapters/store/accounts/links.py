"""Links that work once: to make the first administrator, or to enter the demo."""

from datetime import datetime, timedelta

from ....domain.accounts import User, new_secret
from ....domain.core.objections import refuse
from ..database.account_tables import links
from ..database.connection import Database
from .credentials import digest

LIFE = timedelta(hours=24)


class Links:
    def __init__(self, database: Database) -> None:
        self._database = database

    def make(self, user: User | None, now: datetime) -> str:
        secret = new_secret()
        row = {"digest": digest(secret), "owner": user and user.key, "expires_at": now + LIFE}
        with self._database.writing() as connection:
            connection.execute(links.delete().where(links.c.expires_at <= now))
            connection.execute(links.insert().values(**row))
        return secret

    def owner(self, secret: str, now: datetime) -> str | None:
        """The key of the user whom it signs in. A set-up link has none."""
        query = links.select().where(links.c.digest == digest(secret), links.c.expires_at > now)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if not row:
            raise refuse("account.link-spent")
        return str(row.owner) if row.owner else None

    def spend(self, secret: str, now: datetime) -> str | None:
        with self._database.writing() as connection:
            owner = self.owner(secret, now)
            connection.execute(links.delete().where(links.c.digest == digest(secret)))
        return owner
