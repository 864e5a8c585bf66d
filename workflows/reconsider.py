"""What today's rules would say otherwise than a report that is in force."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from ..domain.core import events
from ..domain.core.review import ReviewStatus
from .engine import review
from .engine.aggregate import SoilTest
from .engine.workflow import Finding


@dataclass(frozen=True)
class Difference:
    kind: Literal["figure", "new-finding", "withdrawn-finding"]
    name: str
    """The path of a figure, or the code of a finding."""
    issued: object = None
    today: object = None
    version: int | None = None
    finding: Finding | None = None
    """Today's, where it is new."""

    @property
    def key(self) -> str:
        """A note answers a difference for as long as this stays the same."""
        return f"{self.kind} {self.name} {self.today if self.kind == 'figure' else self.version}"


def as_issued(test: SoilTest, approval: events.Approved) -> SoilTest:
    """The test at its approval. One from the first release is folded by that release's rules."""
    if approval.findings is not None:
        return test.as_of(approval.version)
    from .methods.first_release import rules_of

    return test.as_of(approval.version, rules_of(test.method.name))


def unanswered(test: SoilTest) -> list[Difference]:
    """An amendment answers them all, and a note those that stood when it was made."""
    if test.review.status is not ReviewStatus.APPROVED:
        return []
    approval = test.review.issued[-1]
    notes = (e for e in test.events[approval.version :] if isinstance(e, events.Noted))
    answered = {key for note in notes for key in note.answers or ()}
    figures = review.differences(approval.results, review.results(test))
    found = [*(Difference("figure", *each) for each in figures), *_findings(test, approval)]
    return [each for each in found if each.key not in answered]


def _findings(test: SoilTest, approval: events.Approved) -> Iterator[Difference]:
    """Findings are told apart by code, entry and kind, so a change of wording is no difference."""
    if approval.findings is None:
        issued = Counter(_marks(as_issued(test, approval).findings()))
    else:
        worded = next(iter(approval.findings.values()))
        issued = Counter((each["code"], each["version"], each["kind"]) for each in worded)
    today, new = test.findings(), set()
    for found, mark in zip(today, _marks(today), strict=True):
        if issued[mark]:
            issued[mark] -= 1
        else:
            new.add(mark[:2])
            yield Difference("new-finding", mark[0], version=mark[1], finding=found)
    for code, version, _ in +issued:
        if (code, version) not in new:
            yield Difference("withdrawn-finding", code, version=version)


def _marks(findings: Iterable[Finding]) -> list[tuple[str, int | None, str]]:
    return [
        (f.objection.message.key, f.entry.version if f.entry else None, f.kind) for f in findings
    ]
