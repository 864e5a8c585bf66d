"""Finding tests, and what is done with several at once."""

from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....projections import status, worklist
from ....projections.reader import Document
from ....workflows.chart import CANCELLED, FINISHED
from ....workflows.methods import CALIBRATIONS, MODULES, method_named
from ...cli.escaping import as_json
from ...laboratory.reporting import MOST_TESTS
from ...refusal import Refusal
from ...wording import Words, values
from ..visit import Auditor, Visit
from .office import Trouble, download, filled, page, trouble_of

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
        trouble = trouble_of(refusal, visit.words, fields)
    first, last = (number - 1) * ON_A_PAGE, -(-count // ON_A_PAGE)
    tests, damaged = summaries(visit, names)

    def link(to: int) -> str | None:
        return f"/tests?{urlencode(filled(typed) | {'page': to})}" if 1 <= to <= last else None

    return page(
        visit,
        "search.html",
        trouble,
        fields=fields,
        typed=typed,
        tests=tests,
        damaged=damaged,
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
        compared = visit.lab.compare(*names)
    except Refusal as refusal:
        return page(visit, "search_refused.html", trouble_of(refusal, visit.words))
    beside = ("tests", "notices", "agree", "clause")
    figures = {name: value for name, value in compared.items() if name not in beside}
    return page(visit, "search_comparison.html", compared=compared, figures=figures)


@router.get("/export")
def export(visit: Auditor) -> Response:
    names = chosen(visit)
    if isinstance(names, Response):
        return names
    record = "".join(f"{as_json(line)}\n" for line in visit.lab.export(*names))
    first, more = visit.lab.next(names[0])["id"], len(names) - 1
    name = f"{first}+{more}.jsonl" if more else f"{first}.jsonl"
    return download(record.encode("utf-8"), "application/x-ndjson", name)


def chosen(visit: Visit) -> list[str] | Response:
    """The tests that were ticked, or the page that says why they will not do."""
    names = sorted(set(visit.request.query_params.getlist("test")))
    if 0 < len(names) <= MOST_TESTS:
        return names
    said = visit.words("search.too-many" if names else "search.choose-some", most=MOST_TESTS)
    return page(visit, "search_refused.html", Trouble(said))


def _page_of(visit: Visit, conditions: dict[str, str], number: int) -> tuple[list[str], int, int]:
    """The page's tests, how many match in all, and its number: past the end, the last one's."""
    store, zone = visit.lab._store, visit.words.zone
    with visit.refusing():
        wanted = worklist.read_search({**conditions, "limit": ON_A_PAGE}, visit.lab._here())
        names = store.find(wanted, zone, (number - 1) * ON_A_PAGE)
        count = len(names) if number == 1 and len(names) < ON_A_PAGE else store.count(wanted, zone)
    if number > 1 and not names:
        return _page_of(visit, conditions, max(1, -(-count // ON_A_PAGE)))
    return list(reversed(names)), count, number


def names_of(visit: Visit, conditions: dict[str, str]) -> list[str]:
    """Newest first."""
    with visit.refusing():
        wanted = worklist.read_search(conditions, visit.lab._here())
        return list(reversed(visit.lab._store.find(wanted, visit.words.zone)))


def summaries(visit: Visit, names: Sequence[str]) -> tuple[list[Document], list[str]]:
    """Also what is wrong with each test that cannot be read, since it must not hide the others."""
    lab, tests, damaged = visit.lab, [], []
    for name in names:
        try:
            with visit.refusing():
                tests.append(status.summary(lab._store.load(name), visit.words, lab._here().now))
        except Refusal as refusal:
            damaged.append(refusal.message)
    return tests, damaged


def _conditions(words: Words) -> list[Document]:
    methods = {name: values.method_name(words, name) for name in (*MODULES, *CALIBRATIONS)}
    phases = [phase for name in MODULES for phase in method_named(name).chart.phases]
    states = {worklist.OPEN: words("search.open")} | {
        state: words.first(f"state.{state}") or state for state in (FINISHED, CANCELLED, *phases)
    }
    review = status.field(worklist.Search.fields()["review"], words("office.review"), words)
    return [
        {"name": "sample", "label": words("office.sample"), "type": "text"},
        {"name": "site", "label": words("office.site"), "type": "text"},
        {"name": "method", "label": words("office.method"), "type": "choice", "choices": methods},
        {"name": "state", "label": words("office.state"), "type": "choice", "choices": states},
        review,
        {"name": "since", "label": words("office.since"), "type": "date"},
        {"name": "until", "label": words("office.until"), "type": "date"},
    ]
