"""No table changes. An earlier program cannot read saved layouts, or a journal with times."""

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    pass
