"""The laboratory's settings, and the state of its store."""

from base64 import b64encode
from datetime import date, timedelta

from fastapi import APIRouter, Response

from ....domain.calendar import WEEKDAYS
from ....domain.details import Details
from ....domain.objections import refuse
from ....domain.settings import Settings
from ....projections import reference
from ....projections.reader import Document
from ....workflows.bench import AllSettings
from ...refusal import Refusal
from ...wording import Words
from ..guard import takes_files
from ..rendering import redirect
from ..visit import Administrator, Auditor, Visit
from .office import Trouble, page, posted, trouble_of, uploads
from .office_edits import edits, opened

DAYS = ("holidays", "extra_working_days")
CALENDAR = ("zone", "working_hours", "working_days", *DAYS)
router = APIRouter()


@router.get("/settings")
def settings_page(visit: Administrator, saved: str = "") -> Response:
    return _page(visit, saved=saved)


@router.post("/settings")
def change(visit: Administrator) -> Response:
    part = visit.typed("part")
    fields = _parts(visit.words).get(part, [])
    typed = _typed(visit, fields)
    try:
        with visit.refusing(), visit.lab._store.writing():
            if not fields:
                raise refuse("web.bad-parameter", name="part")
            if typed.get("working_days") == "":
                raise refuse("setup.no-days", "working_days")
            stored = visit.lab.settings()["settings"]
            visit.lab.settings(edits(visit, AllSettings, fields, typed, stored))
    except Refusal as refusal:
        return _page(visit, trouble_of(refusal, visit.words, fields), typed)
    return redirect("/settings?saved=yes")


@router.post("/settings/logo")
@takes_files
def change_logo(visit: Administrator) -> Response:
    files = uploads(visit, "logo")
    try:
        if visit.typed("remove"):
            visit.lab.settings({"logo": None} if visit.lab._bench.logo() else None)
        elif files:
            visit.lab.settings({"logo": files[0][1]})
        else:
            return _page(visit, Trouble(visit.words("upload.no-file"), "logo"))
    except Refusal as refusal:
        return _page(visit, trouble_of(refusal, visit.words))
    return redirect("/settings?saved=yes")


@router.get("/verify")
def verify_page(visit: Auditor) -> Response:
    return page(visit, "settings_verify.html", verdict=None)


@router.post("/verify")
def verify(visit: Auditor) -> Response:
    """Stores nothing. It is a POST since it reads the whole store, which no link should cause."""
    try:
        verdict = visit.lab.verify(seal=visit.typed("seal").strip() or None)
    except Refusal as refusal:
        fields = [{"name": "seal", "label": visit.words("issuing.seal")}]
        trouble = trouble_of(refusal, visit.words, fields)
        return page(visit, "settings_verify.html", trouble, verdict=None)
    return page(visit, "settings_verify.html", verdict=verdict)


def _parts(words: Words) -> dict[str, list[Document]]:
    settings = reference.fields(Settings, words, "settings")
    return {
        "details": reference.fields(Details, words, "settings"),
        "calendar": [f | {"each": "date"} for f in settings if f["name"] in DAYS]
        + [f for f in settings if f["name"] in CALENDAR and f["name"] not in DAYS],
        "figures": [f for f in settings if f["name"] not in CALENDAR],
    }


def _typed(visit: Visit, fields: list[Document]) -> dict[str, str]:
    typed = posted(visit, fields)
    if "one_person" in typed:
        typed["one_person"] = typed["one_person"] or "false"
    if "working_days" in typed:
        typed["working_days"] = "; ".join(day for day in WEEKDAYS if visit.typed(f"day-{day}"))
        typed |= {name: "; ".join(typed[name].strip().splitlines()) for name in DAYS}
    return typed


def _backup(visit: Visit) -> Document:
    """The folder is the record of the daily backups."""
    from ...store.backup_files import backup_folder, prefix

    database = visit.lab._store.database
    folder, stem = backup_folder(database), f"{prefix(database)}-daily-"
    names = sorted(path.stem for path in folder.glob(f"{stem}????-??-??.db"))
    latest = date.fromisoformat(names[-1].removeprefix(stem)) if names else None
    fresh = latest is not None and visit.lab._here().today - latest <= timedelta(days=1)
    return {
        "folder": str(folder),
        "latest": latest,
        "count": len(names),
        "fresh": fresh,
        "failure": database.backup_failure,
    }


def _page(
    visit: Visit,
    trouble: Trouble | None = None,
    typed: dict[str, str] | None = None,
    saved: str = "",
) -> Response:
    parts, stored = _parts(visit.words), visit.lab.settings()["settings"]
    fields = [field for part in parts.values() for field in part]
    logo = visit.lab._bench.logo()
    return page(
        visit,
        "settings.html",
        trouble,
        parts=parts,
        described={field["name"]: field for field in fields},
        sent=visit.typed("part"),
        saved=saved,
        weekdays=WEEKDAYS,
        logo=logo and b64encode(logo).decode("ascii"),
        backup=_backup(visit),
        **opened(visit, fields, stored, typed or {}, trouble),
    )
