"""Each method as the first release ran it, for the reports that it issued."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import Any

from ...domain.core.objections import Objection, Objections, Severity
from ...domain.core.settings import Settings
from ...domain.first_release import swell
from ...domain.first_release.compaction import FirstProctor, FirstStandardCompaction
from ...domain.first_release.shrinkage import FirstShrinkage
from ..engine.method import Method
from ..engine.registry import method_named

_STATES: dict[str, Callable[..., Any]] = {
    "standard-compaction": FirstStandardCompaction,
    "modified-proctor": FirstProctor,
    "free-swell": swell.FirstSwelling,
    "swell-under-load": swell.FirstSwelling,
    "shrinkage": FirstShrinkage,
}
_WERE_REMARKS = ("rule.beyond-zero-air-voids", "rule.tins-disagree", "shrinkage.cracked")


@cache
def rules_of(name: str) -> Method[Any]:
    """It had no doubts about a test as a whole, and no finding lapsed."""
    today, state = method_named(name), _STATES.get(name)
    if state is None:
        return today
    review = swell.review if state is swell.FirstSwelling else today.review

    def begin(start: Any, settings: Settings, at: datetime, transcribed: bool) -> Any:
        return state(**vars(today.begin(start, settings, at, transcribed)))

    return replace(
        today,
        begin=begin,
        judge=lambda test, entry: _as_then(today.judge(test, entry)),
        review=lambda test: _as_then(review(test)),
        graph=swell.graph if name == "swell-under-load" else today.graph,
        doubts=lambda test: (),
        lapsed=lambda test: (),
        plotted=lambda test: (),
    )


def _as_then(objections: Iterable[Objection]) -> Objections:
    for each in objections:
        was_a_remark = each.message.key in _WERE_REMARKS
        yield replace(each, severity=Severity.REMARK, likely=None) if was_a_remark else each
