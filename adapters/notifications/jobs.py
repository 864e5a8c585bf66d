"""Work that is done again and again, as APScheduler jobs."""

import logging
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from queue import Empty, SimpleQueue
from threading import Event, Lock

from apscheduler.jobstores.base import JobLookupError
from apscheduler.schedulers.background import BackgroundScheduler

from ...domain.core.objections import Refusal

STALLED_AFTER_S = 90.0
"""Longer than a wait for the store's lock."""
LOOKS_S = 0.5
_QUIET = logging.Logger("soillab.scheduler", logging.ERROR)
"""A job that is still running when it is due again is no news."""


@dataclass
class Job:
    name: str
    work: Callable[[], object]
    """It may return a `timedelta`: how soon it is wanted again."""
    every: timedelta
    in_callers_thread: bool = False
    """Then an error of any kind but a refusal ends the run, since a caller's own bell raised it."""
    vital: bool = True
    passed_at: float = 0
    failing: bool = False
    busy: Lock = field(default_factory=Lock)


class Scheduler:
    """A failure is told once a spell. What a job owes is in the store, never in the scheduler."""

    def __init__(
        self,
        jobs: Sequence[Job],
        on_failure: Callable[[Exception], None],
        seconds: Callable[[], float] = time.monotonic,
    ) -> None:
        self._jobs, self._on_failure, self._seconds = jobs, on_failure, seconds
        self._handed: SimpleQueue[Job] = SimpleQueue()
        self._scheduler = BackgroundScheduler(
            timezone=UTC,
            logger=_QUIET,
            job_defaults={"misfire_grace_time": None, "max_instances": 2},
        )
        for job in jobs:
            job.passed_at, run = (
                seconds(),
                self._handed.put if job.in_callers_thread else self._pass,
            )
            times = {"seconds": job.every.total_seconds(), "next_run_time": datetime.now(UTC)}
            self._scheduler.add_job(run, "interval", [job], id=job.name, **times)

    def run(self, stop: Event) -> None:
        self._scheduler.start()
        try:
            while not stop.is_set():
                try:
                    self._pass(self._handed.get(timeout=LOOKS_S))
                except Empty:
                    self._follow_the_clock()
        finally:
            self._scheduler.shutdown(wait=False)

    def soon(self, name: str, wait: timedelta = timedelta(0)) -> None:
        with suppress(JobLookupError):  # The scheduler has shut down.
            self._scheduler.modify_job(name, next_run_time=datetime.now(UTC) + wait)

    def stalled(self) -> bool:
        return any(j.vital and self._seconds() - j.passed_at > STALLED_AFTER_S for j in self._jobs)

    def join(self, timeout_s: float) -> None:
        """Waits for the jobs that are in the middle of their work."""
        for job in self._jobs:
            if job.busy.acquire(timeout=timeout_s):
                job.busy.release()

    def _pass(self, job: Job) -> None:
        if not job.busy.acquire(blocking=False):
            return
        try:
            wait = job.work()
            job.passed_at, job.failing = self._seconds(), False
        except Exception as error:
            if job.in_callers_thread and not isinstance(error, Refusal):
                raise
            if not job.failing:
                self._on_failure(error)
            wait, job.failing = None, True
        finally:
            job.busy.release()
        if isinstance(wait, timedelta) and wait < job.every:
            self.soon(job.name, wait)

    def _follow_the_clock(self) -> None:
        """The scheduler goes by the wall clock, and would sleep on if that were set back."""
        for job in self._jobs:
            if self._scheduler.get_job(job.name).next_run_time > datetime.now(UTC) + 2 * job.every:
                self.soon(job.name)
