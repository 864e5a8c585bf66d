"""Long work that goes on beside the requests, while its page shows how far it is."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from threading import Lock, Thread
from typing import Any
from uuid import uuid4

from ...domain.core.objections import refuse
from ...workflows.ports import Progress
from .denial import Denied

MOST_RUNNING, MOST_KEPT = 2, 6


@dataclass
class Job:
    about: object
    """Whose it is, and what it makes."""
    id: str = field(default_factory=lambda: uuid4().hex)
    percent: int = 0
    outcome: Future[Any] = field(default_factory=Future)

    def run(self, work: Callable[[Progress], object]) -> None:
        try:
            self.outcome.set_result(work(self._advance))
        except Exception as error:
            self.outcome.set_exception(error)

    def _advance(self, done: int, total: int) -> None:
        self.percent = max(self.percent, 100 * done // total)


class Jobs:
    def __init__(self) -> None:
        self._jobs: list[Job] = []
        self._lock = Lock()

    def find(self, id: str, about: object) -> Job | None:
        return next((job for job in self._jobs if (job.id, job.about) == (id, about)), None)

    def start(self, about: object, work: Callable[[Progress], object]) -> Job:
        """A second tap joins the work that the first began."""
        with self._lock:
            running = [job for job in self._jobs if not job.outcome.done()]
            if same := next((job for job in running if job.about == about), None):
                return same
            if len(running) >= MOST_RUNNING:
                raise Denied(429, refuse("issuing.busy", most=MOST_RUNNING))
            ended, job = [each for each in self._jobs if each not in running], Job(about)
            self._jobs = [*ended[-MOST_KEPT:], *running, job]
        Thread(target=job.run, args=[work], name="soillab-job", daemon=True).start()
        return job
