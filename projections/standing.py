"""What a test says: as it was issued while it is approved, and else by today's rules."""

from copy import deepcopy
from dataclasses import asdict
from typing import cast

from ..domain.core import events
from ..domain.core.message import say
from ..domain.core.review import ReviewStatus
from ..workflows.engine import review
from ..workflows.engine.aggregate import SoilTest
from ..workflows.reconsider import Difference, as_issued, unanswered
from . import first_release
from .findings import finding
from .models.tests import DifferenceView, FindingView, GraphView, ReadOffView
from .models.values import Values
from .plain import plain
from .translator import Translator


def in_force(test: SoilTest) -> events.Approved | None:
    return test.review.issued[-1] if test.review.status is ReviewStatus.APPROVED else None


def figures(test: SoilTest) -> Values:
    """`points`, `result` and `properties`."""
    approval = in_force(test)
    return deepcopy(approval.results) if approval else review.results(test)


def findings(test: SoilTest, words: Translator) -> list[FindingView]:
    approval = in_force(test)
    if approval is None:
        return [finding(each, words, test.method.name) for each in test.findings()]
    if approval.findings is None:
        return first_release.findings(as_issued(test, approval), words)
    issued = approval.findings.get(words.language, approval.findings["en"])
    return cast(list[FindingView], deepcopy(issued))


def graph(test: SoilTest, words: Translator) -> GraphView | None:
    approval = in_force(test)
    if approval and approval.findings is not None:
        return cast(GraphView | None, deepcopy(approval.graph))
    drawn = (as_issued(test, approval) if approval else test).graph()
    return cast(GraphView, plain(asdict(drawn), words.zone)) if drawn else None


def read_off(test: SoilTest, words: Translator) -> list[ReadOffView]:
    """Who read which keys of the result off the graph, and why."""
    found: dict[int, ReadOffView] = {}
    for key, entry in test.workflow.read_off.items():
        changes = (e for e in test.events if isinstance(e, events.Corrected))
        mended = [e for e in changes if entry.version in e.targets and key in e.fields]
        event = mended[-1] if mended else test.events[entry.version - 1]
        at = plain(event.at or event.recorded_at, words.zone)
        who = ReadOffView(
            version=entry.version, by=event.by, reason=entry.typed["reason"], at=at, keys=[]
        )
        found.setdefault(event.version, who)["keys"].append(key)
    return list(found.values())


def reconsider(test: SoilTest, words: Translator) -> list[DifferenceView]:
    return [
        {
            "test": test.name,
            "number": test.review.issued[-1].number,
            "kind": each.kind,
            "name": each.name,
            "issued": each.issued,
            "today": each.today,
            "message": _worded(each, test, words),
        }
        for each in unanswered(test)
    ]


def _worded(difference: Difference, test: SoilTest, words: Translator) -> str:
    number, name = test.review.issued[-1].number, difference.name
    if difference.finding:
        fact = finding(difference.finding, words, test.method.name)["fact"]
        return words.render(say("review.new-finding", number=number, fact=fact))
    if difference.kind == "withdrawn-finding":
        place = name, difference.version
        fact = next(f["fact"] for f in findings(test, words) if (f["code"], f["version"]) == place)
        return words.render(say("review.withdrawn-finding", number=number, fact=fact))
    _, *path = name.split(".")
    figure = ": ".join(words.first(f"figure.{part}") or part for part in path or [name])
    then, now = (_shown(each, words) for each in (difference.issued, difference.today))
    return words.render(say("review.differs", number=number, figure=figure, issued=then, today=now))


def _shown(value: object, words: Translator) -> str:
    if isinstance(value, bool):
        return words.render(say("report.yes" if value else "report.no"))
    if isinstance(value, str):
        return words.first(f"choice.{value}") or words.number(value)
    return "—" if value is None else str(len(value) if isinstance(value, list) else value)
