"""A test's history, to be stepped through, and the file that lets it be checked elsewhere."""

import json
from datetime import datetime

from fastapi import APIRouter, Response

from ....projections.history import as_of
from ....projections.reader import Document
from ...store.chain import next_seal
from ..rendering import render
from ..visit import Auditor
from .bench_sheet import Sheet
from .showing import Show

_TIME = {"type": "time", "unit": ""}
router = APIRouter()


@router.get("/tests/{test}/history")
def history(visit: Auditor, test: str, version: int | None = None) -> Response:
    """Loading a test checks its hashes, so a damaged one is refused and not shown."""
    lab = visit.lab
    with visit.refusing(), lab._store.database.reading():
        present, trail = lab._store.load(test), lab.history(test)
        links = lab.export_history(test)["events"]
        past, then = as_of(present, present.version if version is None else version, lab._here())
    sheet, event = Sheet(past, Show(visit.words, then)), trail["events"][past.version - 1]
    return render(
        visit,
        "history.html",
        sheet=sheet,
        show=sheet.show,
        event=event,
        changes=[_change(sheet, change) for change in event.get("changes", ())],
        timeline=_timeline(trail),
        last=present.version,
        intact=all(next_seal(k["seal_before"], k["hash"]) == k["seal"] for k in links),
        seal=links[-1]["seal"],
    )


@router.get("/tests/{test}/history.json")
def history_file(visit: Auditor, test: str) -> Response:
    file = visit.lab.export_history(test)
    saved_as = {"Content-Disposition": f'attachment; filename="{file["test"]}-history.json"'}
    text = json.dumps(file, ensure_ascii=False, indent=1)
    return Response(text, media_type="application/json", headers=saved_as)


def _change(sheet: Sheet, change: Document) -> Document:
    fields = {field["name"]: field for field in sheet.fields(change["step"])}
    field = fields.get(change["field"]) or _TIME | {"label": sheet.words("cli.time")}
    sides = {side: sheet.show.value(field, change[side]) for side in ("before", "after")}
    return change | sides | {"label": field["label"]}


def _timeline(trail: Document) -> list[Document]:
    """The events in their order, each timer's ring before the first that was entered after it."""

    def entered(each: Document) -> datetime:
        return datetime.fromisoformat(each["recorded_at"])

    rings, line = sorted(trail["deliveries"], key=entered), []
    for event in trail["events"]:
        while rings and entered(rings[0]) <= entered(event):
            line.append(rings.pop(0))
        line.append(event)
    return line + rings
