"""A made-up order of twelve samples and three methods, with a part of it issued."""

from collections.abc import Iterator
from datetime import timedelta

from ...projections.session import Session
from ...workflows.orders.book import order_named
from ...workflows.orders.contents import Contents
from ...workflows.orders.samples import rows_of
from ...workflows.services.densities import record_density
from ...workflows.services.order_review import approve_order, submit_order
from ...workflows.services.orders import open_order
from ...workflows.services.review import approve_test, submit_test
from .gost_22733_2002 import plain
from .gost_24143_80 import free_swell, shrinkage
from .script import Story

OPENED, ISSUED = timedelta(days=12), timedelta(hours=25)
"""How long ago."""
# The sample, its soil, how its curve is moved, and how many hours ago it was finished.
COMPACTED = (
    ("501", "light-loam", 0, 0, 120),
    ("501", "light-loam", 0, 10, 96),
    ("502", "light-loam", 1, 14, 98),
    ("503", "heavy-loam", -2, -38, 74),
    ("504", "heavy-loam", -3, -52, 72),
    ("505", "light-loam", 0, -14, 50),
    ("506", "light-loam", 0, 25, 4),
    ("507", "heavy-loam", -2, -47, 3),
)
SWOLLEN = (("509", "0.82", 100), ("510", "1.06", 52), ("511", "0.88", 5))
FIELD = (("1+20", "1.87"), ("2+40", "1.88"), ("3+60", "1.80"))


def opened(session: Session) -> str:
    words, soils = session.words, {sample: soil for sample, soil, *_ in COMPACTED}
    fill = {"methods": "standard-compaction", "particle_density": "2.70", "depth_m": "0.5"}
    clay = {"soil": "clay", "structure": "natural", "particle_density": "2.73", "depth_m": "2.5"}
    clay |= {"liquid_limit_pct": "56", "plastic_limit_pct": "26"}
    clay |= {"liquid": words("swell.demo-liquid"), "grading": words("swell.demo-grading")}
    rows = []
    for number in range(1, 13):
        sample, methods = str(500 + number), "free-swell;shrinkage" if number % 2 else "free-swell"
        own = (
            fill | {"soil": soils.get(sample, "light-loam")}
            if number < 9
            else clay | {"methods": methods}
        )
        rows.append({**own, "sample": sample, "location": words("demo.borehole", number=number)})
    due = session.here.today + OPENED + timedelta(days=5)
    terms = {"customer": words("demo.customer"), "site": words("demo.road"), "due": str(due)}
    return open_order(session, terms, rows_of(rows)).order.name


def stories(order: str) -> Iterator[Story]:
    told = [(plain(sample, soil, pct, g), hours) for sample, soil, pct, g, hours in COMPACTED]
    told += ((free_swell.finished(sample, swell_mm), hours) for sample, swell_mm, hours in SWOLLEN)
    for story, hours in (*told, (shrinkage.finished("509"), 2)):
        story.within(order)
        if timedelta(hours=hours) < ISSUED:
            story.do("submit")
        story.wait(hours=hours)
        yield story


def issue_a_part(technician: Session, reviewer: Session, order: str) -> None:
    first, *_ = Contents(technician.store, order_named(technician.store.events, order)).finished
    submit_test(technician, first)
    approve_test(reviewer, first, None)
    for picket, density in FIELD:
        place = technician.words("demo.picket", picket=picket)
        record_density(
            technician,
            first,
            {"location": place, "dry_density": density, "required": "0.98", "measured_on": "today"},
        )
    submit_order(technician, order)
    approve_order(reviewer, order, None)
