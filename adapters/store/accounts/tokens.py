"""API tokens. A token acts as its user, in whatever role the user has now."""

import secrets
from datetime import datetime

import sqlalchemy as sa

from ....domain.accounts import Token, User, new_secret
from ....domain.core import events
from ....domain.core.fields import LABEL, required_text
from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....workflows.engine.metadata import Metadata
from ..database.account_tables import tokens, users
from ..database.connection import Database
from .credentials import digest
from .sessions import SEEN_EVERY, note_use, user_in
from .users import Users

MOST_PER_USER = 50
_OWNED = tokens.c.owner == users.c["key"]


class Tokens:
    def __init__(self, database: Database, known: Users) -> None:
        self._database, self._users = database, known

    def issue(self, name: str, label: str, meta: Metadata) -> tuple[Token, str]:
        """The only time that the token itself is seen."""
        label, id_ = required_text("label", label, LABEL), secrets.token_hex(6)
        token = f"soillab_{id_}_{new_secret()}"
        with self._database.writing() as connection:
            user = self._users.named(name)
            if user.disabled:
                raise refuse("account.is-disabled", "name", name=user.name)
            if len(self.of(user)) >= MOST_PER_USER:
                raise refuse("account.too-many-tokens", most=MOST_PER_USER)
            row = {"id": id_, "digest": digest(token), "owner": user.key, "label": label}
            connection.execute(tokens.insert().values(**row, issued_at=meta.here.now))
            about = {"token": id_, "label": label, "fingerprint": digest(row["digest"])}
            self._users.record(events.TokenIssued, meta, user=user.name, **about)
        return Token(id_, label, meta.here.now, None, user.name), token

    def of(self, user: User | None) -> list[Token]:
        """Without a user, everyone's."""
        told = (tokens.c[name] for name in ("id", "label", "issued_at", "seen_at"))
        query = sa.select(*told, users.c.name.label("user")).where(_OWNED)
        if user:
            query = query.where(tokens.c.owner == user.key)
        with self._database.reading() as connection:
            rows = connection.execute(query.order_by(tokens.c.issued_at, tokens.c.id))
            return [Token(**row) for row in rows.mappings()]

    def revoke(self, id_: str, meta: Metadata, owner: User | None = None) -> None:
        with self._database.writing() as connection:
            token = next((each for each in self.of(owner) if each.id == id_), None)
            if not token:
                raise refuse("account.no-such-token", "id", id=shown(id_))
            connection.execute(tokens.delete().where(tokens.c.id == id_))
            self._users.record(events.TokenRevoked, meta, user=token.user, token=id_)

    def user_of(self, token: str, now: datetime) -> User | None:
        this = tokens.c.digest == digest(token)
        query = sa.select(users, tokens.c.seen_at).where(_OWNED, this, ~users.c.disabled)
        with self._database.reading() as connection:
            row = connection.execute(query).first()
        if row and (not row.seen_at or now - row.seen_at > SEEN_EVERY):
            note_use(self._database, tokens.update().where(this).values(seen_at=now))
        return user_in(row) if row else None
