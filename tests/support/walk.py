"""A test held in memory, which a made-up technician can lead to its end."""

from datetime import UTC, timedelta
from importlib import import_module

from soillab.adapters.i18n import Words, languages
from soillab.domain.core.times import Here
from soillab.projections import status
from soillab.workflows.engine import commands
from soillab.workflows.engine.metadata import Metadata
from support.clock import ZONE

WORDS = {language: Words(language, ZONE) for language in languages()}


def technician_for(method):
    return import_module(f"technicians.{method.replace('-', '_')}")


def meta(clock, at=None):
    return Metadata("tech1", "python", here(clock), at)


def here(clock):
    return Here(ZONE, clock().astimezone(UTC))


def answer(test, prompt, clock, random):
    """Waits until the prompt's time, and gives its fields with any amounts that it derives."""
    clock.advance(minutes=1)
    if prompt.not_before and prompt.not_before > clock():
        clock.set(prompt.not_before)
    given = {**prompt.subject, **prompt.suggested}
    technician = technician_for(test.method.name)
    fields = given | technician.values(prompt.step.name, test.workflow.state, given, random)
    if prompt.derive:
        read = prompt.step.read_some(fields, here(clock))
        fields |= prompt.derive({name: value for name, value in read.items() if value is not None})
    return {name: str(value) for name, value in fields.items() if value is not None}


def deviation_for(test, prompt, clock):
    """A prompt needs one only if it says so, or if its time has already been missed."""
    missed = prompt.not_after and clock() > prompt.not_after
    announced = prompt.text.key in technician_for(test.method.name).ANNOUNCED
    return "forced by what went before" if missed or announced else None


def follow_to_the_end(test, clock, random):
    for _ in range(technician_for(test.method.name).MOST_STEPS):
        if not test.open:
            return
        prompts = test.prompts(clock())
        assert prompts, f"nothing is asked for in the state {test.state}"
        assert not prompts[0].optional, f"nothing is due in the state {test.state}"
        fields = answer(test, prompts[0], clock, random)
        deviation = deviation_for(test, prompts[0], clock)
        commands.record(
            test, meta(clock), [commands.TypedStep(prompts[0].step.name, fields, None, deviation)]
        )
    raise AssertionError("the prompts never lead to the end")


def shown(test, clock, language="en"):
    return status.with_graph(test, WORDS[language], clock().astimezone(UTC))


def slipped(fields, random):
    """The fields with one slip of the hand in them."""
    if not fields:
        return {"mas_g": "1"}
    name = random.choice(sorted(fields))
    whole = str(fields[name]).split(".")[0]
    slips = [whole + "0", whole[:-1], f"-{whole}", "0", "1", "2", "1e400", "много", "", "да", "нет"]
    return fields | {name: random.choice(slips)}


def earlier(clock, random):
    return clock() - timedelta(minutes=random.choice([1, 20, 300, 3000]))
