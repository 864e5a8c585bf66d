"""The head's week: what ends when, which oedometers are taken, and which orders will be late."""

from collections.abc import Iterator, Sequence

from ...domain.core.calendar import Calendar
from ...domain.core.instrument import InstrumentKind, key_of
from ...domain.core.objections import Refusal
from ...workflows.engine.aggregate import SoilTest
from ...workflows.engine.registry import CALIBRATIONS
from ...workflows.orders.book import all_orders
from ...workflows.orders.contents import Contents
from ...workflows.orders.outlook import after, end_of_test
from ...workflows.search import OPEN, Search
from ...workflows.services.bench import settings_to_start
from ..models.orders import DeviceView, EndingView, ExpectedOrder, WeekView
from ..orders import views
from ..plain import plain
from ..refusals import worded
from ..session import Session
from ..status import heading
from .equipment import list_instruments
from .lists import readable


def get_week(session: Session) -> WeekView:
    store, now, zone = session.store, session.here.now, session.zone
    notices, damaged = [session.words("week.estimate")], list[Refusal]()
    with store.reading():
        calendar, names = (
            settings_to_start(session).calendar,
            store.worklist.find(Search(state=OPEN), zone),
        )
        running = [
            t for t in readable(session, names, notices) if t.method.name not in CALIBRATIONS
        ]
        orders, order_of = list[ExpectedOrder](), dict[str, str]()
        for order in (each for each in all_orders(store.events, damaged) if not each.answered):
            order_of |= dict.fromkeys(order.tests, order.name)
            try:
                orders.append(
                    {**views.heading(order), **views.outlook(Contents(store, order), now, calendar)}
                )
            except Refusal as refusal:
                damaged.append(refusal)
        oedometers = list(_oedometers(session, running, calendar))
    ends = sorted(
        ((end_of_test(test, now, calendar), test) for test in running), key=lambda each: each[0]
    )
    return {
        "tests": [
            EndingView(**heading(t), order=order_of.get(t.name), ends=plain(at, zone))
            for at, t in ends
        ],
        "oedometers": oedometers,
        "orders": sorted(
            orders, key=lambda each: (not each["late"], each["due"] or "9", each["id"])
        ),
        "notices": list(
            dict.fromkeys([*notices, *(worded(each, session.words).message for each in damaged)])
        ),
    }


def _oedometers(
    session: Session, running: Sequence[SoilTest], calendar: Calendar
) -> Iterator[DeviceView]:
    taken = set()
    for test in running:
        for device, waits in test.method.devices(test.workflow.state):
            until = plain(after(waits, session.here.now, calendar), session.zone)
            taken.add(key_of(device.id) if device else None)
            yield {"id": device.id if device else None, "test": test.name, "until": until}
    for card in list_instruments(session, InstrumentKind.OEDOMETER.value)["equipment"]:
        if not card["retired_on"] and key_of(card["id"]) not in taken:
            yield {"id": card["id"], "test": None, "until": None}
