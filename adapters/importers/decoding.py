"""From a file's bytes to its text."""

import codecs
import re
from contextlib import suppress
from pathlib import Path
from unicodedata import normalize

from ...domain.core.numbers import shown
from ...domain.core.objections import Refusal, refuse
from .sheet import at

MOST_BYTES = 20 * 2**20
MOST_LINES = 200_000
LONGEST_LINE = 100_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    *(b"%PDF", b"SQLite format", b"\x89PNG", b"\xff\xd8\xff"),
    *(b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"),
)
_SAMPLE = 200_000
_CODE_PAGES = ("cp1251", "cp866")
# What Russian text does not have: foreign signs, or a word in two alphabets or in iNVERTED case.
_ODD = re.compile(
    r"[^\x00-\x7fА-яЁё№«»°·–—…“”„±\xa0]"
    r"|[A-Za-z]{2}[А-я]|[А-я][a-z]{2}|[А-я][A-Za-z][А-я]|[а-я][А-Я]{2}"
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise refuse("file.not-found") from None
    except (OSError, ValueError) as error:
        raise refuse("file.unreadable", cause=getattr(error, "strerror", None) or "") from None
    return within_size(data)


def within_size(data: bytes) -> bytes:
    if len(data) > MOST_BYTES:
        raise refuse("file.too-large", megabytes=MOST_BYTES // 2**20)
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Lines end in \\n, whatever they ended in."""
    if data.startswith(_NOT_TEXT):
        raise refuse("file.not-text")
    encoding = _marked(data) or encoding or _unmarked(data)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        raise _undecodable(data, encoding, getattr(error, "start", 0)) from None
    except (LookupError, ValueError):
        raise refuse("file.unknown-encoding", encoding=shown(encoding)) from None
    # macOS may write й and ё as a letter and a mark.
    text = normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a\0"))
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        raise refuse("file.not-text")
    if text.count("\n") > MOST_LINES:
        raise refuse("file.too-many-lines", most=MOST_LINES)
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > LONGEST_LINE:
            raise at(refuse("file.line-too-long", longest=LONGEST_LINE), number)
    if not text.strip():
        raise refuse("file.empty")
    return text


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _unmarked(data: bytes) -> str:
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > len(data[:4000]) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    with suppress(UnicodeError):
        data.decode("utf-8")
        return "utf-8"
    first = len(data) - len(data.lstrip(bytes(range(128))))
    lines = data[max(first - 100, 0) : first + 10 * _SAMPLE].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())[:_SAMPLE]
    lenient = sample.decode("utf-8", errors="replace")
    # Mostly sound UTF-8 with a bad byte is a damaged file, and not one in a code page.
    if len(re.findall("[А-я]", lenient)) > lenient.count("\ufffd"):
        return "utf-8"
    texts = {page: sample.decode(page, errors="replace") for page in _CODE_PAGES}
    (fewest, best), (more, _) = sorted((len(_ODD.findall(t)), page) for page, t in texts.items())
    if fewest == more or fewest > len(re.findall("[А-я]", texts[best])) / 20:
        raise refuse("file.encoding-unclear")
    return best


def _undecodable(data: bytes, encoding: str, offset: int) -> Refusal:
    refusal = refuse("file.not-in-encoding", encoding=encoding.removesuffix("-sig"))
    return at(refusal, data[:offset].count(b"\n") + 1)
