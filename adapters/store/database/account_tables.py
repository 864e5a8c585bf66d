"""Accounts. Secrets never go into events, so these tables cannot be rebuilt from them."""

from sqlalchemy import Boolean, Column, Table, Text

from .tables import Moment, metadata

# `key` is the folded name, and is what `owner` holds in the tables below.
users = Table(
    "users",
    metadata,
    Column("key", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("language", Text),
    Column("disabled", Boolean, nullable=False),
)

sessions = Table(
    "sessions",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("owner", Text, nullable=False),
    Column("opened_at", Moment, nullable=False),
    Column("seen_at", Moment, nullable=False),
)

tokens = Table(
    "tokens",
    metadata,
    Column("id", Text, primary_key=True),
    Column("digest", Text, nullable=False),
    Column("owner", Text, nullable=False),
    Column("label", Text, nullable=False),
    Column("issued_at", Moment, nullable=False),
    Column("seen_at", Moment),
)

# Who has signed in from which browser.
devices = Table(
    "devices",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("owner", Text, primary_key=True),
    Column("seen_at", Moment, nullable=False),
)

# A link without an owner makes the first administrator.
links = Table(
    "links",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("owner", Text),
    Column("expires_at", Moment, nullable=False),
)

attempts = Table(
    "sign_in_attempts",
    metadata,
    Column("counter", Text, primary_key=True),
    Column("attempt", Text, primary_key=True),
    Column("at", Moment, nullable=False),
)
