"""The defaults that come from the computer: store, user, zone and clock."""

import getpass
import os
from datetime import UTC, datetime

from ..domain.core.objections import Refusal


def given(value: object, variable: str) -> str | None:
    """An option outranks its variable."""
    return str(value or "") or os.environ.get(variable) or None


def store_location(db: object) -> str:
    from platformdirs import user_data_path

    return given(db, "SOILLAB_DB") or str(user_data_path("soillab", False) / "soillab.db")


def user(by: str | None) -> str | None:
    try:
        return given(by, "SOILLAB_USER") or getpass.getuser()
    except (OSError, KeyError, ImportError):
        return None


def system_zone() -> str:
    from tzlocal import get_localzone_name

    from ..domain.core.times import read_zone

    try:
        name = get_localzone_name()
        read_zone(name or "")
    except (LookupError, ValueError, OSError, Refusal):
        offset = datetime.now().astimezone().strftime("%z")
        return f"{offset[:3]}:{offset[3:5]}"
    return name


def system_clock() -> datetime:
    return datetime.now(UTC)


def program_version() -> str:
    from importlib.metadata import version

    return version("soillab")
