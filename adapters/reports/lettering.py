"""Text on paper: how much room it takes, and what stands for a character that can't be shown."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import datetime, time
from functools import lru_cache
from html import escape

from ...domain.core.message import Message, first_few, say
from ...projections.report.model import Value
from ...projections.translator import Translator

MM_PER_POINT = 25.4 / 72
MOST_NAMED = 20
SYMBOL = r"\b(?:ρ′?d ?max|ρ[dskc]|w′?opt|w[kg]|m[pk]|δ[hdV]|pн|Wу)\b"
"""The standards' symbols, in our own captions. All after the letter and its prime is an index."""

_BREAKS = re.compile("\r\n?|[\u2028\u2029]")
_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff\ufe00-\ufe0f]")
# Controls, direction overrides, private use, surrogates, unassigned.
_NEVER_SHOWN = ("Cc", "Cf", "Co", "Cs", "Cn")
_EVERYDAY = re.compile("[\n -~А-яЁё№«»—–·°³²±×ρδ\u00a0]*")


def as_text(value: Value, words: Translator) -> str:
    """A moment is in the zone of its own report, which need not be the reader's."""
    match value:
        case None:
            return ""
        case time():
            return f"{value:%H:%M}"
        case datetime(tzinfo=zone) if zone:
            return words.in_zone(zone).value(value)
    return words.value(value)


def width(text: str, size: float) -> float:
    """A slight overestimate for a serif face, in the unit of `size`."""
    return size * sum(map(_ems, text))


@lru_cache(maxsize=1024)
def _ems(character: str) -> float:
    if character in " \u00a0.,:;'!|()/ijl":
        return 0.3
    if character in "MWЖМФШЩЫЮ—№%@" or unicodedata.east_asian_width(character) == "W":
        return 1.0
    if character.isupper() or character in "mwжмфшщыю":
        return 0.74
    if character in "инпцйъ":
        return 0.58
    return 0.5 if character.isascii() or character in "агеёзстэяь" else 0.54


def with_indices(text: str, opening: str, closing: str) -> str:
    """Escaped for HTML or SVG, with the index of each symbol between the two tags."""

    def lowered(symbol: re.Match[str]) -> str:
        start = 2 if "′" in symbol[0] else 1
        return symbol[0][:start] + opening + symbol[0][start:] + closing

    return re.sub(SYMBOL, lowered, escape(text))


def wrapped(text: str, size: float, room: float) -> list[str]:
    """Broken at spaces, and inside a word that is longer than a line."""
    if "\n" not in text and width(text, size) <= room:
        return [text]
    lines = []
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in re.findall("[^ ]+ *", paragraph):
            for piece in [word] if width(word.rstrip(), size) <= room else word:
                if line and used + width(piece.rstrip(), size) > room:
                    lines.append(line.rstrip())
                    line, used = "", 0.0
                line, used = line + piece, used + width(piece, size)
        lines.append(line.rstrip())
    return lines


class Proof:
    """Puts a character's code, as [U+4E2D], where it can't be shown, and remembers which.

    `in_fonts` is asked about a letter together with its accents, since one font must have them all.
    """

    def __init__(self, in_fonts: Callable[[str], bool] = lambda letter: True) -> None:
        self._in_fonts = in_fonts
        self._missing: dict[str, None] = {}

    def __call__(self, text: str) -> str:
        if _EVERYDAY.fullmatch(text):
            return text
        text = _INVISIBLE.sub("", _BREAKS.sub("\n", text)).replace("\t", " ")
        return "".join(map(self._letter, _letters(unicodedata.normalize("NFC", text))))

    def _letter(self, letter: str) -> str:
        if self._shown(letter):
            return letter
        kept = letter[0] if self._shown(letter[0]) else ""
        lost = letter[len(kept) :]
        self._missing.update(dict.fromkeys(lost))
        return kept + "".join(f"[{_code(character)}]" for character in lost)

    def _shown(self, letter: str) -> bool:
        return bool(_EVERYDAY.fullmatch(letter)) or (_graphic(letter[0]) and self._in_fonts(letter))

    def notices(self) -> list[Message]:
        if not self._missing:
            return []
        names = [f"{c} ({_code(c)})" if _graphic(c) else _code(c) for c in self._missing]
        return [say("print.missing-characters", characters=first_few(names, MOST_NAMED))]


def _letters(text: str) -> Iterator[str]:
    start = 0
    for index, character in enumerate(text):
        if index and not unicodedata.category(character).startswith("M"):
            yield text[start:index]
            start = index
    if text:
        yield text[start:]


def _graphic(character: str) -> bool:
    return unicodedata.category(character) not in _NEVER_SHOWN


def _code(character: str) -> str:
    return f"U+{ord(character):04X}"
