"""No table changes. Steps have readings, which a program of an earlier format cannot read."""

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    pass
