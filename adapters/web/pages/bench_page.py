"""A test's page: the next step, and everything that is entered about the test."""

from urllib.parse import urlencode

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ....projections.models.values import Values
from ....projections.queries.equipment import list_instruments
from ....workflows.engine.records import step_of
from ..rendering import redirect, render
from ..visit import Auditor, Technician, Visit
from . import bench_forms
from .bench_form import STEP, Form, Reply, Returned
from .bench_sheet import Sheet
from .bench_storing import Submission, amounts
from .showing import digest
from .today_polling import polled
from .today_tasks import tasks_of, timers_of

_ASKING = ("step", "action", "correct")
router = APIRouter()


@router.get("/tests/{test}")
def open_test(visit: Auditor, test: str) -> Response:
    query = dict(visit.request.query_params)
    recorded, repeated = query.pop("recorded", ""), query.pop("repeated", "")

    def page(tag: str) -> Response:
        sheet = sheet_of(visit, test)
        asked = bench_forms.asked_for(sheet, query)
        notices = _recorded(sheet, recorded.split(","), bool(repeated))
        if asked is None and not query.keys().isdisjoint(_ASKING):
            notices.append(("warn", visit.words("bench.not-open")))
        form = asked or bench_forms.next_step(sheet)
        return _page(visit, sheet, form, urlencode(query), notices=notices, tag=tag)

    return polled(visit, page)


@router.post("/tests/{test}")
def enter(visit: Technician, test: str) -> Response:
    try:
        with visit.session.store.writing():
            sheet = sheet_of(visit, test)
            form = bench_forms.posted(sheet, visit.form)
            versions, repeated = Submission(visit, sheet, form).store()
    except Returned as returned:
        return _page(visit, sheet_of(visit, test), form, "", reply=returned.reply)
    recorded = ",".join(map(str, versions)) + "&repeated=1" * repeated
    return redirect(f"{sheet.address}?recorded={recorded}")


@router.post("/tests/{test}/amounts")
def preview(visit: Technician, test: str) -> Response:
    """By the names of the form's controls."""
    sheet = sheet_of(visit, test)
    form = bench_forms.posted(sheet, visit.form)
    rows = form.rows if form.action == STEP else []
    found = ((row, amounts(visit, sheet, form, row)) for row in rows)
    return JSONResponse({row.control(n): text for row, each in found for n, text in each.items()})


def sheet_of(visit: Visit, test: str) -> Sheet:
    return Sheet(visit.session, visit.session.store.tests.get(test), visit.session.here.now)


def _page(
    visit: Visit,
    sheet: Sheet,
    form: Form | None,
    query: str,
    *,
    notices: list[tuple[str, str]] | None = None,
    reply: Reply | None = None,
    tag: str = "",
) -> Response:
    on_screen = [row.prompt for row in form.rows] if form else []
    others = [prompt for prompt in sheet.prompts if prompt not in on_screen]
    today = sheet.show.now.astimezone(visit.words.zone).date()
    return render(
        visit,
        "test.html",
        status=reply.status if reply else 200,
        here=sheet.address + (query and f"?{query}"),
        sheet=sheet,
        show=sheet.show,
        form=form,
        reply=reply,
        notices=notices or [],
        others=tasks_of(sheet.document, others),
        actions=bench_forms.actions(sheet),
        instruments=_instruments(visit, sheet, form) if form and form.action == STEP else [],
        timers=timers_of(sheet.test, visit.words, sheet.show.now),
        signature=digest(sheet.version, [p["urgency"] for p in sheet.prompts], today),
        tag=tag,
    )


def _recorded(sheet: Sheet, versions: list[str], repeated: bool) -> list[tuple[str, str]]:
    """What has just been stored, and what was found in it."""
    events = [event for event in sheet.test.events if str(event.version) in versions]
    if not events:
        return []
    step = sheet.show.step(sheet.method, step_of(events[0]))
    text = sheet.words("bench.recorded", steps=f"{step} × {len(events)}" if events[1:] else step)
    text += f" {sheet.words('bench.repeated')}" if repeated else ""
    found = [
        each
        for each in sheet.document["findings"]
        if any(str(version) in versions for version in (each["version"], *each["suspects"]))
    ]
    return [("good", text), *(("warn", each["message"]) for each in found)]


def _instruments(visit: Visit, sheet: Sheet, form: Form) -> list[Values]:
    """Those that fill the step's fields come first. A tin is named by its number instead."""
    fills = {str(k): v for k, v in sheet.test.method.step_named[form.step].fills.items()}
    return [
        {**each, "ask": each["kind"] in fills and "id" not in fills[each["kind"]].values()}
        for each in list_instruments(visit.session)["equipment"]
        if each["kind"] != "tin" and not each["retired_on"]
    ]
