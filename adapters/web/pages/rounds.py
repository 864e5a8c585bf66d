"""The oven and the dials: one form for all that waits there, whatever test it is of."""

from collections.abc import Sequence
from contextlib import suppress
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....domain.core.instrument import key_of
from ....domain.core.objections import Refusal, refuse
from ....domain.core.steps import Station
from ....projections.models.laboratory import StopView
from ....projections.models.tests import FieldView
from ....projections.queries.rounds import list_stops
from ....projections.status import form_field
from ....workflows.rounds import label_of
from ....workflows.search import OPEN, Search
from ....workflows.services.rounds import MOST_ON_A_ROUND
from ..rendering import redirect
from ..visit import Auditor, Technician, Visit
from .bench_equipment import in_use
from .bench_form import STEP, Form, Reply, Returned, Row, row_id, step_and_test
from .bench_rows import row_of
from .bench_sheet import Sheet, sheet_of
from .bench_showing import findings_upon, kept_time, render_bench
from .bench_storing import Submission, key_prefix, length_of_history
from .showing import digest
from .today_polling import polled

router = APIRouter()


@router.get("/oven")
def oven(visit: Auditor) -> Response:
    return polled(visit, lambda tag: _open(visit, "oven", tag))


@router.post("/oven")
def empty_the_oven(visit: Technician) -> Response:
    return _enter(visit, "oven")


@router.get("/dials")
def dials(visit: Auditor) -> Response:
    return polled(visit, lambda tag: _open(visit, "dials", tag))


@router.post("/dials")
def read_the_dials(visit: Technician) -> Response:
    return _enter(visit, "dials")


def _open(visit: Visit, station: Station, tag: str) -> Response:
    query = visit.request.query_params
    with visit.session.store.reading():
        stops, sheets = list_stops(visit.session, station)[:MOST_ON_A_ROUND], _sheets(visit)
        rows = [_row(sheets[stop["test"]], stop) for stop in stops]
        form = Form(STEP, rows, length_of_history(visit), station, station=station)
    form.typed["at"] = query.get("at", "")
    stored = {
        name: each.keyed(key_prefix(query.get("recorded", ""))) for name, each in sheets.items()
    }
    notices = _recorded(visit, sheets, stored, stops, station)
    return _page(visit, form, sheets, stops, None, notices, tag)


def _enter(visit: Visit, station: Station) -> Response:
    ids = list(dict.fromkeys(map(str, visit.form.getlist("row"))))
    if not 0 < len(ids) <= 2 * MOST_ON_A_ROUND:
        raise refuse("web.unreadable")
    try:
        with visit.session.store.writing():
            stops, sheets = list_stops(visit.session, station), _sheets(visit, ids)
            rows = [_posted_row(visit, sheets, stops, id, station) for id in ids]
            form = Form(STEP, rows, 0, station, station=station)
            form.fill_in(visit.form)
            repeated = Submission(visit, form, sheets).store()
    except Returned as returned:
        return _page(visit, form, _sheets(visit, ids), stops, returned.reply)
    return redirect(f"/{station}?{kept_time(visit, form, repeated)}")


def _sheets(visit: Visit, ids: Sequence[str] = ()) -> dict[str, Sheet]:
    """Of the open tests, and of those that the rows name."""
    session, sheets = visit.session, {}
    for name in session.store.worklist.find(Search(state=OPEN), session.zone):
        with suppress(Refusal):  # Today names a damaged test.
            sheets[name] = sheet_of(visit, name)
    named = {test for _, test in map(step_and_test, ids) if test}
    return sheets | {name: sheet_of(visit, name) for name in named - sheets.keys()}


def _id(stop: StopView) -> str:
    return row_id(0, stop["prompt"]["step"], stop["prompt"]["subject"], stop["test"])


def _row(sheet: Sheet, stop: StopView) -> Row:
    """What is seldom wanted is left to the test's own page."""
    row = row_of(sheet, stop["prompt"]["step"], _id(stop), stop["prompt"], "optional")
    row.fields = [each for each in row.fields if each["ask"]]
    return row


def _posted_row(
    visit: Visit, sheets: dict[str, Sheet], stops: Sequence[StopView], id: str, station: Station
) -> Row:
    step, test = step_and_test(id)
    if not step:
        return _free_row(visit, id, station)
    sheet = sheets.get(test)
    model = sheet.test.method.step_named.get(step) if sheet and sheet.id == test else None
    if not (sheet and model and model.station == station):
        raise refuse("web.unreadable")
    prompt = next((stop["prompt"] for stop in stops if _id(stop) == id), None)
    row = row_of(sheet, step, id, prompt, "optional")
    shown = (f for f in row.fields if row.control(f["name"]) in visit.form or (prompt and f["ask"]))
    row.fields = [{**each, "ask": True} for each in shown]
    return row


def _free_row(visit: Visit, id: str, station: Station) -> Row:
    """For a label that the page does not list, as one that was filled with no connection."""
    labels = {"label": "round.label", "value": f"round.value-{station}"}
    fields: list[FieldView] = [
        {**form_field(name, visit.words(key)), "ask": True} for name, key in labels.items()
    ]
    return Row(fields, id, role="optional")


def _recorded(
    visit: Visit,
    sheets: dict[str, Sheet],
    stored: dict[str, list[int]],
    stops: Sequence[StopView],
    station: Station,
) -> list[tuple[str, str]]:
    """At the oven, it says which are dry and which go back."""
    words, count = visit.words, sum(map(len, stored.values()))
    if not count:
        return []
    text = words("round.recorded", count=count)
    text += f" {words('bench.repeated')}" if "repeated" in visit.request.query_params else ""
    notices, waiting = [("good", text)], {(stop["test"], key_of(stop["label"])) for stop in stops}
    labels = [
        (name, label_of(sheets[name].test, sheets[name].test.entries[v].step.as_typed()))
        for name, versions in stored.items()
        for v in versions
        if v in sheets[name].test.entries and station == "oven"
    ]
    for key, tone, again in (("round.constant", "good", False), ("round.again", "info", True)):
        if own := tuple(label for n, label in labels if ((n, key_of(label)) in waiting) == again):
            notices.append((tone, words(key, labels=own)))
    for name, versions in stored.items():
        found = findings_upon(sheets[name], versions) if versions else []
        notices += (("warn", f"{name}. {each}") for each in found)
    return notices


def _page(
    visit: Visit,
    form: Form,
    sheets: dict[str, Sheet],
    stops: Sequence[StopView],
    reply: Reply | None,
    notices: Sequence[tuple[str, str]] = (),
    tag: str = "",
) -> Response:
    assert form.station
    at = visit.request.query_params.get("at")
    return render_bench(
        visit,
        "round.html",
        sheets,
        reply,
        here=f"/{form.station}" + (f"?{urlencode({'at': at})}" if at else ""),
        form=form,
        stops={_id(stop): stop for stop in stops},
        free=_free_row(visit, "NUMBER", form.station),
        instruments=in_use(visit),
        notices=notices,
        signature=digest(stops),
        tag=tag,
    )
