"""A test's page: the next step, its journal, and everything that is entered about the test."""

from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

from ....workflows.engine.records import step_of
from .. import cookies
from ..rendering import redirect
from ..visit import Auditor, Technician, Visit
from . import bench_forms, bench_rows
from .bench_amounts import amounts
from .bench_equipment import instruments_for, offer_last_used
from .bench_form import STEP, Form, Reply, Returned
from .bench_sheet import Sheet, sheet_of
from .bench_showing import findings_upon, kept_time, render_bench
from .bench_storing import Submission, key_prefix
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
        sheet, pace = sheet_of(visit, test), {"whole_pieces": not _step_by_step(visit)}
        asked = bench_forms.asked_for(sheet, query, **pace)
        notices = _recorded(sheet, sheet.keyed(key_prefix(recorded)), bool(repeated))
        if asked is None and not query.keys().isdisjoint(_ASKING):
            notices.append(("warn", visit.words("bench.not-open")))
        form = asked or bench_forms.next_step(sheet, **pace)
        if form and form.action == STEP:
            form.typed["at"] = query.get("at", "")
            offer_last_used(visit, sheet, form)
        return _page(visit, sheet, form, urlencode(query), notices=notices, tag=tag)

    return polled(visit, page)


@router.post("/tests/{test}")
def enter(visit: Technician, test: str) -> Response:
    try:
        with visit.session.store.writing():
            sheet = sheet_of(visit, test)
            form = bench_forms.posted(sheet, visit.form)
            repeated = Submission(visit, form, {sheet.id: sheet}).store()
    except Returned as returned:
        return _page(visit, sheet_of(visit, test), form, "", reply=returned.reply)
    return redirect(f"{sheet.address}?{kept_time(visit, form, repeated)}")


@router.post("/tests/{test}/amounts")
def preview(visit: Technician, test: str) -> Response:
    """Amounts by the names of the form's controls, and instructions by the ids of its rows."""
    sheet = sheet_of(visit, test)
    form = bench_forms.posted(sheet, visit.form)
    rows = form.rows if form.action == STEP else []
    found = [(row, amounts(visit, sheet, form, row)) for row in rows]
    offered = {row.control(name): text for row, each in found for name, text in each.items()}
    texts = {row.id: sheet.show.amounts(row.text) for row in rows if row.text}
    return JSONResponse({"amounts": offered, "instructions": texts})


@router.get("/tests/{test}/forms")
def blank_forms(visit: Technician, test: str) -> Response:
    sheet = sheet_of(visit, test)
    forms = [*bench_rows.blank_forms(sheet)]
    forms += filter(None, [bench_forms.asked_for(sheet, {"action": "note"}, whole_pieces=False)])
    equipped = [(form, instruments_for(visit, sheet, form)) for form in forms]
    return render_bench(visit, "test_blank.html", {sheet.id: sheet}, sheet=sheet, forms=equipped)


@router.post("/pace")
def choose_pace(visit: Technician) -> Response:
    """The browser remembers which of its users go step by step."""
    others = [each for each in cookies.trainees(visit.request) if each != digest(visit.user.key)]
    own = [digest(visit.user.key)] if visit.typed("pace") == "steps" else []
    response = redirect(visit.typed("next"))
    cookies.keep(visit.request, response, "trainees", ".".join([*own, *others][:20]))
    return response


def _step_by_step(visit: Visit) -> bool:
    return digest(visit.user.key) in cookies.trainees(visit.request)


def _page(
    visit: Visit,
    sheet: Sheet,
    form: Form | None,
    query: str,
    *,
    notices: Sequence[tuple[str, str]] = (),
    reply: Reply | None = None,
    tag: str = "",
) -> Response:
    on_screen = [row.prompt for row in form.rows] if form else []
    others = [prompt for prompt in sheet.prompts if prompt not in on_screen]
    today = sheet.show.now.astimezone(visit.words.zone).date()
    if form and form.action == STEP and reply:
        for row in form.rows:
            amounts(visit, sheet, form, row)
    return render_bench(
        visit,
        "test.html",
        {sheet.id: sheet},
        reply,
        here=sheet.address + (query and f"?{query}"),
        sheet=sheet,
        form=form,
        notices=notices,
        others=tasks_of(sheet.document, others),
        actions=bench_forms.actions(sheet),
        instruments=instruments_for(visit, sheet, form) if form else [],
        step_by_step=_step_by_step(visit),
        timers=timers_of(sheet.test, visit.words, sheet.show.now),
        signature=digest(sheet.version, [p["urgency"] for p in sheet.prompts], today),
        tag=tag,
    )


def _recorded(sheet: Sheet, versions: Sequence[int], repeated: bool) -> list[tuple[str, str]]:
    """What has just been stored, and what was found in it."""
    steps = [step_of(sheet.test.events[version - 1]) for version in versions]
    if not steps:
        return []
    names = {sheet.show.step(sheet.method, step).lower(): steps.count(step) for step in steps}
    counted = tuple(f"{name} × {count}" if count > 1 else name for name, count in names.items())
    text = sheet.words("bench.recorded", steps=counted)
    text += f" {sheet.words('bench.repeated')}" if repeated else ""
    return [("good", text), *(("warn", each) for each in findings_upon(sheet, versions))]
