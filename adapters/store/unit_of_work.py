"""The store behind its ports. All its parts share a thread's open transaction."""

from functools import cached_property
from typing import TYPE_CHECKING

from .database.connection import Database
from .events.application import LaboratoryApplication
from .events.log import SqlEventLog
from .notifications.channels import ChannelTable
from .notifications.follow_ups import FollowUpTable
from .notifications.outbox import OutboxTable
from .read_models.timers import TimerTable
from .read_models.worklist import SqlWorklist
from .repository import SqlRepository

if TYPE_CHECKING:
    from .accounts import SqlAccounts


class SqlUnitOfWork:
    def __init__(self, database: Database) -> None:
        application = LaboratoryApplication(database)
        self.database, self.name, self.file = database, database.name, database.file
        self.reading, self.writing, self.close = database.reading, database.writing, database.close
        self.events = SqlEventLog(application)
        self.worklist = SqlWorklist(self.events)
        self.tests = SqlRepository(application, self.events, self.worklist)
        self.timers, self.channels = TimerTable(self.events), ChannelTable(self.events)
        self.outbox, self.follow_ups = OutboxTable(database), FollowUpTable(database)

    @cached_property
    def accounts(self) -> "SqlAccounts":
        from .accounts import SqlAccounts

        return SqlAccounts(self.events)
