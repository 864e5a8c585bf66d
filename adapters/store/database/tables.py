"""The schema as it is now. `events` is the record; the tables in `DERIVED` are made from it."""

from datetime import UTC, datetime

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    Uuid,
    false,
)

REVISION = "0009"


class Moment(TypeDecorator[datetime]):
    """Stored in UTC without a zone, which SQLite does not have."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


metadata = MetaData()
Position = BigInteger().with_variant(Integer(), "sqlite")

# The first five columns are those that eventsourcing-sqlalchemy expects.
events = Table(
    "events",
    metadata,
    Column("id", Position, primary_key=True, autoincrement=False),
    Column("originator_id", Uuid, nullable=False),
    Column("originator_version", Position, nullable=False),
    Column("topic", Text, nullable=False),
    Column("state", LargeBinary, nullable=False),
    Column("stream", Text, nullable=False),
    Column("hash", Text, nullable=False),
    Column("seal", Text, nullable=False),
    Index("events_by_stream", "originator_id", "originator_version", unique=True),
)

# One row: where the chain ends. It shows that the newest events have not been cut off.
head = Table(
    "head",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("position", Position, nullable=False),
    Column("seal", Text, nullable=False),
)

tests = Table(
    "tests",
    metadata,
    Column("id", Text, primary_key=True),
    Column("year", Integer, nullable=False),
    Column("number", Integer, nullable=False),
    Column("method", Text, nullable=False),
    Column("sample", Text, nullable=False),
    Column("site", Text, nullable=False),
    Column("state", Text, nullable=False),
    Column("review", Text, nullable=False),
    Column("issued", Boolean, nullable=False),
    Column("open", Boolean, nullable=False),
    Column("version", Integer, nullable=False),
    Column("started_at", Moment, nullable=False),
    Column("start_key", Text),
    Column("signature", Text, nullable=False),
    Column("reconsider", Boolean, nullable=False, server_default=false()),
    Column("customer", Text, nullable=False, server_default=""),
    Column("people", Text, nullable=False, server_default=""),
    Index("tests_by_number", "year", "number", unique=True),
    # Holds all that a search by part of a sample's number reads.
    Index("tests_by_sample", "year", "number", "sample", "id"),
    Index("tests_by_bare_number", "number", "year"),
    Index("tests_by_state", "state", "year", "number"),
    Index("tests_by_review", "review", "year", "number"),
    Index("tests_by_method", "method", "year", "number"),
    Index("tests_by_open", "open", "year", "number"),
    Index("tests_by_start_key", "start_key"),
    Index("tests_by_signature", "signature"),
)

# The last number given in each year. It shows that a year's newest tests have not been removed.
numbering = Table(
    "numbering",
    metadata,
    Column("year", Integer, primary_key=True, autoincrement=False),
    Column("last", Integer, nullable=False),
)

timers = Table(
    "timers",
    metadata,
    Column("key", Text, primary_key=True),
    Column("test", Text, nullable=False),
    Column("step", Text, nullable=False),
    Column("due", Moment, nullable=False),
    Column("message", Text, nullable=False),
    Column("claimed_until", Moment),
    Index("timers_by_due", "due"),
    Index("timers_by_test", "test"),
    Index("timers_by_step", "step", "due"),
)

# Which instruments each test named, and between what times. A transcribed test has none.
uses = Table(
    "uses",
    metadata,
    Column("instrument", Text, primary_key=True),
    Column("test", Text, primary_key=True),
    Column("since", Moment),
    Column("until", Moment),
    Index("uses_by_test", "test"),
)

# What each test recorded of a tin, a mould or a ring, for later tests to be held against.
constants = Table(
    "constants",
    metadata,
    Column("test", Text, primary_key=True),
    Column("thing", Text, primary_key=True),
    Column("value", Text, nullable=False),
    Column("at", Moment, nullable=False),
    Index("constants_by_thing", "thing", "at"),
)

# What the latest check of the store found, so that Today and a backup can name it.
damage = Table("damage", metadata, Column("message", Text, primary_key=True))

DERIVED = (head, tests, numbering, timers, uses, constants)
