"""What the pages with a form of steps share."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any
from urllib.parse import urlencode

from fastapi import Response

from ....domain.core.objections import Refusal
from ....domain.core.times import read_moment
from ....domain.equipment.card import CONNECTABLE
from ..rendering import render
from ..visit import Visit
from .bench_form import STEP, Form, Reply, cells
from .bench_replies import name_of
from .bench_sheet import Sheet
from .showing import Show


def render_bench(
    visit: Visit,
    template: str,
    sheets: Mapping[str, Sheet],
    reply: Reply | None = None,
    **context: Any,
) -> Response:
    show, status = Show(visit.words, visit.session.here.now), reply.status if reply else 200
    shared = {"show": show, "sheets": sheets, "cells": cells, "name_of": partial(name_of, show)}
    context["connected"] = connected_instruments(visit)
    return render(visit, template, status=status, reply=reply, **shared, **context)


def connected_instruments(visit: Visit) -> list[dict[str, str]]:
    with suppress(Refusal):  # Today names a damaged register, and typing goes on.
        cards, today = visit.session.register().cards, visit.session.here.today
        return [
            {"ref": card.ref, "id": card.id, "unit": unit}
            for card in cards
            if card.kind in CONNECTABLE
            and (unit := card.unit)
            and (card.instrument(None).retired_on or date.max) > today
        ]
    return []


def kept_time(visit: Visit, form: Form, repeated: bool) -> str:
    """The query of the page after a stored form. A time that was typed stays for the next."""
    query = {"recorded": form.key} | ({"repeated": "1"} if repeated else {})
    if form.action == STEP and (typed := visit.typed("at").strip()):
        with suppress(Refusal):
            query["at"] = visit.words.value(read_moment(typed, visit.session.here))
    return urlencode(query)


def findings_upon(sheet: Sheet, versions: Sequence[int]) -> list[str]:
    found = sheet.summary["findings"]
    return [e["message"] for e in found if {e["version"], *e["suspects"]} & set(versions)]
