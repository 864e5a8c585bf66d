"""Who does something, how and when: what every command is given, and stamps on its event."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from ...domain.core import events
from ...domain.core.fields import LABEL, Text, is_blank, optional_text, required_text
from ...domain.core.instrument import Instrument
from ...domain.core.objections import located, refuse
from ...domain.core.past import Past
from ...domain.core.reading import Reading
from ...domain.core.steps import Step
from ...domain.core.times import Here, read_moment
from . import equipment

CLOCK_SLACK = timedelta(seconds=5)
KEY = Text(200)


@dataclass(frozen=True)
class Metadata:
    """Who does something, how and when."""

    by: str
    channel: events.Channel
    here: Here
    at: object = None
    """As typed. Without it, now."""
    key: str | None = None
    entered_by: str | None = None
    signed_in: bool = False
    register: equipment.Lookup = equipment.no_register
    earlier: Callable[[str, str], Sequence[tuple[str, Decimal]]] = lambda thing, test: ()
    """The tests, other than this one, that recorded a thing, with their values; newest first."""
    holder: Callable[[str, str, datetime], str | None] = lambda tin, test, at: None
    """The test, other than this one, in which a tin has been drying since before then."""
    together: bool = False
    known_in_use: events.InUse = None
    known_past: Mapping[str, Past] | None = None
    """What an exported record carries of its own laboratory's past. Ours outranks it."""
    cited_readings: Mapping[str, Reading] | None = None

    def moment(self) -> datetime:
        return self.here.now.replace(microsecond=0) if is_blank(self.at) else self.past(self.at)

    def past(self, typed: object) -> datetime:
        with located(field="at"):
            at = read_moment(typed, self.here)
        if at > self.here.now + CLOCK_SLACK:
            raise refuse("rule.in-the-future", "at", at=at, now=self.here.now)
        return at

    def instruments(
        self, model: type[Step], typed: Mapping[str, object], at: datetime
    ) -> tuple[Instrument, ...]:
        return equipment.named(model, typed, self.register, at, live=self.channel != "import")

    def unlike(
        self, test: str, step: Step, instruments: Sequence[Instrument]
    ) -> dict[str, Past] | None:
        """The laboratory's earlier figures, for those of the step that differ from them."""
        found, imported = {}, self.channel == "import"
        for each in step.constants(instruments):
            if not (imported and each.labelled):
                found[each.thing] = each.unlike(self.earlier(each.thing, test), imported=imported)
        own = {thing: past for thing, past in found.items() if past}
        return {**(self.known_past or {}), **own} or None

    def in_use(self, test: str, step: Step, at: datetime) -> events.InUse:
        """A file's tin 17 may be another laboratory's, so only its own word counts."""
        if self.channel == "import":
            return self.known_in_use
        other = self.holder(tin, test, at) if (tin := step.occupies) else None
        return {tin: other} if tin and other else None

    def stamp(self, stream: str, version: int, *, timed: bool = True) -> dict[str, Any]:
        """The fields that every event has."""
        if not timed and not is_blank(self.at):
            raise refuse("test.has-no-times", "at")
        return {
            "stream": stream,
            "version": version,
            "at": self.moment() if timed else None,
            "recorded_at": self.here.now,
            "by": required_text("by", self.by, LABEL),
            "channel": self.channel,
            "entered_by": self.entered_by,
            "signed_in": self.signed_in or None,
            "key": optional_text("key", self.key, KEY),
        }
