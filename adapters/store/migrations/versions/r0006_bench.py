"""No table changes. Events have new fields, which a program of an earlier format cannot read."""

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    pass
