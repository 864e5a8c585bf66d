"""Readings that were handed to a page, until its form comes back with them."""

import secrets
from collections import OrderedDict
from collections.abc import Iterable
from threading import Lock

from ...domain.core.reading import Reading

MOST = 5000


class Receipts:
    """A receipt is good for one person, one control and one entry. After a restart none is, and
    the values are stored as typed."""

    def __init__(self) -> None:
        self._lock, self._given = Lock(), OrderedDict[str, tuple[str, str, Reading]]()

    def give(self, user: str, control: str, reading: Reading) -> str:
        with self._lock:
            self._given[receipt := secrets.token_hex(16)] = user, control, reading
            if len(self._given) > MOST:
                self._given.popitem(last=False)
        return receipt

    def reading(self, receipt: str, user: str, control: str) -> Reading | None:
        given = self._given.get(receipt)
        return given[2] if given and given[:2] == (user, control) else None

    def spend(self, receipts: Iterable[str]) -> None:
        with self._lock:
            for each in receipts:
                self._given.pop(each, None)
