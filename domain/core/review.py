"""Where a test stands on its way from the bench to a signed report."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum

from . import events
from .events import Event
from .fields import folded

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


def performers(history: Iterable[Event]) -> list[str]:
    names: dict[str, str] = {}
    for event in history:
        if isinstance(event, WORK):
            names.setdefault(folded(event.by), event.by)
    return list(names.values())
