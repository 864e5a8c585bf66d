"""Review and issue. Like the other commands, each refuses or adds one event."""

from collections.abc import Mapping

from pydantic_core import to_jsonable_python

from ...domain.core import events
from ...domain.core.details import Details
from ...domain.core.fields import Text, folded, optional_text, required_text
from ...domain.core.objections import Refusal, refuse
from ...domain.core.review import ReviewStatus, performers
from .aggregate import SoilTest
from .commands import stamp
from .metadata import Metadata
from .state_machine import FINISHED

POSITION = Text(200)
CITED_FIELDS = {"submit": (), "return": ("reason",), "approve": ("number",), "amend": ("reason",)}
"""What a record says of a review: enough for the history, and too little to pass for one."""


def submit(test: SoilTest, meta: Metadata) -> None:
    if test.state != FINISHED:
        raise refuse("review.not-finished", test=test.name)
    if test.review.locked:
        raise refuse(f"review.is-{test.review.status}", test=test.name)
    test.apply(events.Submitted(**stamp(test, meta)))


def give_back(test: SoilTest, meta: Metadata, reason: object) -> None:
    if bar := _not_submitted(test):
        raise bar
    test.apply(events.Returned(**stamp(test, meta), reason=required_text("reason", reason)))


def approval(
    test: SoilTest,
    meta: Metadata,
    number: str,
    details: Details,
    logo: int,
    program: str,
    position: object,
) -> events.Approved:
    if bar := bar_to_approval(test, meta.by, details):
        raise bar
    return events.Approved(
        **stamp(test, meta),
        number=number,
        position=optional_text("position", position, POSITION),
        own_work=_performed(test, meta.by),
        results=results(test),
        program=program,
        laboratory=details.model_dump(mode="json", exclude_none=True, exclude={"one_person"}),
        logo=logo,
    )


def amend(test: SoilTest, meta: Metadata, reason: object) -> None:
    if test.review.status is not ReviewStatus.APPROVED:
        raise refuse("review.not-approved", test=test.name)
    test.apply(events.Amended(**stamp(test, meta), reason=required_text("reason", reason)))


def cite(test: SoilTest, meta: Metadata, step: str, typed: Mapping[str, object]) -> None:
    """A review that a record tells of was another store's, and binds nothing in this one."""
    for name in typed.keys() - set(CITED_FIELDS[step]):
        raise refuse("input.unknown-field", name, known=CITED_FIELDS[step])
    fields = {name: required_text(name, typed.get(name)) for name in CITED_FIELDS[step]}
    test.apply(events.ReviewCited(**stamp(test, meta), step=step, fields=fields))


def figures_of(test: SoilTest) -> events.Fields:
    method, state = test.method, test.workflow.state
    return {
        "points": method.points(state),
        "result": test.workflow.result(),
        "properties": method.properties(state) if method.properties else [],
    }


def results(test: SoilTest) -> events.Fields:
    """The figures by today's arithmetic, in the form in which an approval keeps them."""
    stored: events.Fields = to_jsonable_python(figures_of(test))
    return stored


def differences(issued: object, today: object, path: str = "") -> list[tuple[str, object, object]]:
    """A figure that only today's program gives is no difference."""
    if isinstance(issued, dict) and isinstance(today, dict):
        pairs = [(name, value, today.get(name)) for name, value in issued.items()]
    elif isinstance(issued, list) and isinstance(today, list) and len(issued) == len(today):
        pairs = [(n, *both) for n, both in enumerate(zip(issued, today, strict=True), start=1)]
    else:
        return [] if issued == today else [(path, issued, today)]
    return [d for name, a, b in pairs for d in differences(a, b, f"{path}.{name}".lstrip("."))]


def bar_to_approval(test: SoilTest, by: str, details: Details) -> Refusal | None:
    if bar := _not_submitted(test):
        return bar
    if not may_judge(test, by, details):
        return refuse("review.own-work", "by", by=by, test=test.name)
    return None


def may_judge(test: SoilTest, by: str, details: Details) -> bool:
    return details.one_person or not _performed(test, by)


def _performed(test: SoilTest, by: str) -> bool:
    return folded(by) in map(folded, performers(test.events))


def _not_submitted(test: SoilTest) -> Refusal | None:
    if test.review.status is ReviewStatus.APPROVED:
        return refuse("review.is-approved", test=test.name)
    if test.review.status is not ReviewStatus.SUBMITTED:
        return refuse("review.not-submitted", test=test.name)
    return None
