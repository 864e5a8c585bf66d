"""One reading, and the survey of a port."""

from typing import cast

from ...domain.core.objections import refuse
from ...domain.core.reading import Reading
from ...domain.readings.connection import Connection
from ...workflows.services.context import Fields
from ...workflows.services.readings import read_instrument
from ..models.instruments import ReadingView, SurveyView
from ..plain import plain
from ..session import Session


def reading_view(session: Session, reading: Reading) -> ReadingView:
    return cast(ReadingView, plain(dict(reading), session.zone))


def get_reading(session: Session, id: str) -> ReadingView:
    return reading_view(session, read_instrument(session, id))


def survey(session: Session, fields: Fields, *, trial: bool = False) -> SurveyView:
    """The ports, and what is on the one named. A trial takes a reading by the given protocol."""
    if not session.administers:
        raise refuse("connection.administrator-only", "port")
    given, wires = Connection.read(fields, session.here), session.instruments
    lines, suggested, heard = list[str](), None, None
    if given.port and trial:
        given.insist_whole()
        heard, suggested = wires.ask(given.port, given), given
        lines = [heard.raw]
    elif given.port:
        found = wires.survey(given)
        lines, suggested, heard = list(found.lines), found.suggested, found.heard
    return {
        "ports": [{"port": port, "description": about} for port, about in wires.ports()],
        "port": given.port,
        "lines": lines,
        "protocol": suggested.protocol if suggested else None,
        "line": suggested.settings if suggested else None,
        "value": plain(heard and heard.display.value, session.zone),
        "unit": heard.display.unit if heard else None,
    }
