"""Child processes to race and to kill. Where there is fork, they come from a warmed parent."""

import multiprocessing
import os
import threading
import time
from functools import cache
from unittest.mock import patch

import sqlalchemy as sa

from support.places import ROOT

FULL = os.environ.get("SOILLAB_FAULTS") == "full"
PATIENCE_S = 120
IDLE, WRITING, COMMITTING = range(3)


@cache
def context():
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload(["support.warming"])
    with patch.dict(os.environ, PYTHONPATH=str(ROOT / "tests")):
        forkserver.ensure_running()
    return multiprocessing.get_context("forkserver")


class Child:
    """Runs `work(tell, *arguments)`. What it has told is its acknowledgement."""

    def __init__(self, work, *arguments, halt_at=None, drafts=False):
        """With `drafts`, what it writes to the draft of a backup counts as writing too."""
        self._heard, telling = context().Pipe(duplex=False)
        self._phase, self._writes = context().RawValue("i", IDLE), context().RawValue("i", 0)
        watched = (self._phase, self._writes, halt_at, drafts)
        self._process = context().Process(
            target=_run, args=(work, telling, arguments, dict(os.environ), watched), daemon=True
        )
        self._process.start()
        telling.close()

    def wait_for_writes(self, count):
        deadline = time.monotonic() + PATIENCE_S
        while self._writes.value < count:
            assert self._process.is_alive() and time.monotonic() < deadline
            time.sleep(0.001)

    def kill(self):
        """Returns what it had told, and where in a transaction it was."""
        alive = self._process.is_alive()
        self._process.kill()
        self._process.join()
        assert alive, "the child had failed by itself"
        return self._told(), self._phase.value

    def finish(self):
        told = self._told()
        self._process.join(PATIENCE_S)
        assert self._process.exitcode == 0
        return told

    def _told(self):
        told = []
        with self._heard:
            while self._heard.poll(PATIENCE_S):
                try:
                    told.append(self._heard.recv())
                except (EOFError, OSError):
                    break
        return told


def racing(count, work, *arguments):
    """What each of `work(tell, number, *arguments)` has told. They are released together."""
    gate = context().Barrier(count)
    children = [Child(_released, gate, work, number, *arguments) for number in range(count)]
    return [child.finish() for child in children]


def _released(tell, gate, work, *arguments):
    gate.wait(PATIENCE_S)
    work(tell, *arguments)


def _run(work, telling, arguments, environment, watched):
    os.environ.clear()
    os.environ.update(environment)
    _show_transactions(*watched)
    work(telling.send, *arguments)


def _show_transactions(phase, writes, halt_at, drafts):
    """Keeps the phase in shared memory, where it outlives a kill."""
    own = threading.local()

    @sa.event.listens_for(sa.Engine, "after_cursor_execute")
    def wrote(connection, cursor, statement, *_):
        in_a_draft = connection.engine.url.database.endswith(".partial") and not drafts
        if (
            statement.lstrip().startswith(("INSERT", "UPDATE", "DELETE", "DROP", "CREATE", "ALTER"))
            and not in_a_draft
        ):
            own.writing, phase.value = True, WRITING
            writes.value += 1
            if writes.value == halt_at:
                time.sleep(PATIENCE_S)

    @sa.event.listens_for(sa.Engine, "commit")
    def commits(connection):
        if getattr(own, "writing", False):
            phase.value = COMMITTING

    @sa.event.listens_for(sa.Pool, "reset")
    def ended(*_):
        if getattr(own, "writing", False) and phase.value == COMMITTING:
            phase.value = IDLE
        own.writing = False
