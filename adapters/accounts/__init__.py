"""Who may sign in, and as what. Changes are events; secrets stay in tables, as digests."""

from ..store.sql_store import SqlStore
from .attempts import Attempts
from .links import Links
from .sessions import Sessions
from .tokens import Tokens
from .users import Users


class Accounts:
    def __init__(self, store: SqlStore) -> None:
        self.users = Users(store)
        self.tokens = Tokens(store, self.users)
        self.sessions = Sessions(store.database)
        self.links = Links(store.database)
        self.attempts = Attempts(store.database, self.users, self.sessions)
