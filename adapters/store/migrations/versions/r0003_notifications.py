"""Channels, the outbox, and what follows a rung timer."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "channels",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("url", sa.Text, nullable=False),
        sa.Column("description", sa.Text, nullable=False),
        sa.Column("language", sa.Text, nullable=False),
        sa.Column("audience", sa.Text, nullable=False),
    )
    op.create_table(
        "outbox",
        sa.Column("channel", sa.Text, primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("test", sa.Text),
        sa.Column("timers", sa.Text, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("trying_since", sa.DateTime, nullable=False),
        sa.Column("next_at", sa.DateTime),
        sa.Column("attempts", sa.Integer, nullable=False),
        sa.Column("cause", sa.Text),
    )
    op.create_index("outbox_by_next", "outbox", ["next_at"])
    op.create_index("outbox_by_age", "outbox", ["created_at"])
    op.create_table(
        "follow_ups",
        sa.Column("test", sa.Text, primary_key=True),
        sa.Column("check_at", sa.DateTime),
        sa.Column("told_at", sa.DateTime),
    )
    op.create_index("follow_ups_by_time", "follow_ups", ["check_at"])
    op.create_table(
        "echoes",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("test", sa.Text, nullable=False),
        sa.Column("step", sa.Text, nullable=False),
        sa.Column("due", sa.DateTime, nullable=False),
        sa.Column("message", sa.Text, nullable=False),
        sa.Column("rung_at", sa.DateTime, nullable=False),
    )
    op.create_index("echoes_by_time", "echoes", ["rung_at"])
    op.create_table("served", sa.Column("address", sa.Text, primary_key=True))
