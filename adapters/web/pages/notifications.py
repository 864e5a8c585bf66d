"""The channels that timers are sent to, and how their messages fared."""

from datetime import datetime

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....projections.models.laboratory import TrialView
from ....projections.queries.notifications import list_channels, list_deliveries, try_channel
from ....projections.refusals import worded
from ....workflows.services.notifications import (
    add_channel,
    change_notifying,
    remove_channel,
    retry_deliveries,
)
from ..denial import status_of
from ..rendering import redirect, render
from ..visit import Administrator, Visit

router = APIRouter()
PAGE = "/notifications"
SHOWN = 50


@router.get(PAGE)
def notifications(visit: Administrator, done: str = "") -> Response:
    return _page(visit, done=done)


@router.post(f"{PAGE}/add")
def add(visit: Administrator) -> Response:
    # The frame never writes a field named `password` into a page, as when a sign-in has expired.
    url, language, audience = map(visit.typed, ("password", "language", "audience"))
    try:
        add_channel(visit.session, visit.typed("name"), url, language or visit.language, audience)
    except Refusal as refusal:
        return _page(visit, "add", refusal)
    return redirect(f"{PAGE}?done=added")


@router.post(f"{PAGE}/remove")
def remove(visit: Administrator) -> Response:
    try:
        remove_channel(visit.session, visit.typed("channel"))
    except Refusal as refusal:
        return _page(visit, "channels", refusal)
    return redirect(PAGE)


@router.post(f"{PAGE}/test")
def trial(visit: Administrator) -> Response:
    try:
        outcome = try_channel(visit.session, visit.typed("channel"))
    except Refusal as refusal:
        return _page(visit, "channels", refusal)
    return _page(visit, tried=outcome)


@router.post(f"{PAGE}/settings")
def settings(visit: Administrator) -> Response:
    try:
        change_notifying(visit.session, visit.typed("address"), visit.typed("delay"))
    except Refusal as refusal:
        return _page(visit, "settings", refusal)
    return redirect(f"{PAGE}?done=saved")


@router.post(f"{PAGE}/retry")
def retry(visit: Administrator) -> Response:
    retry_deliveries(visit.session, None)
    return redirect(f"{PAGE}?done=retried")


def _page(
    visit: Visit,
    form: str = "",
    refusal: Refusal | None = None,
    *,
    done: str = "",
    tried: TrialView | None = None,
) -> Response:
    deliveries = list_deliveries(visit.session)["deliveries"]
    return render(
        visit,
        "notifications.html",
        status=status_of(refusal) if refusal else 200,
        **list_channels(visit.session),
        deliveries=deliveries[:SHOWN],
        stuck=[each for each in deliveries if each["cause"] and each["kind"] != "trial"],
        moment=datetime.fromisoformat,
        refused={form: refusal and worded(refusal, visit.words)},
        done=done,
        tried=tried,
    )
