"""Orders, and tests whose result is known by hand."""

from decimal import Decimal

from soillab import Laboratory
from support import standard

ORDER = "O-26-001"


def opened(bench, *samples, **terms):
    bench.lab.open_order({"customer": "Дорстрой", "site": "Обход", **terms})
    rows = [{"sample": each} if isinstance(each, str) else each for each in samples]
    return bench.lab.add_samples(ORDER, rows) if rows else bench.lab.order(ORDER)


def head_of(bench, **options):
    return Laboratory(bench.db, by="head", tz="Europe/Moscow", clock=bench.clock, **options)


def peaking(bench, density="1.70", **fields):
    """Its curve is symmetrical about 16 %, so that is its optimum and `density` its maximum."""
    falls = {12: "0.10", 14: "0.04", 16: "0", 18: "0.04", 20: "0.10"}
    points = [
        (moisture, (Decimal(density) - Decimal(fall)) * (100 + moisture) / 100)
        for moisture, fall in falls.items()
    ]
    return standard.finished(bench, points=points, **fields)


def approved(bench, *names):
    bench.lab.submit(*names)
    with head_of(bench) as head:
        return head.approve(*names)


def printed(bench, name=ORDER, **options):
    return bench.lab.report(name, format="csv", **options).data.decode("utf-8-sig")
