"""Passwords, which people choose, and secrets, which are random."""

import hashlib
import re
from functools import cache
from threading import BoundedSemaphore
from unicodedata import normalize

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from ....domain.accounts import LONGEST_PASSWORD, SHORTEST_PASSWORD, new_secret
from ....domain.core.fields import folded
from ....domain.core.objections import refuse

FEWEST_DIFFERENT = 5
HASHER = PasswordHasher()
"""Argon2id, with the second choice of RFC 9106: 64 MiB and three passes."""
_HASHING = BoundedSemaphore(2)
"""A flood of sign-ins must not take all the memory."""
_ROWS = ("01234567890123456789", "qwertyuiopasdfghjkl", "йцукенгшщзхъфывапролджэ")


def digest(secret: str) -> str:
    """A random secret cannot be guessed, so it needs no slow hash."""
    return hashlib.sha256(_bytes(secret)).hexdigest()


def hash_password(password: str, name: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= LONGEST_PASSWORD:
        raise refuse(
            "account.password-length",
            "password",
            shortest=SHORTEST_PASSWORD,
            longest=LONGEST_PASSWORD,
        )
    if re.search("[\ud800-\udfff]", password):
        raise refuse("input.broken-text", "password")
    plain = folded(password)
    if len(set(plain)) < FEWEST_DIFFERENT or any(plain in row for row in (*_ROWS, folded(name))):
        raise refuse("account.password-plain", "password")
    with _HASHING:
        return HASHER.hash(_bytes(password))


def password_fits(password: str, stored: str | None) -> bool:
    """Takes as long for a user who does not exist."""
    with _HASHING:
        try:
            HASHER.verify(stored or _decoy(HASHER), _bytes(password))
        except (VerificationError, InvalidHashError):
            return False
    return stored is not None


@cache
def _decoy(hasher: PasswordHasher) -> str:
    return hasher.hash(new_secret())


def _bytes(text: str) -> bytes:
    """Keyboards differ in how they compose й and ё."""
    return normalize("NFKC", text).encode("utf-8", "surrogatepass")
