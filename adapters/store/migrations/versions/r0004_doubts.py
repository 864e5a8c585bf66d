"""Which reports are to be reconsidered, and what tests recorded of tins, moulds and rings."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    """Every approved test is marked, until the program has looked at it."""
    if sa.inspect(op.get_bind()).has_table("tests"):
        marked = sa.Column("reconsider", sa.Boolean, nullable=False, server_default=sa.false())
        op.add_column("tests", marked)
        op.execute("UPDATE tests SET reconsider = (review = 'approved')")
    op.create_table(
        "constants",
        sa.Column("test", sa.Text, primary_key=True),
        sa.Column("thing", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("at", sa.DateTime, nullable=False),
    )
    op.create_index("constants_by_thing", "constants", ["thing", "at"])
