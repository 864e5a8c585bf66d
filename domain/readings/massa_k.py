"""Massa-K's protocol 100: binary frames with a checksum."""

import struct
from binascii import crc_hqx
from decimal import Decimal

from ..core.displays import Display, NoReading, Parsed

HEAD = bytes.fromhex("F855CE")
LONGEST_BODY = 100
GET_MASS, MASS, ERROR = 0x23, 0x24, 0x28
OVERLOAD = 0x08
_STEPS_G = ("0.1", "1", "10", "100", "1000")


def framed(body: bytes) -> bytes:
    checksum = crc_hqx(body[:-2], 0) ^ int.from_bytes(body[-2:], "big")
    return HEAD + struct.pack("<H", len(body)) + body + struct.pack("<H", checksum)


def length_of(data: bytes) -> int | None:
    """Of what stands at the start: a frame, or stray bytes. None until it is whole."""
    if not HEAD.startswith(data[: len(HEAD)]):
        return next((n for n in range(1, len(data)) if HEAD.startswith(data[n : n + 3])), len(data))
    if len(data) < 5:
        return None
    (body,) = struct.unpack_from("<H", data, 3)
    if body > LONGEST_BODY:
        return 1
    return body + 7 if len(data) >= body + 7 else None


def parse(frame: bytes) -> Parsed:
    body = frame[5:-2]
    if not body or framed(body) != frame:
        return NoReading.UNKNOWN
    if body[0] == ERROR:
        return NoReading.OVERLOADED if body[1:2] == bytes([OVERLOAD]) else NoReading.ERROR
    if body[0] != MASS or len(body) not in (9, 13):
        return NoReading.UNKNOWN
    count, division, stable, net = struct.unpack_from("<iBBB", body, 1)
    if division >= len(_STEPS_G):
        return NoReading.UNIT
    step = Decimal(_STEPS_G[division])
    return (
        Display(count * step, "g", step, bool(net or any(body[9:])))
        if stable == 1
        else NoReading.UNSTABLE
    )
