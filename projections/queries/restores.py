"""What was done to the store as a whole, and what the head is asked because of it."""

from collections.abc import Sequence
from contextlib import suppress

from ...domain.core.events import Event, NumbersDeclared, Restored
from ...domain.core.message import Message, say
from ...domain.core.objections import Refusal
from ...domain.numbering import STORE, issue_of
from ...workflows.engine.aggregate import SoilTest
from ...workflows.numbering import used_numbers
from ...workflows.ports.store import UnitOfWork
from ..models.history import StoreEventView, StoreHistory
from ..plain import plain
from ..session import Session
from ..translator import Translator

MOST_NAMED = 20


def get_store_history(session: Session, doubled: Sequence[str] = ()) -> StoreHistory:
    """`doubled` is what `declare_numbers` has returned."""
    asked = question(session.store)
    notices = [*asked, *[say("numbers.doubled", numbers=tuple(doubled))] * bool(doubled)]
    return {
        "store_history": store_events(session),
        "numbers_asked": bool(asked),
        "notices": list(map(session.words.render, notices)),
    }


def store_events(session: Session, after: int = 0) -> list[StoreEventView]:
    """Those past a position in the store. Damage to them is for `verify` to name."""
    log = session.store.events
    with suppress(Refusal), session.store.reading():
        placed = zip(log.read(STORE), log.links(STORE), strict=True)
        return [store_event(e, session.words) for e, link in placed if link.position > after]
    return []


def store_event(event: Event, words: Translator) -> StoreEventView:
    step, numbers = event.topic.partition(".")[2], getattr(event, "used", ())
    said = [say("custody.end-mended")]
    if isinstance(event, Restored):
        made_at = event.made_at or say("custody.no-date")
        said = [say("custody.restored", made_at=made_at, events=event.events, seal=event.seal[:16])]
        said += [say("custody.incomplete")] * (not event.complete)
    elif isinstance(event, NumbersDeclared):
        said = [say("custody.declared" if numbers else "custody.declared-none")]
    if numbers:
        said.append(
            say("custody.used", numbers=numbers[:MOST_NAMED] + ("…",) * (len(numbers) > MOST_NAMED))
        )
    text = " ".join(map(words.render, said))
    return {
        "step": step,
        "recorded_at": plain(event.recorded_at, words.zone),
        "by": event.by,
        "numbers": list(numbers),
        "message": words("custody.entry", at=event.recorded_at, by=event.by, text=text),
    }


def question(store: UnitOfWork) -> list[Message]:
    with suppress(Refusal):
        if restored := used_numbers(store).unanswered:
            return [question_after(restored)]
    return []


def question_after(restored: Restored) -> Message:
    return say("numbers.asked", made_at=restored.made_at or say("custody.no-date"))


def lost_report(store: UnitOfWork, test: SoilTest) -> list[Message]:
    """A report that the customer may hold, and that this store knows only by its number."""
    own = max((issue_of(each.number) for each in test.review.issued), default=0)
    with suppress(Refusal):
        if (lost := used_numbers(store).reports.get(test.name, 0)) > own:
            return [say("numbers.lost-report", number=f"{test.name}/{lost}")]
    return []
