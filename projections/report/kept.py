"""A report's sections as an approval keeps them. What is written here must be read for ever."""

import json
import zlib
from base64 import b64decode, b64encode
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from datetime import date, datetime, time, tzinfo
from decimal import Decimal
from typing import Any

from ...domain.core.objections import failure
from ..translator import Translator
from . import model
from .model import Section

MOST_BYTES = 100_000_000
_PARTS = {
    "section": model.Section,
    "lines": model.Lines,
    "line": model.Line,
    "paragraph": model.Paragraph,
    "items": model.Items,
    "table": model.Table,
    "cell": model.Cell,
    "signatures": model.Signatures,
    "signature": model.Signature,
    "plot": model.Plot,
    "axis": model.Axis,
    "series": model.Series,
    "mark": model.Mark,
}
_NAMES: Mapping[type, str] = {kind: name for name, kind in _PARTS.items()}


def packed(report: Mapping[str, Sequence[Section]]) -> str:
    """Packed, since each load of the test reads it, and a journal is mostly repetition."""
    tagged = {language: _tagged(sections) for language, sections in report.items()}
    text = json.dumps(tagged, ensure_ascii=False, separators=(",", ":"))
    return b64encode(zlib.compress(text.encode("utf-8"), 9)).decode("ascii")


def unpacked(stored: str, words: Translator) -> list[Section]:
    """In English, if the report was not issued in the reader's language."""
    try:
        report = json.loads(zlib.decompressobj().decompress(b64decode(stored), MOST_BYTES))
        return list(_untagged(report.get(words.language, report["en"]), words.zone))
    except (ValueError, LookupError, zlib.error) as error:
        raise failure("report.unreadable") from error


def _tagged(value: Any) -> Any:
    """A part is {name: its fields}, less those at their defaults, and a value is {kind: text}."""
    if is_dataclass(value):
        given = ((f.name, getattr(value, f.name), f.default) for f in fields(value) if f.compare)
        return {_NAMES[type(value)]: {n: _tagged(v) for n, v, default in given if v != default}}
    match value:
        case list() | tuple():
            return [_tagged(each) for each in value]
        case Decimal():
            return {"number": str(value)}
        case datetime():
            return {"moment": value.replace(tzinfo=None).isoformat()}
        case date():
            return {"day": value.isoformat()}
        case time():
            return {"time": value.isoformat()}
    return value


def _untagged(stored: Any, zone: tzinfo) -> Any:
    """A moment reads as it did on the laboratory's clock then, whatever its zone is now."""
    match stored:
        case list():
            return tuple(_untagged(each, zone) for each in stored)
        case {"number": text}:
            return Decimal(text)
        case {"moment": text}:
            return datetime.fromisoformat(text).replace(tzinfo=zone)
        case {"day": text}:
            return date.fromisoformat(text)
        case {"time": text}:
            return time.fromisoformat(text)
        case dict():
            ((name, given),) = stored.items()
            return _PARTS[name](**{n: _untagged(each, zone) for n, each in given.items()})
    return stored
