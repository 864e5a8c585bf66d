import io
import json
import shlex
import shutil
import sys
from dataclasses import dataclass

import pytest

from soillab.adapters import bootstrap
from soillab.adapters.cli.main import execute
from support.clock import Clock


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def text(self):
        """Standard output, with the wrapping taken out."""
        return " ".join(self.out.split())


class Typist(io.TextIOBase):
    """Types lines in turn. A function among them is something that happens meanwhile."""

    def __init__(self, lines):
        self.lines = list(lines)

    def readline(self, limit=-1):
        while self.lines and callable(self.lines[0]):
            self.lines.pop(0)()
        return self.lines.pop(0) + "\n" if self.lines else ""


class Shell:
    def __init__(self, db, capsys, monkeypatch):
        self.db, self.clock, self._capsys, self._patch = db, Clock(), capsys, monkeypatch

    def __call__(self, line, *more, typing=(), at=None):
        if at:
            self.clock.set(at)
        self._patch.setattr(sys, "stdin", Typist(typing))
        code = execute(bootstrap, [*shlex.split(line), *map(str, more)], self.clock)
        return Outcome(code, *self._capsys.readouterr())

    def all(self, *lines):
        for line in lines:
            outcome = self(line, "--json")
            assert outcome.code == 0, outcome

    def events(self, test="26-0001"):
        return self(f"history {test} --json").json["events"]


@pytest.fixture
def soillab(tmp_path, empty_store, capsys, monkeypatch):
    db = shutil.copy(empty_store, tmp_path / "lab.db")
    settings = {"DB": db, "LANG": "en", "TZ": "Europe/Moscow", "USER": "tech1", "DEBUG": 1}
    for name, value in settings.items():
        monkeypatch.setenv(f"SOILLAB_{name}", str(value))
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    return Shell(db, capsys, monkeypatch)


@pytest.fixture
def started(soillab):
    """26-0001, a clay, at version 1."""
    soillab.all("start standard-compaction sample=114 soil=clay")
    return soillab


@pytest.fixture
def prepared(started):
    """Sieved, at an air-dry moisture of 2.5 %, with the mould weighed: version 6."""
    started.all(
        "do 26-0001 receive mass_g=7000 has_over_10mm=no",
        "do 26-0001 dry",
        "do 26-0001 sieve total_g=6500 on_10_g=0 on_5_g=0",
        "do 26-0001 moisture moisture_pct=2.5",
        "do 26-0001 mould mass_g=2000 volume_cm3=1000",
    )
    return started


@pytest.fixture
def curing(prepared):
    """Wetted on Monday at 17:00, so ready on Tuesday at 05:00: version 7."""
    prepared.clock.set("Mon 17:00")
    prepared.all("do 26-0001 wet target_pct=11")
    return prepared
