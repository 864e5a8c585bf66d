"""Ringing timers, and the channels that tell of them."""

from collections.abc import Callable

from ...domain.objections import Refused
from ...workflows.act import Act
from .. import environment
from ..notifying.pulse import Pulse
from ..refusal import Refusal
from ..watcher import POLL, Watcher
from .session import Session


class Notifying(Session):
    def _serving_pulses(self, address: str | None, seconds: Callable[[], float]) -> list[Pulse]:
        def act_now() -> Act:
            return Act(environment.user(self._by), "timer", self._here())

        watcher = Watcher(self._timers, act_now, lambda timer: None)

        def work() -> None:
            watcher.ring_due()

        return [Pulse(work, POLL, self._tell_failure, seconds=seconds)]

    def _tell_failure(self, error: Exception) -> None:
        known = isinstance(error, Refused)
        self._warn(Refusal(error, self._words).message if known else type(error).__name__)
