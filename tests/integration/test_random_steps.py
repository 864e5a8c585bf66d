"""Random work on every method. A test is kept twice: live in memory, and in a real store."""

import sys
from random import Random

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from soillab import Refusal
from soillab.adapters.i18n import languages
from soillab.domain.core.settings import Settings
from soillab.projections.refusals import worded
from soillab.workflows.engine import commands, corrections
from soillab.workflows.engine.registry import MODULES
from support import walk
from support.clock import Clock

SEEDS = st.integers(0, 2**32).map(Random)
WHY = "a made-up reason"


class RandomWork(RuleBasedStateMachine):
    def __init__(self, method, bench):
        super().__init__()
        self.method, self.technician = method, walk.technician_for(method)
        self.bench, self.lab, self.clock = bench, bench.lab, bench.clock
        self.test = None

    def both(self, live, stored):
        """Whether the command was accepted. Any exception but a refusal fails the run."""
        version, refusals = self.test.version, []
        for command in (lambda: self.in_russian(live), stored):
            try:
                command()
            except Refusal as refusal:
                refusals.append((refusal.kind, refusal.code))
        assert refusals in ([], refusals[:1] * 2)
        assert self.test.version == version + (not refusals)
        self.refusal = refusals[:1]
        return not refusals

    def in_russian(self, command):
        try:
            command()
        except Refusal as refusal:
            raise worded(refusal, walk.WORDS["ru"]) from None

    def record(self, step, fields, deviation=None, at=None):
        return self.both(
            lambda: commands.record(
                self.test, walk.meta(self.clock), [commands.TypedStep(step, fields, at, deviation)]
            ),
            lambda: self.lab.do(self.test.name, step, fields, at=at, deviation=deviation),
        )

    def with_reason(self, name):
        return self.both(
            lambda: getattr(corrections, name)(self.test, walk.meta(self.clock), WHY),
            lambda: getattr(self.lab, name)(self.test.name, reason=WHY),
        )

    def obey(self, prompt, random):
        fields = walk.answer(self.test, prompt, self.clock, random)
        deviation = walk.deviation_for(self.test, prompt, self.clock)
        assert self.record(prompt.step.name, fields, deviation), (prompt, fields, self.refusal)

    @property
    def prompts(self):
        return self.test.prompts(self.clock())

    @initialize(random=SEEDS)
    def start(self, random):
        fields = {"sample": "114", **self.technician.start(random)}
        name = self.lab.start(self.method, fields)["id"]
        zoned = Settings().changed({"zone": "Europe/Moscow"})
        self.test = commands.start(name, self.method, fields, zoned, walk.meta(self.clock))
        self.follow_the_prompts(random)

    @rule(random=SEEDS)
    def follow_the_prompts(self, random):
        for _ in range(random.choice([1, 3, 10, 25])):
            if self.test.open:
                self.obey(self.prompts[0], random)

    @precondition(lambda self: self.test.open)
    @rule(random=SEEDS)
    def take_any_prompt(self, random):
        listed, needs = {p.step.name for p in self.prompts}, self.technician.NEEDS_FIRST
        possible = [p for p in self.prompts if needs.get(p.step.name) not in listed]
        self.obey(random.choice(possible), random)

    @precondition(lambda self: self.test.open)
    @rule(random=SEEDS, deviation=st.sampled_from([WHY, None]))
    def slip_at_a_prompt(self, random, deviation):
        prompt = random.choice(self.prompts)
        fields = walk.slipped(walk.answer(self.test, prompt, self.clock, random), random)
        self.record(prompt.step.name, fields, deviation)

    @rule(random=SEEDS, deviation=st.sampled_from([WHY, None]))
    def take_steps_out_of_the_blue(self, random, deviation):
        for step in random.sample(list(self.test.method.step_named), 4):
            fields = self.technician.values(step, self.test.workflow.state, {}, random)
            fields = walk.slipped(fields, random) if random.random() < 0.2 else fields
            at = walk.earlier(self.clock, random) if random.random() < 0.2 else None
            self.record(step, fields, deviation, at)

    @rule(random=SEEDS)
    def have_an_accident(self, random):
        fields = self.technician.values("discard", self.test.workflow.state, {}, random)
        self.record("discard", fields)

    @rule(minutes=st.sampled_from([1, 30, 600, 5000]))
    def wait(self, minutes):
        self.clock.advance(minutes=minutes)

    @rule(random=SEEDS, deviation=st.sampled_from([WHY, None]))
    def correct(self, random, deviation):
        entry = random.choice(list(self.test.entries.values()))
        fields = walk.slipped(entry.step.as_typed(), random)
        if random.random() < 0.2:
            fields = {"at": walk.earlier(lambda: entry.at, random)}
        meta = walk.meta(self.clock)
        self.both(
            lambda: corrections.correct(self.test, meta, [entry.version], fields, WHY, deviation),
            lambda: self.lab.correct(
                self.test.name, entry.version, fields, reason=WHY, deviation=deviation
            ),
        )

    @rule()
    def undo(self):
        possible = not self.test.cancelled and len(self.test.entries) > 1
        assert self.with_reason("undo") == possible

    @rule()
    def cancel_or_reopen(self):
        assert self.with_reason("cancel" if self.test.open else "reopen")

    @precondition(lambda self: not self.test.open)
    @rule()
    def reopen(self):
        assert self.with_reason("reopen")

    @rule(random=SEEDS)
    def the_prompts_lead_to_the_end(self, random):
        copy, clock = self.test.as_of(self.test.version), Clock(self.clock())
        if copy.cancelled:
            corrections.reopen(copy, walk.meta(clock), WHY)
        walk.follow_to_the_end(copy, clock, random)
        for language in languages():
            assert walk.shown(copy, clock, language)["result"]

    @invariant()
    def the_stored_test_is_the_live_one(self):
        assert self.lab.result(self.test.name) == walk.shown(self.test, self.clock)
        assert walk.shown(self.test, self.clock, "ru")["version"] == self.test.version

    def teardown(self):
        if self.test and not sys.exception():
            self.the_prompts_lead_to_the_end(Random(self.test.version))
            self.the_timers_are_the_live_ones(rebuilt=self.test.version % 2)
            assert self.lab.verify()["ok"]
        self.lab.close()

    def the_timers_are_the_live_ones(self, rebuilt):
        if rebuilt:
            self.lab.rebuild()
        self.clock.advance(days=30)
        owed = {timer.key(self.test.name) for timer in self.test.timers()}
        assert {timer["key"] for timer in self.bench.rung()} == owed
        assert all(walk.WORDS["ru"].render(timer.text) for timer in self.test.timers())


@pytest.mark.parametrize("method", MODULES)
def test_random_work_finds_no_dead_end_and_the_store_keeps_up(new_bench, method):
    quick = settings(max_examples=8, stateful_step_count=25, phases=[Phase.generate])
    run_state_machine_as_test(lambda: RandomWork(method, new_bench()), settings=quick)
