"""Finding tests, and what is done with several at once."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....projections import status
from ....projections.json_text import as_json
from ....projections.models.tests import FieldView
from ....projections.queries.files import export_tests
from ....projections.queries.lists import count_tests, names_of, summaries_of
from ....projections.queries.reports import MOST_TESTS
from ....projections.queries.tests import compare_tests, get_status
from ....projections.status import form_field
from ....projections.translator import Translator
from ....workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from ....workflows.engine.state_machine import CANCELLED, FINISHED
from ....workflows.search import OPEN, Search
from ...i18n import values
from ..visit import Auditor, Visit
from .office import FormError, download, filled, form_error, page

ON_A_PAGE = 25
router = APIRouter()


@router.get("/tests")
def search(visit: Auditor) -> Response:
    query, fields = visit.request.query_params, _conditions(visit.words)
    typed = {field["name"]: query.get(field["name"], "") for field in fields}
    asked = query.get("page", "")[:9]
    number = max(int(asked), 1) if asked.isdecimal() else 1
    names: list[str] = []
    count, trouble = 0, None
    try:
        names, count, number = _page_of(visit, filled(typed), number)
    except Refusal as refusal:
        trouble = form_error(refusal, visit.words, fields)
    first, last = (number - 1) * ON_A_PAGE, -(-count // ON_A_PAGE)
    found = summaries_of(visit.session, names)

    def link(to: int) -> str | None:
        return f"/tests?{urlencode(filled(typed) | {'page': to})}" if 1 <= to <= last else None

    return page(
        visit,
        "search.html",
        trouble,
        fields=fields,
        typed=typed,
        tests=found["tests"],
        damaged=found["notices"],
        span={"count": count, "first": first + 1, "last": first + len(names)},
        newer=link(number - 1),
        older=link(number + 1),
    )


@router.get("/compare")
def compare(visit: Auditor) -> Response:
    names = chosen(visit)
    if isinstance(names, Response):
        return names
    try:
        compared = compare_tests(visit.session, names)
    except Refusal as refusal:
        return page(visit, "search_refused.html", form_error(refusal, visit.words))
    beside = ("tests", "notices", "agree", "clause")
    figures = {name: value for name, value in compared.items() if name not in beside}
    return page(visit, "search_comparison.html", compared=compared, figures=figures)


@router.get("/export")
def export(visit: Auditor) -> Response:
    names = chosen(visit)
    if isinstance(names, Response):
        return names
    record = "".join(f"{as_json(line)}\n" for line in export_tests(visit.session, names))
    first, more = get_status(visit.session, names[0])["id"], len(names) - 1
    name = f"{first}+{more}.jsonl" if more else f"{first}.jsonl"
    return download(record.encode("utf-8"), "application/x-ndjson", name)


def chosen(visit: Visit) -> list[str] | Response:
    """The tests that were ticked, or the page that says why they will not do."""
    names = sorted(set(visit.request.query_params.getlist("test")))
    if 0 < len(names) <= MOST_TESTS:
        return names
    said = visit.words("search.too-many" if names else "search.choose-some", most=MOST_TESTS)
    return page(visit, "search_refused.html", FormError(said))


def _page_of(visit: Visit, conditions: dict[str, str], number: int) -> tuple[list[str], int, int]:
    """The page's tests, how many match in all, and its number: past the end, the last one's."""
    session, skip = visit.session, (number - 1) * ON_A_PAGE
    names = names_of(session, {**conditions, "limit": ON_A_PAGE}, skip)
    count = (
        len(names) if number == 1 and len(names) < ON_A_PAGE else count_tests(session, conditions)
    )
    if number > 1 and not names:
        return _page_of(visit, conditions, max(1, -(-count // ON_A_PAGE)))
    return list(reversed(names)), count, number


def _conditions(words: Translator) -> list[FieldView]:
    methods = {name: values.method_name(words, name) for name in (*MODULES, *CALIBRATIONS)}
    phases = [phase for name in MODULES for phase in method_named(name).machine.phases]
    states = {OPEN: words("search.open")} | {
        state: words.first(f"state.{state}") or state for state in (FINISHED, CANCELLED, *phases)
    }
    review = status.field(Search.fields()["review"], words("office.review"), words)
    return [
        form_field("sample", words("office.sample")),
        form_field("site", words("office.site")),
        *(form_field(name, words.label(name)) for name in ("customer", "order", "person")),
        {**form_field("method", words("office.method"), "choice"), "choices": methods},
        {**form_field("state", words("office.state"), "choice"), "choices": states},
        review,
        form_field("since", words("office.since"), "date"),
        form_field("until", words("office.until"), "date"),
    ]
