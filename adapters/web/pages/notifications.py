"""The channels that timers are sent to, and how their messages fared."""

from datetime import datetime

from fastapi import APIRouter, Response

from ....projections.reader import Document
from ...refusal import Refusal
from ..errors import status_of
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
        visit.lab.add_channel(visit.typed("name"), url, language=language, audience=audience)
    except Refusal as refusal:
        return _page(visit, "add", refusal)
    return redirect(f"{PAGE}?done=added")


@router.post(f"{PAGE}/remove")
def remove(visit: Administrator) -> Response:
    try:
        visit.lab.remove_channel(visit.typed("channel"))
    except Refusal as refusal:
        return _page(visit, "channels", refusal)
    return redirect(PAGE)


@router.post(f"{PAGE}/test")
def trial(visit: Administrator) -> Response:
    try:
        outcome = visit.lab.test_channel(visit.typed("channel"))
    except Refusal as refusal:
        return _page(visit, "channels", refusal)
    return _page(visit, tried=outcome)


@router.post(f"{PAGE}/settings")
def settings(visit: Administrator) -> Response:
    try:
        visit.lab.change_notifying(address=visit.typed("address"), delay=visit.typed("delay"))
    except Refusal as refusal:
        return _page(visit, "settings", refusal)
    return redirect(f"{PAGE}?done=saved")


@router.post(f"{PAGE}/retry")
def retry(visit: Administrator) -> Response:
    visit.lab.retry_deliveries(wait=False)
    return redirect(f"{PAGE}?done=retried")


def _page(
    visit: Visit,
    form: str = "",
    refusal: Refusal | None = None,
    *,
    done: str = "",
    tried: Document | None = None,
) -> Response:
    deliveries = visit.lab.deliveries()["deliveries"]
    return render(
        visit,
        "notifications.html",
        status=status_of(refusal) if refusal else 200,
        **visit.lab.channels(),
        deliveries=deliveries[:SHOWN],
        stuck=[each for each in deliveries if each["cause"] and each["kind"] != "trial"],
        moment=datetime.fromisoformat,
        refused={form: refusal},
        done=done,
        tried=tried,
    )
