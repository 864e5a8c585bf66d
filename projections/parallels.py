"""The verdict on parallel tests, in words."""

from collections.abc import Iterator
from typing import Any

from ..domain.core.message import Message, say
from ..workflows.orders.contents import number_in_force
from ..workflows.orders.parallels import Parallels
from .models.orders import ParallelView
from .plain import plain
from .translator import Translator

_DIFFERENCES = (
    "density_difference_pct",
    "density_limit_pct",
    "moisture_difference_pct",
    "moisture_limit_pct",
)


def view(parallels: Parallels, words: Translator, approved: str | None = None) -> ParallelView:
    """`approved` is a test that is being approved just now."""
    figures = plain(parallels.figures, words.zone)
    return {
        "tests": [test.name for test in parallels.finished],
        "running": list(parallels.running),
        "counted": list(parallels.counted),
        "agree": figures and figures.pop("agree"),
        "clause": figures and figures.pop("clause"),
        "figures": figures,
        "message": " ".join(map(words.render, _said(parallels, words, approved))),
    }


def _said(parallels: Parallels, words: Translator, approved: str | None) -> Iterator[Message]:
    figures: Any = parallels.figures
    if figures:
        told = {name: figures[name] for name in _DIFFERENCES}
        source = words.cite(parallels.finished[0].method.standard, figures["clause"])
        key = "parallel.agree" if figures["agree"] else "parallel.disagree"
        yield say(key, tests=tuple(parallels.counted), source=source, **told)
    if figures and figures["agree"]:
        plain_means, corrected = (
            {
                "density": figures[f"{kind}max_dry_density"],
                "moisture": figures[f"{kind}optimum_moisture_pct"],
            }
            for kind in ("", "corrected_")
        )
        yield say("parallel.mean", **plain_means)
        if corrected != plain_means:
            yield say("parallel.corrected-mean", **corrected)
    names = [test.name for test in parallels.finished]
    if figures and (left := tuple(name for name in names if name not in parallels.counted)):
        yield say("parallel.left-out", tests=left)
    unsigned = (t.name for t in parallels.finished if not number_in_force(t) and t.name != approved)
    if figures and approved and (drafts := tuple(unsigned)):
        yield say("parallel.not-approved", tests=drafts)
    if parallels.running:
        yield say("parallel.running", tests=tuple(parallels.running))
