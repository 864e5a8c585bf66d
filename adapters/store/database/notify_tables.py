"""The tables of notifications. They hold no record of work."""

from sqlalchemy import Column, Index, Integer, Table, Text

from .tables import Moment, metadata

# `url` holds passwords and tokens, which is why a channel is a row and not only an event.
channels = Table(
    "channels",
    metadata,
    Column("name", Text, primary_key=True),
    Column("url", Text, nullable=False),
    Column("description", Text, nullable=False),
    Column("language", Text, nullable=False),
    Column("audience", Text, nullable=False),
)

# A row a message and channel. `next_at` is empty once nothing more is to be tried. `reached`
# lists the recipients who have it already.
outbox = Table(
    "outbox",
    metadata,
    Column("channel", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("test", Text),
    Column("timers", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("trying_since", Moment, nullable=False),
    Column("next_at", Moment),
    Column("attempts", Integer, nullable=False),
    Column("cause", Text),
    Column("reached", Text),
    Index("outbox_by_next", "next_at"),
    Index("outbox_by_age", "created_at"),
)

# When to look whether a test's step is overdue, and when the head was last told so.
follow_ups = Table(
    "follow_ups",
    metadata,
    Column("test", Text, primary_key=True),
    Column("check_at", Moment),
    Column("told_at", Moment),
    Index("follow_ups_by_time", "check_at"),
)

# Timers that a server has rung, left for one running `watch` to sound.
echoes = Table(
    "echoes",
    metadata,
    Column("key", Text, primary_key=True),
    Column("test", Text, nullable=False),
    Column("step", Text, nullable=False),
    Column("due", Moment, nullable=False),
    Column("message", Text, nullable=False),
    Column("rung_at", Moment, nullable=False),
    Index("echoes_by_time", "rung_at"),
)

# One row: the address of the server that started last.
served = Table("served", metadata, Column("address", Text, primary_key=True))
