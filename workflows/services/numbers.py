"""The head's answer on the numbers that a lost store had given."""

import json
import re
from collections.abc import Sequence

from ...domain.core.events import NumbersDeclared, Restored
from ...domain.core.objections import refuse
from ...domain.numbering import STORE, UsedNumbers, issue_of, latest, place_of, read_number
from ..numbering import reserve
from ..ports.store import UnitOfWork
from ..search import Search
from .context import Context

MOST_NUMBERS = 2000
_PAGE = 500
_NUMBERING = ("test.started/", "test.approved/", "order.numbered/", "order.approved/")


def declare_numbers(context: Context, typed: Sequence[str]) -> list[str]:
    """No numbers say that none was given after the backup.

    Returns those of them that this store has given again since the restore.
    """
    typed = [typed] if isinstance(typed, str) else typed
    numbers = [read_number(n) for each in typed for n in re.split(r"[\s,;]+", each) if n]
    if len(numbers) > MOST_NUMBERS:
        raise refuse("numbers.too-many", "numbers", most=MOST_NUMBERS)
    store = context.store
    with store.writing():
        history = store.events.read(STORE)
        restores = [event for event in history if isinstance(event, Restored)]
        if not restores:
            raise refuse("numbers.never-restored")
        restored_at = store.events.links(STORE)[restores[-1].version - 1].position
        since = _given_after(store, restored_at)
        # The head may forget a report, and a gap in the numbers does less harm than a double.
        older = Search(
            limit=1, before=next((n for n in since if place_of(n) and not issue_of(n)), None)
        )
        presumed = latest([*numbers, *store.worklist.find(older, context.zone)])
        stamp = context.metadata().stamp(STORE, len(history) + 1)
        event = NumbersDeclared(
            **stamp, used=tuple(numbers), presumed_until=presumed if numbers else None
        )
        reserve(store, event)
    return [number for number in since if UsedNumbers.of([event]).has(number)]


def _given_after(store: UnitOfWork, position: int) -> list[str]:
    numbers = []
    while links := store.events.after(position, _PAGE, _NUMBERING):
        stored = (json.loads(link.state) for link in links)
        numbers += [each.get("number", each["stream"]) for each in stored]
        position = links[-1].position
    return numbers
