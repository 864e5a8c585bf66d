"""The laboratory's settings, and the state of its store."""

from base64 import b64encode
from datetime import timedelta

from fastapi import APIRouter, Response

from ....domain.core.calendar import WEEKDAYS
from ....domain.core.details import Details
from ....domain.core.objections import Refusal, refuse
from ....domain.core.settings import Settings
from ....domain.core.zones import places
from ....projections import reference
from ....projections.models.tests import FieldView
from ....projections.models.values import Values
from ....projections.queries.laboratory import get_settings
from ....projections.translator import Translator
from ....workflows.services.settings import change_settings
from ....workflows.settings import AllSettings, logo_of
from ..guard import takes_files
from ..rendering import redirect
from ..visit import Administrator, Visit
from .office import FormError, form_error, page, posted, uploads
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
        with visit.session.store.writing():
            if not fields:
                raise refuse("web.bad-parameter", name="part")
            if typed.get("working_days") == "":
                raise refuse("setup.no-days", "working_days")
            stored = get_settings(visit.session)["settings"]
            change_settings(visit.session, edits(visit, AllSettings, fields, typed, stored))
    except Refusal as refusal:
        faults = AllSettings.faults(typed, visit.session.here)
        return _page(visit, form_error(refusal, visit.words, fields, faults), typed)
    return redirect("/settings?saved=yes")


@router.post("/settings/logo")
@takes_files
def change_logo(visit: Administrator) -> Response:
    files = uploads(visit, "logo")
    try:
        if visit.typed("remove"):
            change_settings(visit.session, {"logo": None} if logo_of(visit.session.store) else {})
        elif files:
            change_settings(visit.session, {"logo": files[0][1]})
        else:
            return _page(visit, FormError(visit.words("upload.no-file"), "logo"))
    except Refusal as refusal:
        return _page(visit, form_error(refusal, visit.words))
    return redirect("/settings?saved=yes")


def _parts(words: Translator) -> dict[str, list[FieldView]]:
    settings = reference.fields(Settings, words, "settings")
    days: list[FieldView] = [{**f, "each": "date"} for f in settings if f["name"] in DAYS]
    return {
        "details": reference.fields(Details, words, "settings"),
        "calendar": days + [f for f in settings if f["name"] in CALENDAR and f["name"] not in DAYS],
        "figures": [f for f in settings if f["name"] not in CALENDAR],
    }


def _typed(visit: Visit, fields: list[FieldView]) -> dict[str, str]:
    typed = posted(visit, fields)
    if "one_person" in typed:
        typed["one_person"] = typed["one_person"] or "false"
    if "working_days" in typed:
        typed["working_days"] = "; ".join(day for day in WEEKDAYS if visit.typed(f"day-{day}"))
        typed |= {name: "; ".join(typed[name].strip().splitlines()) for name in DAYS}
    return typed


def _backup(visit: Visit) -> Values:
    """The folder is the record of the daily backups."""
    folder, names = visit.session.archive.daily_backups()
    latest = names[-1] if names else None
    fresh = latest is not None and visit.session.here.today - latest <= timedelta(days=1)
    return {
        "folder": str(folder),
        "latest": latest,
        "count": len(names),
        "fresh": fresh,
        "failure": visit.session.archive.daily_failure,
    }


def _page(
    visit: Visit,
    trouble: FormError | None = None,
    typed: dict[str, str] | None = None,
    saved: str = "",
) -> Response:
    parts, stored = _parts(visit.words), get_settings(visit.session)["settings"]
    fields = [field for part in parts.values() for field in part]
    logo = logo_of(visit.session.store)
    return page(
        visit,
        "settings.html",
        trouble,
        parts=parts,
        described={field["name"]: field for field in fields},
        sent=visit.typed("part"),
        saved=saved,
        weekdays=WEEKDAYS,
        cities=places(visit.language),
        logo=logo and b64encode(logo).decode("ascii"),
        backup=_backup(visit),
        **opened(visit, fields, stored, typed or {}, trouble),
    )
