"""Who may sign in, and as what."""

import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum
from unicodedata import category

from .core.fields import LABEL, required_text
from .core.objections import refuse

SHORTEST_PASSWORD, LONGEST_PASSWORD = 10, 200
LONGEST_SESSION = timedelta(days=7)
DEVICE_MEMORY = timedelta(days=90)


class Role(StrEnum):
    """Each may do all that those before it may."""

    AUDITOR = "auditor"
    TECHNICIAN = "technician"
    REVIEWER = "reviewer"
    ADMINISTRATOR = "administrator"


@dataclass(frozen=True)
class User:
    key: str
    name: str
    role: Role
    language: str | None
    disabled: bool

    def may(self, role: str) -> bool:
        return list(Role).index(self.role) >= list(Role).index(Role(role))


@dataclass(frozen=True)
class Token:
    """An API token, without its secret."""

    id: str
    label: str
    issued_at: datetime
    seen_at: datetime | None
    user: str


@dataclass(frozen=True)
class Caller:
    address: str
    device: str
    """The secret of a browser's cookie, or an API token."""
    has_token: bool = False


def read_name(typed: str) -> str:
    """A name signs reports, so it must not hide anything."""
    name = " ".join(required_text("name", typed, LABEL).split())
    if any(category(character).startswith("C") for character in name):
        raise refuse("input.broken-text", "name")
    return name


def new_secret() -> str:
    return secrets.token_urlsafe(32)
