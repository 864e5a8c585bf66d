from decimal import Decimal

import pytest

from support.inside import composed
from support.places import RECORDS
from support.reports import Pages, correct, pages

RING = {"ring_g": 100, "mass_g": 385, "diameter_mm": "87.5", "height_mm": 25}


def recorded(bench, name):
    return bench.imported(RECORDS / f"{name}.jsonl")[0]


def test_appendix_3_gives_each_reading_and_the_properties_before_and_after(bench):
    report = pages(recorded(bench, "free-swell"))

    # 3.17 − 3.09 − 0.06 = 0.02 mm of 10 mm, five minutes after soaking
    assert report.rows("Readings")[2] == "2026-03-02|09:40:00|0.08|3.17|0.06|0.020|0.002|"
    assert len(report.rows("Properties")) == 18
    # 47.17 / 25.07 and 51.70 / 27.10
    assert "Density, g/cm³|1.88|1.91|" in report.rows("Properties")
    assert report.plots[0].series[0].points[0] == (0, 0)
    assert report.plots[0].mark.at[1] == Decimal("0.080")


def test_appendix_4_works_each_reading_from_two_dials(bench):
    test = bench.start("swell-under-load", structure="natural")
    test.do("specimen", dial_mm="2.00;3.00", **RING)
    test.do("load", pressure_mpa="0.0025", correction_mm="-0.01", weight_kg="1.5")
    test.wait(minutes=5).do("reading", dial_mm="1.90;2.92")
    report = pages(correct(test, "reading", dial_mm="1.90;2.94"))

    # 2.42 − 2.50 + 0.01 = −0.07 mm of 25 mm
    assert report.rows("Readings")[2].endswith("|1.5|0.0025|1.90*|2.94*|2.420|-0.070|-0.01|-0.003|")
    assert "*" not in "".join(report.rows("Readings")[:2])


def test_a_discarded_specimen_is_struck_through_and_has_no_properties(bench):
    test = bench.start("swell-under-load", structure="natural").do("specimen", dial_mm=2, **RING)
    report = pages(test.do("discard", specimen=1, reason="crumbled"))

    assert all(cell.struck for cell in report.tables("Readings")[0].body[0])
    assert "Specimen 1 is struck out: crumbled" in report.text
    assert report.tables("Properties") == []


def test_the_graph_of_appendix_6_has_its_scales_and_extends_the_curve(bench):
    report = pages(recorded(bench, "swell-under-load-extrapolated"))
    plot, in_time = report.plots

    assert plot.x.scales == (Decimal("0.0025"), Decimal("0.005"))
    assert plot.y.scales == (Decimal("0.001"), Decimal("0.002"))
    assert plot.mark.at == (pytest.approx(Decimal("0.139"), abs=Decimal("0.005")), 0)
    assert (plot.series[1].style, plot.series[1].points[-1]) == ("construction", plot.mark.at)
    assert report.rows("Working")[0].startswith("1|0.0025|2.260|0.090|")
    assert report.rows("Working")[0].endswith(f"|{plot.mark.at[0]}")
    assert len(in_time.series) == 4


def test_appendix_5_gives_sizes_in_centimetres(bench):
    report = pages(recorded(bench, "shrinkage"))

    # 148.81 / 109.86 − 1; π × 7.06² × 2.02 / 4; 0.02 / 2.04; 0.08 / 7.14; 2.60 / 81.68
    assert report.rows("Measurements")[1] == (
        "2026-03-02|18:00:00|148.81|0.355|2.020|7.055|7.060|7.065|7.060|79.08"
        "|0.010|0.011|0.032|desiccator"
    )


def test_the_graph_of_appendix_7_has_its_scales_and_both_lines_reach_the_limit(bench):
    (plot,) = pages(recorded(bench, "shrinkage")).plots
    wet, dry, _ = plot.series

    assert (plot.x.scales, plot.y.scales) == ((Decimal("0.005"),), (Decimal("0.2"),))
    assert wet.points[0][0] == dry.points[-1][0] == plot.mark.at[0]


def test_a_corrected_size_is_marked_in_the_properties_and_in_the_journal(bench):
    report = pages(correct(recorded(bench, "shrinkage"), "specimen", height_mm="20.45"))

    assert [row for row in report.rows("Properties") if "*" in row] == [
        "Height of the specimen, cm|2.045*|1.825|"
    ]
    assert "|2.045*|" in report.rows("Measurements")[0]


def test_a_calibration_gets_a_record_of_its_steps(bench):
    bench.lab.add_equipment("PNG-1", "swell-device")
    name = bench.lab.calibrate("PNG-1")["id"]
    for wet in ("1.05", "1.06", "1.07"):
        bench.lab.do(name, "filters", {"dial_mm": "1.00"})
        bench.lab.do(name, "reading", {"dial_mm": wet})
    bench.lab.do(name, "finish")
    report = Pages(composed(bench.lab, [name]).tests[0])

    assert report.report.title == f"Calibration record No. {name} (draft)"
    assert (report.line("Device"), report.line("Correction m, mm")) == ("PNG-1", "0.060")
    assert len(report.rows("Journal")) == 7
