"""A test's customer and people, to search by. Orders are events alone."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    if sa.inspect(op.get_bind()).has_table("tests"):
        for name in ("customer", "people"):
            op.add_column("tests", sa.Column(name, sa.Text, nullable=False, server_default=""))
