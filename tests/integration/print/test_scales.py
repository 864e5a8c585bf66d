"""Graphs are measured in the PDF itself, as with a ruler on the printed sheet."""

from decimal import Decimal

import pytest
from pytest import approx

from soillab.projections.report.model import Paragraph, Series
from support import printing
from support.printing import MM, one_test, pairs, per_centimetre, plot, words_of, written

BELL = "10 1.70, 12 1.76, 14 1.78, 16 1.74, 18 1.68"
SWELL = {"across": ("0.0025", "0.005"), "up": ("0.001", "0.002")}


def printed(graph, language="en"):
    file = written("pdf", one_test(graph), language=language)
    return printing.pages(file.data)[-1], printing.notices(file)


def from_first(page):
    """Each point's distance from the first: to the right, and up."""
    (x0, y0), *rest = printing.dots(page)
    return [distance for x, y in rest for distance in (x - x0, y0 - y)]


def test_a_per_cent_and_two_hundredths_of_density_are_each_a_centimetre():
    page, notices = printed(plot(BELL))

    assert from_first(page) == approx([20, 30, 40, 40, 60, 20, 80, -10], abs=0.02)
    assert (printing.size_mm(page), notices) == ((210, 297), [])


def test_the_points_stand_over_their_numbers_on_the_axes():
    page, _ = printed(plot(BELL))

    across, up = map(dict, printing.ticks(page))
    x, y = printing.dots(page)[2]

    assert x == approx(across[14], abs=0.1)
    assert -y == approx(up[1.78], abs=0.4)


def test_a_russian_graph_has_decimal_commas_and_states_its_scale():
    text = words_of(printed(plot(BELL), "ru")[0])

    assert "1,70 1,72 1,74" in text
    assert "по горизонтали 1 см — 1 %; по вертикали 1 см — 0,02 g/cm³" in text


def test_the_other_permitted_scale_comes_before_another_sheet():
    page, notices = printed(plot("0.05 0.08, 0.6 -0.01", **SWELL))

    assert from_first(page) == approx([110, -90], abs=0.02)
    assert printing.size_mm(page) == (210, 297)
    assert "horizontal axis has the other permitted scale (1 cm = 0.05 %)" in words_of(page)
    assert len(notices) == 1


@pytest.mark.parametrize(
    ("far", "distance", "size", "name"),
    [
        ("27 1.80", [220, 50], (297, 210), "landscape A4"),
        ("27 2.20", [220, 250], (297, 420), "upright A3"),
        ("39 1.80", [340, 50], (420, 297), "landscape A3"),
        ("39 2.50", [340, 400], (420, 594), "upright A2"),
        ("110 2.90", [1050, 600], (1189, 841), "landscape A0"),
    ],
)
def test_a_long_curve_keeps_its_scale_on_a_larger_sheet(far, distance, size, name):
    page, notices = printed(plot(f"5 1.70, {far}"))

    assert from_first(page) == approx(distance, abs=0.02)
    assert printing.size_mm(page) == size
    assert name in words_of(page) and name in notices[0]


@pytest.mark.parametrize("cells", range(17, 23))
def test_a_graph_that_only_just_fits_keeps_off_the_footer(cells):
    top = Decimal("1.70") + cells * Decimal("0.02")
    page, _ = printed(plot(f"5 1.70, 20 {top}"))

    assert from_first(page) == approx([150, cells * 10], abs=0.02)
    assert page.search_for("Scale:")[0].y1 < page.search_for("Seal")[0].y0 - 3 * MM
    assert printing.frame(page).x1 <= page.rect.width - 10 * MM


@pytest.mark.parametrize("slip", ["18 168", "1800 1.68", "18 1680000000"])
def test_a_slipped_decimal_point_is_said_on_the_page_and_in_a_notice(slip):
    page, notices = printed(plot(f"10 1.70, {slip}"))

    assert printing.size_mm(page) == (210, 297)
    assert "Not at the standard's scale" in words_of(page)
    assert "slipped decimal point" in notices[0]


def test_the_zero_air_voids_line_is_cut_at_the_frame_and_does_not_grow_it():
    line = Series("zero air voids", pairs("0 2.70, 18 1.76, 90 0.8"), "limit")
    page, _ = printed(plot(BELL, lines=[line]))

    frame = printing.frame(page)
    dashed = next(d["rect"] for d in page.get_drawings() if d["dashes"] not in (None, "[] 0"))

    assert frame == printing.frame(printed(plot(BELL))[0])
    assert dashed.height > 30 * MM and dashed in frame + (-0.1, -0.1, 0.1, 0.1)  # noqa: RUF005


def test_a_line_that_misses_the_frame_is_said_to():
    line = Series("zero air voids", pairs("10 2.4, 20 2.2"), "limit")

    assert "Zero air voids passes outside" in words_of(printed(plot(BELL, lines=[line]))[0])


@pytest.mark.parametrize("mark", ["14 1.78", "10 1.70", "18 1.68", "12 1.76"])
def test_the_results_label_is_in_the_frame_and_covers_no_point(mark):
    page, _ = printed(plot(BELL, mark=mark, lines=[Series("Curve", pairs(BELL), "curve")]))

    [label] = page.search_for("The result: 1.78 at 14.0 %")

    assert label in printing.frame(page)
    assert not any(label.contains((x * MM, y * MM)) for x, y in printing.dots(page))


def test_an_axis_with_no_set_scale_gets_a_round_one():
    page, _ = printed(plot("0 0, 71.5 0.083", across=(), up=()))

    across, up = map(per_centimetre, printing.ticks(page))

    assert across == approx([5] * len(across), rel=0.005)
    assert up == approx([0.01] * len(up), rel=0.005)


@pytest.mark.parametrize("point", ["0 0", "14 1.78", "0.1 -0.02"])
@pytest.mark.parametrize("scales", [{}, {"across": (), "up": ()}])
def test_a_single_point_is_drawn(point, scales):
    page, _ = printed(plot(point, **scales))

    [(x, y)] = printing.dots(page)

    assert (printing.frame(page) + (-1, -1, 1, 1)).contains((x * MM, y * MM))  # noqa: RUF005


def test_the_closing_line_never_has_a_page_to_itself():
    graphs = [plot(f"5 1.70, 15 {Decimal('2.00') + n * Decimal('0.02')}") for n in range(5)]
    lead, end = Paragraph("a\nb\nc\nd\ne\nf"), Paragraph("The end", "closing")

    pages = printing.pages(written("pdf", *(one_test(lead, g, end) for g in graphs)).data)

    assert ["Scale:" in text for text in map(words_of, pages) if "The end" in text] == [True] * 5
