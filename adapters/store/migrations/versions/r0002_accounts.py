"""Users, their sessions, tokens and devices, one-time links, and attempts to sign in."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "users",
        sa.Column("key", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("name", "role", "password_hash")),
        sa.Column("language", sa.Text),
        sa.Column("disabled", sa.Boolean, nullable=False),
    )
    op.create_table(
        "sessions",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text, nullable=False),
        *(sa.Column(name, sa.DateTime, nullable=False) for name in ("opened_at", "seen_at")),
    )
    op.create_table(
        "tokens",
        sa.Column("id", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Text, nullable=False) for name in ("digest", "owner", "label")),
        sa.Column("issued_at", sa.DateTime, nullable=False),
        sa.Column("seen_at", sa.DateTime),
    )
    op.create_table(
        "devices",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("digest", "owner")),
        sa.Column("seen_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "links",
        sa.Column("digest", sa.Text, primary_key=True),
        sa.Column("owner", sa.Text),
        sa.Column("expires_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "sign_in_attempts",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("counter", "attempt")),
        sa.Column("at", sa.DateTime, nullable=False),
    )
