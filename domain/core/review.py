"""Where a test stands on its way from the bench to a signed report."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal, TypeAlias

from . import events
from .events import Event
from .fields import folded

Proof: TypeAlias = Literal["signed-in", "declared", "file", "instrument"]
WORK = (events.Started, events.StepRecorded, events.Corrected, events.Withdrawn)
"""Whoever made one of these performed the test."""


class ReviewStatus(StrEnum):
    DRAFT = "draft"
    SUBMITTED = "submitted"
    RETURNED = "returned"
    APPROVED = "approved"
    AMENDING = "amending"


@dataclass
class Review:
    status: ReviewStatus = ReviewStatus.DRAFT
    issued: list[events.Approved] = field(default_factory=list)
    returned: events.Returned | None = None
    amended: events.Amended | None = None
    """The amendment that is open."""

    @property
    def locked(self) -> bool:
        return self.status in (ReviewStatus.SUBMITTED, ReviewStatus.APPROVED)

    def apply(self, event: Event) -> None:
        match event:
            case events.Submitted():
                self.status, self.returned = ReviewStatus.SUBMITTED, None
            case events.Returned():
                self.status, self.returned = ReviewStatus.RETURNED, event
            case events.Approved():
                self.status, self.amended = ReviewStatus.APPROVED, None
                self.issued.append(event)
            case events.Amended():
                self.status, self.amended = ReviewStatus.AMENDING, event


def authors(history: Iterable[Event]) -> list[str]:
    """The people under whose names the work stands."""
    return _distinct(e.by for e in history if isinstance(e, WORK) and e.channel != "instrument")


def performers(history: Sequence[Event]) -> list[str]:
    """Whoever entered a line is one too, whatever name the line gives."""
    return _distinct([*authors(history), *(e.entered_by for e in history if e.entered_by)])


def proof_of(event: Event) -> Proof:
    """How far the name in `by` can be trusted."""
    if event.channel == "import":
        return "file"
    if event.channel == "instrument":
        return "instrument"
    return "signed-in" if event.signed_in else "declared"


def _distinct(names: Iterable[str]) -> list[str]:
    found: dict[str, str] = {}
    for name in names:
        found.setdefault(folded(name), name)
    return list(found.values())
