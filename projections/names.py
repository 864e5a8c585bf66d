"""How each name on a test came to be there."""

from collections.abc import Iterable

from ..domain.core import events
from ..domain.core.events import Event
from ..domain.core.fields import folded
from ..domain.core.message import Message, say
from ..domain.core.review import WORK, proof_of
from .translator import Translator


def origin(event: Event) -> Message:
    """A password proves only the name of whoever gave it, and none that their file holds."""
    entered = say("proof.signed-in" if event.signed_in else "proof.declared")
    if proof_of(event) == "file":
        return say("proof.file", by=event.entered_by or event.by, proof=entered)
    return say("proof.instrument") if proof_of(event) == "instrument" else entered


def origins(history: Iterable[Event], words: Translator) -> list[str]:
    """A line for each performer and approver."""
    people: dict[str, tuple[str, dict[str, None]]] = {}
    for event in history:
        if isinstance(event, (*WORK, events.Approved)) or event.entered_by:
            _, ways = people.setdefault(folded(event.by), (event.by, {}))
            ways[words.render(origin(event))] = None
    return [words("proof.of", name=name, ways="; ".join(ways)) for name, ways in people.values()]
