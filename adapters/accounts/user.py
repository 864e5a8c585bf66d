"""A user and the roles."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Self

import sqlalchemy as sa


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

    @classmethod
    def of(cls, row: sa.Row[Any]) -> Self:
        return cls(row.key, row.name, Role(row.role), row.language, row.disabled)

    def may(self, role: str) -> bool:
        return list(Role).index(self.role) >= list(Role).index(Role(role))

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "role": self.role.value, "disabled": self.disabled}
