"""Made-up records, and the methods' arithmetic done again without the product or scipy."""

import json
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP
from decimal import Decimal as D
from itertools import pairwise


class Record:
    """Each step is taken `after` that many minutes from the one before. It begins on a Monday."""

    def __init__(self, method, **fields):
        self.at, self.lines = datetime.fromisoformat("2026-03-02T09:00:00+03:00"), []
        self.add("start", method=method, sample="1", after=0, **fields)

    def add(self, step, after=1, **fields):
        self.at += timedelta(minutes=after)
        self.lines.append({"step": step, "at": self.at.isoformat(), "by": "tech1", **fields})
        return self

    def imported(self, bench):
        text = "\n".join(json.dumps(line, default=str) for line in self.lines)
        return bench.imported(("record.jsonl", text.encode("utf-8")))[0]


def printed(value, places):
    return D(value).quantize(D(10) ** -places, ROUND_HALF_UP) + 0


def _hermite(points, slopes, x):
    n = max(i for i in range(len(points) - 1) if points[i][0] <= x)
    (x0, y0), (x1, y1) = points[n : n + 2]
    t = (x - x0) / (x1 - x0)
    bend = (x1 - x0) * t * (1 - t) * (slopes[n] * (1 - t) - slopes[n + 1] * t)
    return y0 + (y1 - y0) * t * t * (3 - 2 * t) + bend


def _chords(points):
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]


def akima(points):
    """The modified Akima curve, as a function."""
    m = _chords(points)
    for _ in range(2):
        m = [2 * m[0] - m[1], *m, 2 * m[-1] - m[-2]]
    slopes = []
    for a, b, c, d in zip(m, m[1:], m[2:], m[3:], strict=False):
        left, right = abs(d - c) + abs(d + c) / 2, abs(b - a) + abs(b + a) / 2
        slopes.append((left * b + right * c) / (left + right) if left + right else 0)
    return lambda x: _hermite(points, slopes, x)


def top(points):
    """The curve's highest density and its moisture, by trying every 0.002 %."""
    curve, (first, _), (last, _) = akima(points), points[0], points[-1]
    tried = [
        (curve(x), x) for n in range(int((last - first) * 500) + 1) for x in [first + D(n) / 500]
    ]
    most = max(tried)[0]
    level = [x for y, x in tried if most - y < D("1e-20")]
    return printed(most, 2), printed((level[0] + level[-1]) / 2, 1)


def first_zero(points):
    """Where Fritsch and Carlson's monotone cubic first falls to zero, by trying every 0.01 kPa."""
    m, h = _chords(points), [b[0] - a[0] for a, b in pairwise(points)]

    def end(h0, h1, m0, m1):
        slope = ((2 * h0 + h1) * m0 - h0 * m1) / (h0 + h1)
        if slope * m0 <= 0:
            return 0
        return 3 * m0 if m0 * m1 < 0 and abs(slope) > 3 * abs(m0) else slope

    inner = [
        3 * (p + q) / ((2 * q + p) / a + (q + 2 * p) / b) if a * b > 0 else 0
        for (a, b), (p, q) in zip(pairwise(m), pairwise(h), strict=True)
    ]
    slopes, x = [end(*h[:2], *m[:2]), *inner, end(h[-1], h[-2], m[-1], m[-2])], points[0][0]
    while _hermite(points, slopes, x) > 0:
        x += D("0.00001")
    return printed(x, 3)


def crossing(points):
    """Of the two least-squares lines that fit best."""

    def line(part):
        mx, my = (sum(column) / len(part) for column in zip(*part, strict=True))
        k = sum((x - mx) * (y - my) for x, y in part) / sum((x - mx) ** 2 for x, _ in part)
        return sum((y - my - k * (x - mx)) ** 2 for x, y in part), k, my - k * mx

    points = sorted(points)
    splits = [(line(points[:n]), line(points[n:])) for n in range(2, len(points) - 1)]
    (_, k1, b1), (_, k2, b2) = min(splits, key=lambda pair: pair[0][0] + pair[1][0])
    return printed((b1 - b2) / (k2 - k1), 3)
