"""The formats of a report, and the marks by which its CSV is read back."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...domain.core.message import Message

PART = "## "
"""A line that begins so, and holds nothing else, names a part of the file, as a sheet is named."""
NEEDS_GUARD = re.compile(r"'*(?:\s*[-=+@＝＋－＠]|[\t\r\n]|##)")
"""Text that a spreadsheet would take for a formula has an apostrophe put before it."""
MEDIA_TYPES: Mapping[str, str] = {
    "pdf": "application/pdf",
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ags": "text/plain; charset=us-ascii",
    "svg": "image/svg+xml",
}
"""By the file's extension."""


@dataclass(frozen=True)
class Written:
    data: bytes
    notices: Sequence[Message] = ()
    """What whoever asked for the file should know, such as a larger sheet or a missing glyph."""
