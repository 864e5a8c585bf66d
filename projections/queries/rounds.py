"""What waits in the oven and at the dials, and what a round has just recorded."""

from collections.abc import Sequence
from datetime import datetime

from ...domain.core.message import say
from ...domain.core.steps import Station
from ...workflows.rounds import Stop
from ...workflows.services.context import When
from ...workflows.services.rounds import open_stops, record_round
from ..findings import finding
from ..models.laboratory import DialsView, OvenView, Round, StopView
from ..plain import plain
from ..session import Session
from ..status import prompt_view
from ..worklist import prompt_place

Values = Sequence[tuple[str, object]]


def list_stops(session: Session, station: Station) -> list[StopView]:
    """Those that are ready come first."""
    with session.store.reading():
        stops, now = open_stops(session, station), session.here.now
    views = [stop_view(session, stop, stop.ref(stops), now) for stop in stops]
    return sorted(views, key=lambda each: prompt_place(each["prompt"]))


def stop_view(session: Session, stop: Stop, ref: str, now: datetime) -> StopView:
    return {
        "test": stop.test.name,
        "label": stop.label,
        "due": plain(stop.prompt.not_before, session.zone),
        "ref": ref,
        "sample": stop.test.start.sample,
        "method": stop.test.method.name,
        "prompt": prompt_view(stop.test, stop.prompt, session.words, now),
    }


def oven_after(
    session: Session,
    values: Values = (),
    at: When = None,
    deviation: str | None = None,
    key: str | None = None,
) -> OvenView:
    done = _recorded(session, "oven", values, at, deviation, key)
    return {"drying": list_stops(session, "oven"), **done}


def dials_after(
    session: Session,
    values: Values = (),
    at: When = None,
    deviation: str | None = None,
    key: str | None = None,
) -> DialsView:
    done = _recorded(session, "dials", values, at, deviation, key)
    return {"reading": list_stops(session, "dials"), **done}


def _recorded(
    session: Session,
    station: Station,
    values: Values,
    at: When,
    deviation: str | None,
    key: str | None,
) -> Round:
    view: Round = {"recorded": [], "findings": [], "notices": []}
    if not values:
        return view
    stops, done = record_round(session, station, values, at=at, deviation=deviation, key=key)
    if not done:
        session.warn(say("round.repeated", key=key or ""))
    for each in done:
        name, method = each.test.name, each.test.method.name
        for place, version in each.versions.items():
            view["recorded"].append({"test": name, "label": stops[place].label, "version": version})
        for found in each.raised:
            view["findings"].append({**finding(found, session.words, method), "test": name})
    return view
