"""The eventsourcing application, on our own mapper and recorder."""

from typing import NoReturn
from uuid import UUID

from eventsourcing.application import Application
from eventsourcing.persistence import InfrastructureFactory, TrackingRecorder
from eventsourcing.utils import Environment, EnvType

from ..database.connection import Database
from .mapper import EventMapper
from .recorder import ChainedRecorder


class SqlFactory(InfrastructureFactory[TrackingRecorder]):
    def __init__(self, env: Environment, database: Database) -> None:
        super().__init__(env)
        self._database = database

    def aggregate_recorder(self, purpose: str = "events") -> ChainedRecorder:
        return ChainedRecorder(self._database)

    def application_recorder(self) -> ChainedRecorder:
        return ChainedRecorder(self._database)

    def tracking_recorder(self, tracking_recorder_class: object = None) -> NoReturn:
        raise NotImplementedError("Read models are written in the events' own transaction.")

    process_recorder = tracking_recorder


class LaboratoryApplication(Application[UUID]):
    recorder: ChainedRecorder

    def __init__(self, database: Database) -> None:
        self.database = database
        super().__init__()

    def construct_env(self, name: str, env: EnvType | None = None) -> Environment:
        """The library would read the process's variables, which are not ours to obey."""
        return Environment(name, {})

    def construct_factory(self, env: Environment) -> SqlFactory:
        return SqlFactory(env, self.database)

    def construct_mapper(self) -> EventMapper:
        return EventMapper()
