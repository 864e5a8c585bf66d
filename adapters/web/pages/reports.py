"""Reports to download, with the writer's warnings shown first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from hashlib import sha256

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....projections.queries.reports import ReportFile, make_report
from ....projections.queries.tests import get_status
from ....projections.report.formats import MEDIA_TYPES
from ...i18n import Words, languages
from ..visit import Auditor, Visit
from .office import download, form_error, page, without_commands
from .search import chosen

router = APIRouter()


@dataclass(frozen=True)
class Order:
    tests: Sequence[str]
    format: str
    language: str
    audit: bool
    number: str | None


@router.get("/tests/{test}/report")
def report(visit: Auditor, test: str) -> Response:
    return _answer(visit, [test])


@router.get("/report")
def report_of_several(visit: Auditor) -> Response:
    names = chosen(visit)
    return names if isinstance(names, Response) else _answer(visit, names)


def _answer(visit: Visit, names: Sequence[str]) -> Response:
    """With `download`, the file; but not while it has a warning that `told` does not list."""
    query, tests = visit.request.query_params, [get_status(visit.session, name) for name in names]
    language = query.get("language", "")
    order = Order(
        [test["id"] for test in tests],
        query.get("format") or "pdf",
        language if language in languages() else visit.language,
        bool(query.get("audit")),
        query.get("number") or None,
    )
    made, trouble = None, None
    notices: list[str] = []
    try:
        made, notices = _made(visit, order)
    except Refusal as refusal:
        trouble = form_error(refusal, visit.words)
    marks = [sha256(notice.encode("utf-8", "replace")).hexdigest()[:8] for notice in notices]
    told = query.get("told", " ".join(marks)).split()
    if made and "download" in query and set(marks) <= set(told):
        return download(made.data, made.media_type, made.name)
    return page(
        visit,
        "reports.html",
        trouble,
        tests=tests,
        order=order,
        made=made,
        notices=notices,
        told=" ".join(marks),
        held="download" in query,
        formats=list(MEDIA_TYPES),
    )


def _made(visit: Visit, order: Order) -> tuple[ReportFile, list[str]]:
    """The warnings are in the reader's language, unless the other one has more of them."""

    def made_in(language: str) -> tuple[ReportFile, list[str]]:
        session = replace(visit.session, words=Words(language, visit.words.zone))
        made = make_report(session, order.tests, order.format, order.audit, order.number)
        return made, without_commands(session.words, made.notices)

    made, notices = made_in(visit.language)
    if order.language == visit.language:
        return made, notices
    made, others = made_in(order.language)
    return made, max(notices, others, key=len)
