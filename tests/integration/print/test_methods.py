"""Whole made-up tests of each method, from the record to the ruler on the page."""

import pytest
from pytest import approx

from soillab import Laboratory, Refusal
from support import printing
from support.places import RECORDS
from support.printing import MM, per_centimetre, words_of

# What 10 mm are worth, across and up. The other two graphs have no scale in their standards.
STANDARDS_SCALES = {
    "standard-loam": (1, 0.02),  # GOST 22733, Appendix В
    "swell-under-load-extrapolated": (0.025, 0.01),  # GOST 24143, Appendix 6
    "shrinkage": (0.05, 2),  # GOST 24143, Appendix 7
}
FIGURES = {
    "standard-loam": ("moisture_pct", "dry_density"),
    "proctor-b-mix": ("moisture_pct", "dry_density"),
    "swell-under-load-extrapolated": ("pressure_mpa", "swell"),
    "shrinkage": ("moisture", "volume_cm3"),
    "free-swell": None,
}


def stated_scale(page):
    stated = words_of(page).partition("Scale:")[2].split("1 cm = ")[1:3]
    return tuple(float(each.split()[0].rstrip(";")) for each in stated)


@pytest.mark.parametrize("record", FIGURES)
def test_a_methods_graph_measures_as_its_standard_and_its_caption_say(bench, record):
    [test] = bench.imported(RECORDS / f"{record}.jsonl")
    pages = printing.pages(bench.lab.report(test.id, format="pdf").data)
    page = next(page for page in pages if "Scale:" in words_of(page))

    scale = stated_scale(page)

    assert scale == STANDARDS_SCALES.get(record, scale)
    for axis, worth in zip(printing.ticks(page), scale, strict=True):
        assert per_centimetre(axis) == approx([worth] * (len(axis) - 1), rel=0.002)
    if FIGURES[record]:
        points = sorted([float(p[name]) for name in FIGURES[record]] for p in test["points"])
        (x0, y0), (x1, y1) = points[0], points[-1]
        frame = printing.frame(page)
        first, *_, last = (d for d in printing.dots(page) if d[1] * MM <= frame.y1 + 1)
        assert last[0] - first[0] == approx(10 * (x1 - x0) / scale[0], abs=0.05)
        assert first[1] - last[1] == approx(10 * (y1 - y0) / scale[1], abs=0.05)


def test_an_issued_report_is_the_same_file_when_printed_a_year_later(bench):
    [test] = bench.imported(RECORDS / "free-swell.jsonl")
    bench.lab.submit(test.id)
    with Laboratory(bench.db, by="head", clock=bench.clock) as head:
        head.approve(test.id)

    def files():
        return [bench.lab.report(test.id, format=each).data for each in ("pdf", "html", "svg")]

    issued = files()
    test.wait(days=365)

    assert files() == issued


def test_a_test_just_begun_prints_as_a_draft_but_has_no_graph_to_give(bench):
    test = bench.start("standard-compaction", soil="clay", site="Pit 中")

    file = bench.lab.report(test.id, format="pdf", audit=True)

    assert all("DRAFT" in words_of(page) for page in printing.pages(file.data))
    assert any("U+4E2D" in notice for notice in file.notices)
    with pytest.raises(Refusal, match="no graph yet"):
        bench.lab.report(test.id, format="svg")
