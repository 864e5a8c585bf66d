"""What a rule has to say about a step, and the refusal that may follow."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal, TypeAlias

from .message import Message, Param


class Severity(StrEnum):
    INVALID = "invalid"
    """Cannot be true. Never accepted."""
    UNTIMELY = "untimely"
    """Refusal as a new step, but only noted when a later correction brings it about."""
    BREACH = "breach"
    """Against a clause. Accepted with a deviation."""
    UNLIKELY = "unlikely"
    """A doubt: the result may be wrong, and a person should look. Accepted and noted."""
    REMARK = "remark"
    """Accepted and noted."""


@dataclass(frozen=True, slots=True)
class Objection:
    severity: Severity
    message: Message
    clause: str | None = None
    field: str | None = None
    suspects: tuple[int, ...] = ()
    """The versions of the entries to check, likeliest first."""
    likely: Message | None = None
    """The slip of the finger that would explain a doubt."""

    @property
    def forbids(self) -> bool:
        return self.severity in (Severity.INVALID, Severity.UNTIMELY)


Objections: TypeAlias = Iterator[Objection]


def invalid(key: str, field: str | None = None, /, **params: Param) -> Objection:
    return Objection(Severity.INVALID, Message(key, params), None, field)


def untimely(key: str, field: str | None = None, /, **params: Param) -> Objection:
    return Objection(Severity.UNTIMELY, Message(key, params), None, field)


def unlikely(key: str, field: str | None = None, /, **params: Param) -> Objection:
    return Objection(Severity.UNLIKELY, Message(key, params), None, field)


def doubt(
    clause: str | None,
    key: str,
    suspects: Iterable[int | None],
    likely: Message | None = None,
    /,
    **params: Param,
) -> Objection:
    """About entries that do not fit each other. One that was never made is None."""
    return Objection(Severity.UNLIKELY, Message(key, params), clause, None, _made(suspects), likely)


def suspecting(objections: Iterable[Objection], *versions: int | None) -> Objections:
    """Names the earlier entries that a step was judged against."""
    return (replace(each, suspects=_made((*each.suspects, *versions))) for each in objections)


def _made(versions: Iterable[int | None]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(filter(None, versions)))


def breach(clause: str, key: str, field: str | None = None, /, **params: Param) -> Objection:
    return Objection(Severity.BREACH, Message(key, params), clause, field)


def remark(clause: str, key: str, field: str | None = None, /, **params: Param) -> Objection:
    return Objection(Severity.REMARK, Message(key, params), clause, field)


RefusalKind: TypeAlias = Literal["failed", "invalid", "out-of-standard", "conflict"]


class Refusal(Exception):
    """Nothing was stored. `kind` is failed, invalid, out-of-standard or conflict.

    Whoever knows the place of the fault adds it on the way out, and the door words `message`.
    """

    def __init__(self, kind: RefusalKind, *objections: Objection) -> None:
        super().__init__(kind, *objections)
        self.kind = kind
        self.objections = objections
        self.field = objections[0].field
        self.standard: str | None = None
        self.file: str | None = None
        self.line: int | None = None
        self.column: str | None = None
        self.label: str | None = None
        """Of the tin or specimen at fault, which says more than its `line`."""
        self.clause = objections[0].clause
        # What follows a slash in a key chooses between wordings of one refusal.
        self.code = self.message = objections[0].message.key.partition("/")[0]

    def __str__(self) -> str:
        return self.message

    def as_json(self) -> dict[str, object]:
        names = ("kind", "message", "clause", "field", "line", "file", "code")
        return {name: getattr(self, name) for name in names}


def refuse(key: str, field: str | None = None, /, **params: Param) -> Refusal:
    return Refusal("invalid", invalid(key, field, **params))


def failure(key: str, /, **params: Param) -> Refusal:
    return Refusal("failed", invalid(key, **params))


@contextmanager
def located(
    *,
    field: str | None = None,
    file: str | None = None,
    line: int | None = None,
    column: str | None = None,
) -> Iterator[None]:
    """Adds a place to any refusal raised inside. The innermost place wins."""
    try:
        yield
    except Refusal as refusal:
        refusal.field = refusal.field or field
        refusal.file = refusal.file or file
        refusal.line = refusal.line or line
        refusal.column = refusal.column or column
        raise
