"""Noticing that the clock has gone back, or was ahead when an entry was made."""

from datetime import datetime

from ..domain.objections import Objection, invalid
from .act import CLOCK_SLACK
from .aggregate import SoilTest


def clock_behind(test: SoilTest, now: datetime) -> Objection | None:
    """It forbids nothing: only a person can tell which of the two times is the wrong one."""
    horizon = now + CLOCK_SLACK
    ahead = [entry for entry in test.entries.values() if entry.at > horizon]
    if test.transcribed or not ahead:
        return None
    latest, version = ahead[0].at, ahead[0].version
    return invalid("clock.behind", now=now, latest=latest, test=test.name, version=version)
