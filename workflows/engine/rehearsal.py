"""Trying a form's steps on a copy of the test, to learn all that is wrong with them at once."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from ...domain.core.objections import Refusal
from . import equipment
from .aggregate import SoilTest
from .commands import TypedStep, decide, model_of
from .metadata import Metadata

_SUBJECTS = ("point", "portion", "specimen")


def rehearse(
    test: SoilTest, meta: Metadata, steps: Sequence[TypedStep]
) -> list[list[Refusal] | None]:
    """For each step its refusals, or None for an implied one that the test does not ask for."""
    copy, stuck = test.as_of(test.version), False
    found: list[list[Refusal] | None] = []
    for place, given in enumerate(steps):
        if given.implied and not stuck and not _asked_for(copy, given, steps[place + 1 :]):
            found.append(None)
            continue
        own = replace(meta, at=given.at)
        faults = _faults_of_fields(copy, own, given)
        if not faults and (refusal := _taken(copy, own, given)):
            # After a step that failed, a later one may be refused for that alone.
            typed = refusal.field in given.fields and refusal.field not in _SUBJECTS
            faults = [refusal] if typed or not stuck else []
            stuck |= refusal.kind != "out-of-standard"
        else:
            stuck |= bool(faults)
        found.append(faults)
    return found


def _asked_for(test: SoilTest, given: TypedStep, later: Sequence[TypedStep]) -> bool:
    """A step that is merely allowed is taken only if the next typed one cannot do without it."""
    typed = next((each for each in later if not each.implied), None)
    needed = typed is not None and not test.workflow.allows(typed.step)
    return any(
        prompt.step.name == given.step
        and all(str(given.fields.get(name)) == str(v) for name, v in prompt.subject.items())
        and (needed or not prompt.optional)
        for prompt in test.workflow.prompts()
    )


def _faults_of_fields(test: SoilTest, meta: Metadata, given: TypedStep) -> list[Refusal]:
    model, supplied = model_of(test, given.step), dict[str, object]()
    naming = {name: given.fields.get(name) for name in equipment.naming(model)}
    with suppress(Refusal):  # The step as a whole is refused for the same cause.
        named = meta.instruments(model, model.read_some(naming, meta.here), meta.here.now)
        supplied = equipment.supplied(model, named)
    return model.faults(given.fields, meta.here, supplied)


def _taken(test: SoilTest, meta: Metadata, given: TypedStep) -> Refusal | None:
    """A step that lacks only a deviation is taken all the same, so that the next can be tried."""
    try:
        test.apply(*decide(test, given.step, given.fields, meta, given.deviation))
    except Refusal as refusal:
        if refusal.kind == "out-of-standard":
            test.apply(*decide(test, given.step, given.fields, meta, "tried"))
        return refusal
    return None
