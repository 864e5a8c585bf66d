"""What an approver is shown, and the reports that have been issued."""

from collections.abc import Sequence
from datetime import datetime

from ..domain.review import performers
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
        "suspected": [
            event | {"fields": test.entries[event["version"]].step.as_typed()}
            for event in trail
            if any(event["version"] in each["suspects"] for each in document["findings"])
        ],
        "imported": any(event["imported"] for event in trail),
    }
