"""Values as plain JSON, and back."""

import re
from collections.abc import Mapping
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from typing import Any

_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?(E[-+][0-9]+)?")


def plain(value: object, zone: tzinfo) -> Any:
    match value:
        case None | str() | int():
            return value
        case Decimal():
            return format(value, "f")
        case datetime():
            return value.astimezone(zone).isoformat()
        case date() | time():
            return value.isoformat()
        case dict() | Mapping():
            return {name: plain(each, zone) for name, each in value.items()}
        case list() | tuple():
            return [plain(each, zone) for each in value]
    return value


def revived(stored: Any) -> Any:
    """Stored figures with their numbers as numbers. They hold no user's text."""
    if isinstance(stored, dict):
        return {name: revived(each) for name, each in stored.items()}
    if isinstance(stored, list):
        return [revived(each) for each in stored]
    return Decimal(stored) if isinstance(stored, str) and _NUMBER.fullmatch(stored) else stored
