"""A test's history, to be stepped through, and the file that lets it be checked elsewhere."""

import json
from datetime import datetime

from fastapi import APIRouter, Response

from ....domain.core.chain import next_seal
from ....projections.history import as_of
from ....projections.models.history import ChangeView, EventView, History, RingView
from ....projections.models.values import Values
from ....projections.queries.archive import export_chain
from ....projections.queries.tests import get_history
from ....projections.status import form_field
from ..rendering import render
from ..visit import Auditor
from .bench_sheet import Sheet

router = APIRouter()


@router.get("/tests/{test}/history")
def history(visit: Auditor, test: str, version: int | None = None) -> Response:
    """Loading a test checks its hashes, so a damaged one is refused and not shown."""
    with visit.session.store.reading():
        present, trail = visit.session.store.tests.get(test), get_history(visit.session, test)
        links = export_chain(visit.session, test)["events"]
        past, then = as_of(
            present, present.version if version is None else version, visit.session.here
        )
    sheet, event = Sheet(visit.session, past, then), trail["events"][past.version - 1]
    return render(
        visit,
        "history.html",
        sheet=sheet,
        show=sheet.show,
        event=event,
        changes=[_change(sheet, change) for change in event.get("changes", ())],
        timeline=_timeline(trail),
        store_history=trail["store_history"],
        last=present.version,
        intact=all(next_seal(k["seal_before"], k["hash"]) == k["seal"] for k in links),
        seal=links[-1]["seal"],
    )


@router.get("/tests/{test}/history.json")
def history_file(visit: Auditor, test: str) -> Response:
    file = export_chain(visit.session, test)
    saved_as = {"Content-Disposition": f'attachment; filename="{file["test"]}-history.json"'}
    text = json.dumps(file, ensure_ascii=False, indent=1)
    return Response(text, media_type="application/json", headers=saved_as)


def _change(sheet: Sheet, change: ChangeView) -> Values:
    fields = {field["name"]: field for field in sheet.fields(change["step"])}
    field = fields.get(change["field"]) or form_field("at", sheet.words("cli.time"), "time")
    sides = {
        "before": sheet.show.value(field, change["before"]),
        "after": sheet.show.value(field, change["after"]),
    }
    return {**change, **sides, "label": field["label"]}


def _timeline(trail: History) -> list[EventView | RingView]:
    """The events in their order, each timer's ring before the first that was entered after it."""

    def entered(each: EventView | RingView) -> datetime:
        return datetime.fromisoformat(each["recorded_at"])

    rings, line = sorted(trail["deliveries"], key=entered), list[EventView | RingView]()
    for event in trail["events"]:
        while rings and entered(rings[0]) <= entered(event):
            line.append(rings.pop(0))
        line.append(event)
    return [*line, *rings]
