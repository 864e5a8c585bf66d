"""Events, the head of their chain, the worklist, the run of test numbers, timers, and uses."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    position = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    op.create_table(
        "events",
        sa.Column("id", position, primary_key=True, autoincrement=False),
        sa.Column("originator_id", sa.Uuid, nullable=False),
        sa.Column("originator_version", position, nullable=False),
        sa.Column("state", sa.LargeBinary, nullable=False),
        *_texts("topic", "stream", "hash", "seal"),
    )
    op.create_index(
        "events_by_stream", "events", ["originator_id", "originator_version"], unique=True
    )
    head = op.create_table(
        "head",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("position", position, nullable=False),
        *_texts("seal"),
    )
    op.bulk_insert(head, [{"id": 1, "position": 0, "seal": "0" * 64}])
    op.create_table(
        "tests",
        sa.Column("id", sa.Text, primary_key=True),
        *(sa.Column(name, sa.Integer, nullable=False) for name in ("year", "number", "version")),
        *_texts("method", "sample", "site", "state", "review", "signature"),
        *(sa.Column(name, sa.Boolean, nullable=False) for name in ("open", "issued")),
        sa.Column("started_at", sa.DateTime, nullable=False),
        sa.Column("start_key", sa.Text),
    )
    op.create_index("tests_by_number", "tests", ["year", "number"], unique=True)
    op.create_index("tests_by_sample", "tests", ["year", "number", "sample", "id"])
    op.create_index("tests_by_bare_number", "tests", ["number", "year"])
    op.create_index("tests_by_state", "tests", ["state", "year", "number"])
    op.create_index("tests_by_review", "tests", ["review", "year", "number"])
    op.create_index("tests_by_method", "tests", ["method", "year", "number"])
    op.create_index("tests_by_open", "tests", ["open", "year", "number"])
    op.create_index("tests_by_start_key", "tests", ["start_key"])
    op.create_index("tests_by_signature", "tests", ["signature"])
    op.create_table(
        "numbering",
        sa.Column("year", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("last", sa.Integer, nullable=False),
    )
    op.create_table(
        "timers",
        sa.Column("key", sa.Text, primary_key=True),
        *_texts("test", "step", "message"),
        sa.Column("due", sa.DateTime, nullable=False),
        sa.Column("claimed_until", sa.DateTime),
    )
    op.create_index("timers_by_due", "timers", ["due"])
    op.create_index("timers_by_test", "timers", ["test"])
    op.create_index("timers_by_step", "timers", ["step", "due"])
    op.create_table(
        "uses",
        *(sa.Column(name, sa.Text, primary_key=True) for name in ("instrument", "test")),
        *(sa.Column(name, sa.DateTime) for name in ("since", "until")),
    )
    op.create_index("uses_by_test", "uses", ["test"])


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]
