"""What an approver is shown, and the reports that have been issued."""

from collections.abc import Sequence
from datetime import datetime

from ..domain import events
from ..domain.message import say
from ..domain.review import ReviewStatus, performers
from ..workflows import reviewing
from ..workflows.aggregate import SoilTest
from .history import history
from .reader import Document, Reader
from .status import with_graph


def dossier(test: SoilTest, hashes: Sequence[str], reader: Reader, now: datetime) -> Document:
    """The test with all that should give an approver pause."""
    trail = history(test, hashes, [], reader)["events"]
    document = with_graph(test, reader, now)
    return document | {
        "performers": performers(test.events),
        "deviations": [finding for finding in document["findings"] if finding["deviation"]],
        "corrections": [e for e in trail if e["step"] in ("correct", "undo", "reopen", "discard")],
        "late_entries": [event for event in trail if event["late"]],
        "notes": [event for event in trail if event["step"] == "note"],
        "imported": any(event["imported"] for event in trail),
    }


def drift(test: SoilTest, issued: events.Approved, reader: Reader) -> list[str]:
    """Where today's arithmetic differs from a result as it was issued."""
    unchanged = test.review.status is ReviewStatus.APPROVED and test.review.issued[-1] == issued
    today = reviewing.results(test if unchanged else test.as_of(issued.version))
    return [
        reader.render(
            say(
                "review.differs",
                number=issued.number,
                figure=figure,
                issued=_shown(then),
                today=_shown(now),
                program=issued.program,
            )
        )
        for figure, then, now in reviewing.differences(issued.results, today)
    ]


def _shown(value: object) -> str:
    return "—" if value is None else str(len(value) if isinstance(value, list) else value)


def problems(test: SoilTest, reader: Reader) -> list[Document]:
    """Of the latest report only: an amendment is the way to answer a difference."""
    return [
        {"kind": "result-differs", "test": test.name, "version": issued.version, "message": text}
        for issued in test.review.issued[-1:]
        for text in drift(test, issued, reader)
    ]
