"""Known damage, a message's recipients, and a guard against programs of the earlier formats."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

# A program of an earlier format looks at the format only when it starts. It stores its events and
# then moves the head to them; later ones move the head first.
_WRITTEN_THE_OLD_WAY = (
    "NEW.position > OLD.position AND (OLD.position = 0"
    " OR EXISTS (SELECT 1 FROM events WHERE id = OLD.position AND seal = OLD.seal))"
    " AND EXISTS (SELECT 1 FROM events WHERE id = NEW.position AND seal = NEW.seal)"
)
_WHY = "soillab was upgraded, so restart this program / soillab обновлён, перезапустите программу"


def upgrade() -> None:
    op.create_table("damage", sa.Column("message", sa.Text, primary_key=True))
    op.add_column("outbox", sa.Column("reached", sa.Text))
    if not sa.inspect(op.get_bind()).has_table("head"):
        return
    trigger = "CREATE TRIGGER stop_older_programs BEFORE UPDATE ON head FOR EACH ROW"
    if op.get_bind().dialect.name == "sqlite":
        op.execute(
            f"{trigger} WHEN {_WRITTEN_THE_OLD_WAY} BEGIN SELECT RAISE(ABORT, '{_WHY}'); END"
        )
        return
    op.execute(
        "CREATE OR REPLACE FUNCTION stop_older_programs() RETURNS trigger LANGUAGE plpgsql AS"
        f" $$BEGIN IF {_WRITTEN_THE_OLD_WAY} THEN RAISE '{_WHY}'; END IF; RETURN NEW; END$$"
    )
    op.execute(f"{trigger} EXECUTE FUNCTION stop_older_programs()")
