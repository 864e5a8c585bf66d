"""The channels, and the settings of notifications. Each change is an event without the secret."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

import sqlalchemy as sa

from ....domain.core.events import ChannelAdded, ChannelRemoved, NotifyingChanged
from ....domain.core.numbers import shown
from ....domain.core.objections import refuse
from ....domain.notifications import Channel, NotifySettings
from ....workflows.engine.metadata import Metadata
from ..database.notify_tables import channels, outbox, served
from ..events.log import SqlEventLog

STREAM = "notifications"
MOST_CHANNELS = 30
DELAY_MIN = 30


class ChannelTable:
    def __init__(self, log: SqlEventLog) -> None:
        self._log, self._database = log, log.database

    def listed(self) -> list[Channel]:
        with self._database.reading() as connection:
            rows = connection.execute(sa.select(channels).order_by(channels.c.name))
            return [Channel(**row) for row in rows.mappings()]

    def find(self, name: str) -> Channel | None:
        wanted = name.strip().casefold()
        return next((each for each in self.listed() if each.name.casefold() == wanted), None)

    def named(self, name: str) -> Channel:
        if channel := self.find(name):
            return channel
        known = tuple(each.name for each in self.listed())
        typed = "…" if "://" in name else shown(name)
        raise refuse("notify.no-such-channel", "name", name=typed, known=known)

    def add(self, channel: Channel, meta: Metadata) -> None:
        with self._database.writing() as connection:
            if self.find(channel.name):
                raise refuse("notify.name-taken", "name", name=channel.name)
            if len(self.listed()) >= MOST_CHANNELS:
                raise refuse("notify.too-many", most=MOST_CHANNELS)
            connection.execute(channels.insert(), asdict(channel))
            public = {name: value for name, value in asdict(channel).items() if name != "url"}
            self._log.append(ChannelAdded(**self._stamp(meta), **public))

    def remove(self, name: str, meta: Metadata) -> Channel:
        with self._database.writing() as connection:
            channel = self.named(name)
            connection.execute(channels.delete().where(channels.c.name == channel.name))
            connection.execute(outbox.delete().where(outbox.c.channel == channel.name))
            about: dict[str, Any] = {"name": channel.name, "description": channel.description}
            self._log.append(ChannelRemoved(**self._stamp(meta), **about))
        return channel

    def settings(self) -> NotifySettings:
        with self._database.reading() as connection:
            changes = [e for e in self._log.read(STREAM) if isinstance(e, NotifyingChanged)]
            served_at = connection.scalar(sa.select(served.c.address))
        values = {name: value for event in changes for name, value in event.fields.items()}
        minutes = DELAY_MIN if values.get("delay_min") is None else values["delay_min"]
        return NotifySettings(values.get("address"), served_at, timedelta(minutes=minutes))

    def change_settings(self, fields: dict[str, Any], meta: Metadata) -> None:
        with self._database.writing():
            self._log.append(NotifyingChanged(**self._stamp(meta), fields=fields))

    def serve_at(self, address: str) -> None:
        """Kept in the store, so that a `watch` beside the server links to it too."""
        with self._database.writing() as connection:
            connection.execute(served.delete())
            connection.execute(served.insert().values(address=address))

    def _stamp(self, meta: Metadata) -> dict[str, Any]:
        return meta.stamp(STREAM, self._log.version(STREAM) + 1)
