"""Which ports may be opened, and opening one."""

import os
import re

import serial

from ...domain.core.numbers import shown
from ...domain.core.objections import refuse

READ_S, WRITE_S = 0.05, 1
_NETWORK = ("socket://", "rfc2217://")
_DEVICE = re.compile(
    r"/dev/(tty[A-Za-z.][\w.-]*|cu[.a][\w.-]+|pts/\d+|rfcomm\d+|serial/by-(id|path)/[^/]+)"
    r"|(?i:(\\\\\.\\)?COM\d+)"
)
_PSEUDO = re.compile(r"/dev/(pts/|ttys)\d+")


def check_port(port: str) -> None:
    """A link counts as what it leads to. The device need not be plugged in."""
    if not (port.startswith(_NETWORK) or _DEVICE.fullmatch(_followed(port))):
        raise refuse("connection.not-a-port", "port", typed=shown(port))


def _followed(port: str) -> str:
    return os.path.realpath(port) if port.startswith("/") else port


def ports() -> list[tuple[str, str]]:
    from serial.tools.list_ports import comports

    return sorted((each.device, each.description) for each in comports())


def opened(port: str, settings: str) -> serial.Serial:
    """A pseudo-terminal has no wire, and Linux refuses to give one a parity."""
    check_port(port)
    speed, (bits, parity, stops) = settings[:-3], list(settings[-3:])
    if _PSEUDO.fullmatch(_followed(port)):
        bits, parity = "8", "N"
    # pyserial's client of RFC 2217 takes no limit on writing.
    limit = None if port.startswith("rfc2217://") else WRITE_S
    return serial.serial_for_url(
        port, int(speed), int(bits), parity, int(stops), READ_S, write_timeout=limit, exclusive=True
    )
