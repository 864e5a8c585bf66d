"""Reports to download, with the writer's warnings shown first."""

from collections.abc import Sequence
from concurrent.futures import wait
from dataclasses import dataclass, replace
from hashlib import sha256
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....domain.numbering import as_order
from ....projections import standing
from ....projections.models.values import Values
from ....projections.queries.orders import get_order
from ....projections.queries.reports import OF_TESTS_ALONE, ReportFile, make_report
from ....projections.queries.tests import get_status
from ....projections.report.formats import MEDIA_TYPES
from ....projections.report.issue import choose
from ....workflows.ports import Progress, quiet
from ...i18n import Words, languages
from ..jobs import Job
from ..site import site_of
from ..visit import Auditor, Visit
from .office import download, form_error, page, without_commands
from .search import chosen

MADE_AT_ONCE = 5
"""A report of more tests is made beside the requests, with a page of progress."""
LOOKS_AGAIN_S = 1
router = APIRouter()


@dataclass(frozen=True)
class Request:
    tests: Sequence[str]
    format: str
    language: str
    audit: bool
    number: str | None
    annexes: bool

    @property
    def order(self) -> str | None:
        return as_order(self.tests[0])

    @property
    def is_long(self) -> bool:
        whole = self.annexes or self.audit or self.format in OF_TESTS_ALONE
        return len(self.tests) > MADE_AT_ONCE or bool(self.order and whole)


@router.get("/tests/{test}/report")
def report(visit: Auditor, test: str) -> Response:
    return _answer(visit, [test])


@router.get("/report")
def report_of_several(visit: Auditor) -> Response:
    names = chosen(visit)
    return names if isinstance(names, Response) else _answer(visit, names)


def _answer(visit: Visit, typed: Sequence[str]) -> Response:
    """With `download`, the file; but not while it has a warning that `told` does not list."""
    query, language = visit.request.query_params, visit.request.query_params.get("language", "")
    asked = Request(
        [as_order(each) or visit.session.store.worklist.full_name(each) for each in typed],
        query.get("format") or "pdf",
        language if language in languages() else visit.language,
        bool(query.get("audit")),
        query.get("number") or None,
        bool(query.get("annexes")),
    )
    one_test = len(asked.tests) == 1 and not asked.order
    job = _job(visit, asked) if asked.is_long else None
    if job and not job.outcome.done():
        return _progress(visit, job, asked)
    made, trouble = None, None
    notices: list[str] = []
    try:
        if job or not asked.is_long:
            made, notices = job.outcome.result() if job else _made(visit, asked, quiet)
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
        test=get_status(visit.session, asked.tests[0]) if one_test else None,
        order=get_order(visit.session, asked.order) if asked.order else None,
        figures=_figures(visit, asked) if made and one_test else None,
        asked=asked,
        made=made,
        job=job,
        notices=notices,
        told=" ".join(marks),
        held="download" in query,
        formats=list(MEDIA_TYPES),
    )


def _figures(visit: Visit, asked: Request) -> Values:
    return standing.figures(
        choose(visit.session.store.tests.get(asked.tests[0]), asked.number).test
    )


def _job(visit: Visit, asked: Request) -> Job | None:
    """A long report is made only when it is asked for. A program waits for it; a page does not."""
    jobs, query = site_of(visit.request).jobs, visit.request.query_params
    job = jobs.find(query.get("job", ""), about := (visit.user.key, asked))
    if job is None and "download" in query:
        job = jobs.start(about, lambda progress: _made(visit, asked, progress))
    if job:
        browser = "text/html" in visit.request.headers.get("accept", "")
        wait([job.outcome], LOOKS_AGAIN_S if browser else None)
    return job


def _progress(visit: Visit, job: Job, asked: Request) -> Response:
    given = visit.request.query_params.multi_items()
    kept = [(name, value) for name, value in given if name not in ("download", "told", "job")]
    again = "/report?" + urlencode([*kept, ("job", job.id)])
    return page(visit, "reports_progress.html", job=job, asked=asked, again=again)


def _made(visit: Visit, asked: Request, progress: Progress) -> tuple[ReportFile, list[str]]:
    """The warnings are in the reader's language, unless the other one has more of them."""

    def made_in(language: str) -> tuple[ReportFile, list[str]]:
        session = replace(visit.session, words=Words(language, visit.words.zone))
        made = make_report(
            session, asked.tests, asked.format, asked.audit, asked.number, progress, asked.annexes
        )
        return made, without_commands(session.words, made.notices)

    made, notices = made_in(asked.language)
    if asked.language == visit.language or not notices or asked.is_long:
        return made, notices
    return made, max(made_in(visit.language)[1], notices, key=len)
