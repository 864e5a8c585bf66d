"""A laboratory whose clock the test holds."""

import pytest

from soillab import Laboratory, Refusal
from support.clause_map import mapped
from support.clock import Clock


class Bench:
    def __init__(self, db, lang="en", tz="Europe/Moscow"):
        self.db, self.clock = db, Clock()
        self.lab = Laboratory(db, by="tech1", lang=lang, tz=tz, clock=self.clock)

    def start(self, method, at=None, deviation=None, **fields):
        if at:
            self.clock.set(at)
        started = self.lab.start(method, {"sample": "114", **fields}, deviation=deviation)
        return self.running(started["id"])

    def running(self, id):
        return Running(self, id)

    def imported(self, path, **fields):
        """Moves the clock past the end of every record, so that none is in the future."""
        self.clock.set("2026-12-01T09:00:00+03:00")
        tests = self.lab.import_files(path, fields=fields)["tests"]
        return [self.running(test["id"]) for test in tests]

    def rung(self, at=None):
        """The timers that ring at that time."""
        if at:
            self.clock.set(at)
        timers = []
        self.lab.watch(timers.append, once=True)
        return timers


class Running:
    """One test. `at` moves the clock to that time, and then takes the step."""

    def __init__(self, bench, id):
        self.bench, self.lab, self.id = bench, bench.lab, id

    def do(self, step, at=None, deviation=None, **fields):
        if at:
            self.bench.clock.set(at)
        self.record(step, fields, deviation)
        return self

    def record(self, step, fields, deviation):
        self.lab.do(self.id, step, fields, deviation=deviation)

    def refused(self, step, at=None, deviation=None, **fields):
        version = self.version
        with pytest.raises(Refusal) as caught:
            self.do(step, at, deviation, **fields)
        assert self.version == version
        if caught.value.kind == "out-of-standard":
            assert mapped(caught.value.clause, caught.value.code), "not in the map of clauses"
        return caught.value

    def wait(self, **span):
        self.bench.clock.advance(**span)
        return self

    def __getitem__(self, key):
        return self.lab.result(self.id)[key]

    @property
    def version(self):
        return self.lab.next(self.id)["version"]

    @property
    def state(self):
        return self.lab.next(self.id)["state"]

    @property
    def prompts(self):
        return self.lab.next(self.id)["next"]

    def prompt(self, step):
        return next(prompt for prompt in self.prompts if prompt["step"] == step)

    @property
    def findings(self):
        found = self.lab.next(self.id)["findings"]
        unmapped = [f for f in found if f["clause"] and not mapped(f["clause"], f["code"])]
        assert not unmapped, "not in the map of clauses"
        return found

    @property
    def codes(self):
        """The wording keys of the findings."""
        return [finding["code"] for finding in self.findings]
