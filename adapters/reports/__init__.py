"""The formats of a report. Each is a module here with `write(report, words) -> Written`.

A writer refuses as any other code does, by raising `Refused`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module

from ...domain.message import Message
from ...projections.report.model import Report
from ..wording import Words

MEDIA_TYPES: Mapping[str, str] = {
    "pdf": "application/pdf",
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "csv": "text/csv; charset=utf-8",
    "ags": "text/plain; charset=us-ascii",
    "svg": "image/svg+xml",
}
"""By the file's extension, which is also the name of the module."""


@dataclass(frozen=True)
class Written:
    data: bytes
    notices: Sequence[Message] = ()
    """What whoever asked for the file should know, such as a larger sheet or a missing glyph."""


def write(report: Report, extension: str, words: Words) -> Written:
    written: Written = import_module(f".{extension}", __name__).write(report, words)
    return written
