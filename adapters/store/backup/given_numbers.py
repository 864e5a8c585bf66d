"""The numbers that a store has given, as far as it can still tell."""

import re
from contextlib import suppress
from dataclasses import dataclass, field

import sqlalchemy as sa

from ....domain.core.chain import Verdict
from ....domain.core.objections import Refusal
from ....domain.numbering import UsedNumbers, test_name
from ....workflows.numbering import used_numbers
from ..audit.witnesses import started_tests
from ..database.schema import misshapen
from ..database.sqlite import any_bytes_as_text
from ..database.tables import events, head, numbering
from ..unit_of_work import SqlUnitOfWork

_NUMBER = re.compile(rb'"number":"((?:O-)?[0-9]{2}-[0-9]{3,6}(?:/[0-9]{1,3})?)"')
_NUMBERING = ("test.approved/", "order.numbered/", "order.approved/")
_NUMBERED = (
    sa.select(sa.cast(events.c.state, sa.LargeBinary))
    .where(sa.or_(*map(events.c.topic.startswith, _NUMBERING)))
    .execution_options(yield_per=100)
)


@dataclass
class Given:
    used: UsedNumbers = field(default_factory=UsedNumbers)
    complete: bool = False


def given_by(store: SqlUnitOfWork, backup: Verdict) -> Given:
    """No test is loaded, so one that is damaged still tells its numbers.

    A store that never held the backup's last event cannot tell what followed it.
    """
    given, legible = Given(), False
    with suppress(Refusal):
        given.used, legible = used_numbers(store), True
    with suppress(Refusal), store.reading() as connection, any_bytes_as_text(connection):
        lost = misshapen(connection, (events, head, numbering))
        if numbering not in lost:
            for year, last in connection.execute(sa.select(numbering)):
                given.used.add([test_name(year, last)] if isinstance(last, int) else [])
        if events in lost:
            return given
        seal = connection.scalar(sa.select(events.c.seal).where(events.c.id == backup.position))
        given.used.add(started_tests(connection))
        for state in connection.scalars(_NUMBERED):
            found = _NUMBER.search(state)
            given.used.add([found[1].decode("ascii")] if found else [])
            legible &= bool(found)
        count = connection.scalar(sa.select(sa.func.count()).select_from(events))
        ended = head not in lost and connection.scalar(sa.select(head.c.position)) == count
        follows = seal == backup.seal if backup.events else bool(count)
        given.complete = legible and ended and follows and not given.used.unanswered
    return given
