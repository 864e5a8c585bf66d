"""What a label's code names, and the steps that wait for that thing."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from urllib.parse import quote, unquote_plus, urlencode

from ....domain.core.instrument import key_of
from ....projections.models.tests import PromptView, Summary
from ....projections.worklist import prompt_place
from ....workflows.engine.aggregate import SoilTest

_PARTS = {"P": "portion", "S": "specimen"}
_OF_A_TEST = re.compile(r"(\d\d)[-–—‑](\d{1,7})(?:-([PS])(\d{1,3}))?", re.ASCII | re.IGNORECASE)
_IN_A_URL = re.compile(r"/scan/?\?code=([^&#\s]*)", re.IGNORECASE)
_TIN = "tin:"
# A scanner presses keys, so under the Russian layout it types the letters that share them.
_SAME_KEYS = str.maketrans(
    "йцукенгшщзхъфывапролджэячсмитьбюё.ЙЦУКЕНГШЩЗХЪФЫВАПРОЛДЖЭЯЧСМИТЬБЮЁ,?",
    "qwertyuiop[]asdfghjkl;'zxcvbnm,.`/QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>~?&",
)


@dataclass(frozen=True)
class Code:
    """A test, a portion or specimen of one, or a tin."""

    test: str | None = None
    part: str | None = None
    number: int = 0
    tin: str | None = None

    def __str__(self) -> str:
        if self.test is None:
            return f"{_TIN}{self.tin}"
        return f"{self.test}-{self.part[0].upper()}{self.number}" if self.part else self.test

    def url(self, address: str) -> str:
        """In ASCII, which any scanner can type."""
        return f"{address.rstrip('/')}/scan?code={quote(str(self), safe='')}"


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


def read_code(typed: str) -> tuple[Code, bool]:
    """Also says whether it is certainly a label's. What is not may be a tin's number."""
    text = typed.strip()
    in_latin = text.translate(_SAME_KEYS)
    if url := _IN_A_URL.search(text) or _IN_A_URL.search(in_latin):
        text = in_latin = unquote_plus(url[1]).strip()
    if text.lower().startswith(_TIN):
        return Code(tin=text[len(_TIN) :]), True
    # The Russian Р is typed by hand for the P that it looks like.
    if found := _OF_A_TEST.fullmatch(in_latin) or _OF_A_TEST.fullmatch(key_of(text)):
        name, part = f"{found[1]}-{int(found[2]):04}", _PARTS.get((found[3] or "").upper())
        return Code(name, part, int(found[4] or 0)), bool(url or part)
    return Code(tin=text), False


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
