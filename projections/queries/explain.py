"""How a figure of a test came about, down to the entries."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from ...domain.core.working import Traced
from ...workflows.engine.tracing import traced
from ..models.working import Explanation, WorkingView
from ..report.composing import parts
from ..report.issue import Provenance, choose
from ..report.journal import journal_of
from ..report.model import Block, Lines, Table
from ..report.source import ReportSource
from ..session import Session
from ..working import Working

JOURNAL = "journal"
_LISTS = ("points", "properties")


def explain(session: Session, test: str, key: str, number: object = None) -> Explanation:
    """`key` is one of the result, a path such as `points.3.dry_density`, or a journal's cell.

    An approved test is explained as it was issued.
    """
    issue, words = choose(session.store.tests.get(test), number), session.words
    provenance, key = Provenance({}, None, "", ()), str(key).strip()
    issued = ReportSource(issue, provenance, words)
    afresh = ReportSource(replace(issue, test=traced(issue.test)), provenance, words, afresh=True)
    try:
        value, tree = _explained(afresh, key)
    except (LookupError, ValueError, TypeError):
        raise refuse(
            "working.no-such-key", "key", key=shown(key), keys=tuple(_keys(afresh.result))
        ) from None
    notices = [words("working.provisional")] * issue.test.open
    with suppress(LookupError, ValueError, TypeError):
        then = (
            _cell(parts(issued, "journal"), key)[0]
            if key.startswith(JOURNAL)
            else _figure(issued, key)
        )
        if issue.approval and then != value:
            notices.append(
                words("working.issued-otherwise", issued=issued.text(issued.figure(then)))
            )
    return {
        **tree,
        "test": issue.test.name,
        "method": issue.test.method.name,
        "standard": issued.standard,
        "number": issue.approval.number if issue.approval else None,
        "notices": notices,
    }


def _explained(source: ReportSource, key: str) -> tuple[object, WorkingView]:
    working, top = Working(source), key.partition(".")[0]
    if top == JOURNAL:
        blocks = [b for each in journal_of(source.method.name).tables(source) for b in each.blocks]
        value, caption = _cell(blocks, key)
        return value, working.of(value, "", caption)
    value = _figure(source, key)
    if isinstance(value, Mapping | list):
        raise LookupError(key)
    if top in _LISTS:
        return value, working.of(value, key.rpartition(".")[2])
    like = next((each for each in source.result.values() if isinstance(each, Traced)), None)
    return value, working.of_result(key, value, like)


def _figure(source: ReportSource, key: str) -> object:
    found: Any = {**source.result, "points": source.points, "properties": source.properties}
    for part in key.split("."):
        found = found[_place(part) - 1] if isinstance(found, list) else found[part]
    return found


def _cell(blocks: Sequence[Block], key: str) -> tuple[object, str | None]:
    """By the numbers of its block, its row and its place in the row; a line has a caption."""
    block, row, *column = (_place(part) - 1 for part in key.split(".")[1:])
    match blocks[block]:
        case Lines(lines=lines):
            return lines[row].value, lines[row].caption
        case Table(body=body):
            return body[row][column[0]].value, None
    raise LookupError(key)


def _place(typed: str) -> int:
    if not (typed.isdecimal() and int(typed[:9]) > 0):
        raise LookupError(typed)
    return int(typed[:9])


def _keys(result: Mapping[str, object]) -> Iterator[str]:
    for key, value in result.items():
        yield from (
            (f"{key}.{each}" for each in _keys(value)) if isinstance(value, Mapping) else [key]
        )
