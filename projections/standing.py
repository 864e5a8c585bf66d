"""What a test says: as it was issued while it is approved, and else by today's rules."""

from copy import deepcopy
from dataclasses import asdict

from ..domain import events
from ..domain.message import say
from ..domain.review import ReviewStatus
from ..workflows import reconsidering, reviewing
from ..workflows.aggregate import SoilTest
from ..workflows.reconsidering import Difference
from . import first_release
from .findings import finding
from .reader import Document, Reader, plain


def in_force(test: SoilTest) -> events.Approved | None:
    return test.review.issued[-1] if test.review.status is ReviewStatus.APPROVED else None


def figures(test: SoilTest) -> Document:
    """`points`, `result` and `properties`."""
    approval = in_force(test)
    return deepcopy(approval.results) if approval else reviewing.results(test)


def findings(test: SoilTest, reader: Reader) -> list[Document]:
    approval = in_force(test)
    if approval is None:
        return [finding(each, reader, test.method.name) for each in test.findings()]
    if approval.findings is None:
        return first_release.findings(reconsidering.as_issued(test, approval), reader)
    return deepcopy(approval.findings.get(reader.language, approval.findings["en"]))


def graph(test: SoilTest, reader: Reader) -> Document | None:
    approval = in_force(test)
    if approval and approval.findings is not None:
        return deepcopy(approval.graph)
    drawn = (reconsidering.as_issued(test, approval) if approval else test).graph()
    return dict(plain(asdict(drawn), reader.zone)) if drawn else None


def read_off(test: SoilTest, reader: Reader) -> list[Document]:
    """Who read which keys of the result off the graph, and why."""
    found: dict[int, Document] = {}
    for key, entry in test.course.read_off.items():
        changes = (e for e in test.events if isinstance(e, events.Corrected))
        mended = [e for e in changes if entry.version in e.targets and key in e.fields]
        event = mended[-1] if mended else test.events[entry.version - 1]
        who = {"version": entry.version, "by": event.by, "reason": entry.typed["reason"]}
        at = plain(event.at or event.recorded_at, reader.zone)
        found.setdefault(event.version, who | {"at": at, "keys": []})["keys"].append(key)
    return list(found.values())


def reconsider(test: SoilTest, reader: Reader) -> list[Document]:
    return [
        {
            "test": test.name,
            "number": test.review.issued[-1].number,
            "kind": each.kind,
            "name": each.name,
            "issued": each.issued,
            "today": each.today,
            "message": _worded(each, test, reader),
        }
        for each in reconsidering.unanswered(test)
    ]


def _worded(difference: Difference, test: SoilTest, reader: Reader) -> str:
    number, name = test.review.issued[-1].number, difference.name
    if difference.finding:
        fact = finding(difference.finding, reader, test.method.name)["fact"]
        return reader.render(say("review.new-finding", number=number, fact=fact))
    if difference.kind == "withdrawn-finding":
        place = name, difference.version
        fact = next(f["fact"] for f in findings(test, reader) if (f["code"], f["version"]) == place)
        return reader.render(say("review.withdrawn-finding", number=number, fact=fact))
    _, *path = name.split(".")
    figure = ": ".join(reader.first(f"figure.{part}") or part for part in path or [name])
    then, now = (_shown(each, reader) for each in (difference.issued, difference.today))
    return reader.render(
        say("review.differs", number=number, figure=figure, issued=then, today=now)
    )


def _shown(value: object, reader: Reader) -> str:
    if isinstance(value, bool):
        return reader.render(say("report.yes" if value else "report.no"))
    if isinstance(value, str):
        return reader.first(f"choice.{value}") or reader.number(value)
    return "—" if value is None else str(len(value) if isinstance(value, list) else value)
