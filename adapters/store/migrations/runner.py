"""Running the migrations."""

from pathlib import Path
from threading import Lock

import sqlalchemy as sa
from alembic import command
from alembic.config import Config

_MIGRATING = Lock()
"""Alembic keeps its context in a module, so one thread migrates at a time."""


def migrate(connection: sa.Connection, revision: str) -> None:
    """Inside the caller's transaction: both databases roll back changes of the schema."""
    config = Config(attributes={"connection": connection})
    folder = str(Path(__file__).parent)
    config.set_main_option("script_location", folder.replace("%", "%%"))
    with _MIGRATING:
        command.upgrade(config, revision)
