"""One person's use of one store: what a door holds, and hands to every use case."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from threading import Event
from typing import TYPE_CHECKING, Protocol

from ..domain.core.message import Message
from ..domain.core.objections import Refusal
from ..domain.notifications import Channel, PendingTimer
from ..workflows.ports.store import Archive
from ..workflows.services.context import Context
from .refusals import worded
from .translator import Translator

if TYPE_CHECKING:
    from .report.formats import Written
    from .report.model import Plot, Report


class ReportWriter(Protocol):
    def write(self, report: "Report", extension: str, words: Translator) -> "Written": ...
    def blank_journal(self, method: object, words: Translator, now: datetime) -> bytes: ...
    def plot_svg(self, plot: "Plot", words: Translator, width: int, height: int) -> str:
        """A plot that fills a box of so many CSS pixels."""


class Notifier(Protocol):
    def trial(self, session: "Session", channel: Channel) -> str | None:
        """Sends a trial message, and returns the cause of a failure."""

    def deliver_all(self, session: "Session") -> None: ...
    def watch(
        self, session: "Session", ring: Callable[[PendingTimer], None], stop: Event | None
    ) -> None:
        """Rings and delivers until `stop` is set; without one, what is due now."""


@dataclass(kw_only=True)
class Session(Context):
    words: Translator
    archive: Archive
    writer: ReportWriter
    notifier: Notifier

    def adopt_zone(self) -> None:
        super().adopt_zone()
        self.words.zone = self.zone

    def warn(self, message: Message | Refusal) -> None:
        text = (
            self.words.render(message)
            if isinstance(message, Message)
            else worded(message, self.words)
        )
        logging.getLogger("soillab").warning("%s", text)
