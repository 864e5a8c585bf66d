"""The steps that wait for the thing that a label names."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from urllib.parse import urlencode

from ....domain.core.instrument import key_of
from ....projections.models.tests import PromptView, Summary
from ....projections.worklist import prompt_place
from ....workflows.engine.aggregate import SoilTest


@dataclass(frozen=True)
class Match:
    test: Summary
    prompt: PromptView | None = None
    tin: str | None = None
    """An empty tin, to be filled at this step."""

    @property
    def href(self) -> str:
        page = f"/tests/{self.test['id']}"
        if self.prompt is None:
            return page
        query = {"step": self.prompt["step"], **self.prompt["subject"]}
        return f"{page}?{urlencode(query | ({'tin': self.tin} if self.tin else {}))}"


def prompts_of(test: Summary) -> Iterator[PromptView]:
    for prompt in test["next"]:
        yield from prompt.get("batch") or [prompt]


def waiting_for_tin(tests: Iterable[Summary], tin: str) -> list[Match]:
    found = [
        (test, prompt)
        for test in tests
        for prompt in prompts_of(test)
        if "tin" in prompt["subject"] and key_of(prompt["subject"]["tin"]) == key_of(tin)
    ]
    return [Match(*each) for each in sorted(found, key=lambda each: prompt_place(each[1]))]


def wanting_a_tin(tests: Iterable[Summary], tin: str) -> list[Match]:
    return [Match(test, p, tin) for test in tests for p in prompts_of(test) if p["step"] == "tin"]


def waiting_for_part(test: Summary, part: str, number: int) -> list[Match]:
    """A step that is merely allowed, such as a discard, is never the one that is waited for."""
    own = [p for p in prompts_of(test) if p["subject"].get(part) == number]
    return [Match(test, prompt) for prompt in own if prompt["urgency"] != "optional"]


def is_the_only(test: SoilTest, part: str) -> bool:
    """One portion that is wetted again for each point, or a method with one specimen at a time."""
    if part == "portion":
        return not getattr(test.start, "separate_portions", True)
    return not any(part in step.fields() for step in test.method.steps if step.name == part)
