"""What a label names."""

import re
from dataclasses import dataclass
from urllib.parse import quote, unquote_plus

from .instrument import key_of

_PARTS = {"P": "portion", "S": "specimen"}
_OF_A_TEST = re.compile(r"(\d\d)[-–—‑](\d{1,7})(?:-([PS])(\d{1,3}))?", re.ASCII | re.IGNORECASE)
_OF_AN_ORDER = re.compile(r"[OО]-([0-9]{2})-([0-9]{1,5})(?:-N([0-9]{1,4}))?", re.IGNORECASE)
_IN_A_URL = re.compile(r"/scan/?\?code=([^&#\s]*)", re.IGNORECASE)
_TIN = "tin:"
# A scanner presses keys, so under the Russian layout it types the letters that share them.
_SAME_KEYS = str.maketrans(
    "йцукенгшщзхъфывапролджэячсмитьбюё.ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮЁ,?",
    "qwertyuiop[]asdfghjkl;'zxcvbnm,.`/QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>~?&",
)


@dataclass(frozen=True)
class Code:
    """A test, a portion or specimen of one, a tin, or an order's sample."""

    test: str | None = None
    part: str | None = None
    number: int = 0
    tin: str | None = None
    order: str | None = None
    """With it, `number` is a sample's place in that order."""

    def __str__(self) -> str:
        if self.order:
            return f"{self.order}-N{self.number}" if self.number else self.order
        if self.test is None:
            return f"{_TIN}{self.tin}"
        return f"{self.test}-{self.part[0].upper()}{self.number}" if self.part else self.test

    def url(self, address: str) -> str:
        """In ASCII, which any scanner can type."""
        return f"{address.rstrip('/')}/scan?code={quote(str(self), safe='')}"


def read_code(typed: str) -> tuple[Code, bool]:
    """Also says whether it is certainly a label's. What is not may be a tin's number."""
    text = typed.strip()
    in_latin = text.translate(_SAME_KEYS)
    if url := _IN_A_URL.search(text) or _IN_A_URL.search(in_latin):
        text = in_latin = unquote_plus(url[1]).strip()
    if text.lower().startswith(_TIN):
        return Code(tin=text[len(_TIN) :]), True
    if found := _OF_AN_ORDER.fullmatch(in_latin) or _OF_AN_ORDER.fullmatch(text):
        return Code(order=f"O-{found[1]}-{int(found[2]):03}", number=int(found[3] or 0)), True
    # The Russian Р is typed by hand for the P that it looks like.
    if found := _OF_A_TEST.fullmatch(in_latin) or _OF_A_TEST.fullmatch(key_of(text)):
        name, part = f"{found[1]}-{int(found[2]):04}", _PARTS.get((found[3] or "").upper())
        return Code(name, part, int(found[4] or 0)), bool(url or part)
    return Code(tin=text), False
