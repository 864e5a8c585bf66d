"""Picking among the steps that can be taken now, whether or not the method asks for them."""

from collections.abc import Iterator

from ....domain.core.fields import folded
from ....domain.core.objections import Refusal
from ....projections.models.tests import PromptView, Summary
from ....workflows.engine.commands import TypedStep
from ....workflows.services.bench import try_step
from ...i18n import values
from ..terminal import Terminal
from ..views import status, timing
from .entering import OUT_OF_TURN
from .questions import Questions

ON_REQUEST = ("equipment",)
"""Fields that any step may have, which are asked only after `more`."""


def choose(terminal: Terminal, questions: Questions, test: Summary) -> PromptView | None:
    screen, words = terminal.screen, terminal.words
    prompted = list(values.singly(test["next"]))
    options = [*prompted, *_unprompted(terminal, test)]
    for number, prompt in enumerate(options, start=1):
        if number in (1, len(prompted) + 1):
            screen.heading(
                words("run.open-steps" if number <= len(prompted) else "run.other-steps")
            )
        name = values.step_name(words, test["method"], prompt["step"])
        named = ": ".join(filter(None, (name, values.subject(words, prompt))))
        note = (_timing(terminal, prompt), status.COLOURS[prompt["urgency"]])
        screen.line(named, note, indent=2, lead=(f"{number:>2}. ", "cyan"))
    while answer := folded(questions.ask(words("run.which-step"))):
        for number, prompt in enumerate(options, start=1):
            if answer in (str(number), prompt["step"]):
                return prompt
        questions.complain(words("run.no-such-step", last=len(options)))
    return None


def _timing(terminal: Terminal, prompt: PromptView) -> str:
    if prompt["urgency"] == "waiting" and prompt["not_before"]:
        return f" — {timing.day_and_time(terminal, prompt['not_before'])}"
    late = prompt["urgency"] == "overdue"
    return f" — {terminal.words('urgency.overdue').lower()}" if late else ""


def _unprompted(terminal: Terminal, test: Summary) -> Iterator[PromptView]:
    # A prompt with a subject covers one tin or portion, and the step may be wanted for another.
    covered = {prompt["step"] for prompt in values.singly(test["next"]) if not prompt["subject"]}
    for step in terminal.method(test["method"])["steps"]:
        if step["step"] not in covered and _in_turn(terminal, test, step["step"]):
            yield PromptView(
                step=step["step"],
                fields=[{**f, "ask": f["name"] not in ON_REQUEST} for f in step["fields"]],
                urgency="optional",
                prompt="",
                advice=None,
                clause="",
                fills={},
                subject={},
                suggested={},
                not_before=None,
                not_after=None,
            )


def _in_turn(terminal: Terminal, test: Summary, step: str) -> bool:
    try:
        try_step(terminal.session, test["id"], TypedStep(step, {}))
    except Refusal as refusal:
        return refusal.code not in OUT_OF_TURN
    return True
