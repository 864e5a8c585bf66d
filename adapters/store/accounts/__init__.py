"""Users and their secrets. Changes are events; secrets stay in tables, as digests."""

from ..events.log import SqlEventLog
from .attempts import Attempts
from .links import Links
from .sessions import Sessions
from .tokens import Tokens
from .users import Users


class SqlAccounts:
    def __init__(self, events: SqlEventLog) -> None:
        self.users = Users(events)
        self.tokens = Tokens(events.database, self.users)
        self.sessions = Sessions(events.database)
        self.links = Links(events.database)
        self.attempts = Attempts(events.database, self.users, self.sessions)
