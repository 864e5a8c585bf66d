"""When a form was first sent, if it has waited on its device since."""

import re
from datetime import datetime, timedelta

from ..visit import Visit

LONGEST_WAIT = timedelta(days=366)
NOTICEABLE = timedelta(minutes=1)


def first_sent(visit: Visit) -> datetime | None:
    """The device says only how long it has waited, so its own clock need not be right."""
    if not re.fullmatch("[0-9]{1,12}", waited := visit.typed("waited_ms")):
        return None
    span = min(timedelta(milliseconds=int(waited)), LONGEST_WAIT)
    return (visit.session.here.now - span).replace(microsecond=0)


def as_shown(visit: Visit, sent: datetime | None) -> str:
    """For the form's field of time, should the form come back."""
    return visit.words.value(sent) if sent and visit.session.here.now - sent > NOTICEABLE else ""
