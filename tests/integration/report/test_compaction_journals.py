import csv
from decimal import Decimal

import pytest

from support import proctor, standard
from support.places import RECORDS
from support.reports import correct, grid, pages


def test_appendix_b_has_twelve_columns_and_a_row_for_each_tin(bench):
    (test,) = bench.imported(RECORDS / "journal-as-saved.csv")
    report = pages(test)

    assert [cell.value for cell in report.tables("Journal")[0].head[-1]] == list(range(1, 13))
    # 3.21 / 26.81 = 11.97 %, and 1.798 / 1.119 = 1.61.
    assert report.rows("Journal")[:3] == [
        "1|2027|3825|1798|1.798|103|21.69|51.71|48.50|11.97|11.9|1.61",
        "104|20.19|54.06|50.45|11.93",
        "105|19.31|51.11|47.72|11.93",
    ]


def test_the_head_of_appendix_b_gives_the_coarse_particles(bench):
    (test,) = bench.imported(RECORDS / "standard-loam.jsonl")
    report = pages(test)

    assert report.line("mp (crushed soil passing the 20 mm sieve), g") == "10349"
    assert report.line("mk (mass of the coarse particles), g") == "828"
    # 828 × 1.029 / (10349 × 1.006) = 8.2 %
    assert report.line("K (share of coarse particles), %") == "8.2"
    assert report.line("wg (moisture of the sieved soil), %") == "2.9"
    assert report.line("Mass of a portion taken for the test, kg") == "2.500"
    assert report.line("Date of the test (start)") == "2026-03-02"
    assert report.rows("Air-dry soil")[0] == "101|19.87|51.19|50.30|2.92"


def test_the_graph_has_the_scales_of_appendix_v_the_peak_and_the_zero_air_voids_line(bench):
    (plot,) = pages(standard.finished(bench, particle_density="2.70")).plots
    curve, line, points = plot.series

    assert (plot.x.scales, plot.y.scales) == ((Decimal("0.1"),), (Decimal("0.002"),))
    assert plot.mark.at == (16, Decimal("1.72"))
    assert (curve.style, line.style, len(points.points)) == ("curve", "limit", 5)
    # 2.70 / (1 + 0.22 × 2.70)
    assert (line.points[-1][0], round(line.points[-1][1], 3)) == (22, Decimal("1.694"))


def test_a_discarded_tin_is_struck_through_with_its_reason(bench):
    test = standard.dry_tin(standard.weighed(bench), "7", 30)
    standard.dry_tin(test.do("discard", tin="7", reason="spilt"), "7", 12)
    report = pages(test)

    assert report.rows("Journal") == [
        "1|2000|3800.000|1800.000|1.800|~7~|~20~|~85~|~70~|~30.00~|12.0|1.61",
        "7|20|76|70|12.00",
    ]
    assert report.tables("Journal")[0].notes == ["Tin 7 is struck out: spilt"]


def test_a_discarded_point_is_struck_through_with_its_tins(bench):
    test = standard.dry_tin(standard.weighed(bench), "7", 12)
    report = pages(test.do("discard", point=1, reason="dropped"))

    assert all(cell.struck for cell in report.tables("Journal")[0].body[0])
    assert report.tables("Journal")[0].notes == ["Point 1 is struck out: dropped"]
    assert report.plots == []


def test_only_a_corrected_value_is_marked_and_its_old_value_is_told(bench):
    test = standard.dry_tin(standard.dry_tin(standard.weighed(bench), "7", 12), "8", 12)
    report = pages(correct(correct(test, "tin", 1, wet_g="76.5"), "weigh", mass_g=3810))

    assert report.rows("Journal") == [
        "1|2000|3810*|1810|1.810|7|20|76|70|12.00|12.5|1.61",
        "8|20|76.5*|70|13.00",
    ]
    assert (
        "Tin with wet soil, g: was 76, now 76.5. Reason: a slip." in report.under("Corrections")[0]
    )


def test_squeezing_adds_a_column(bench):
    points = ((6, "1.750"), (8, "1.800"), (10, "1.850"), (12, "1.900"), (14, "1.950"))
    report = pages(standard.finished(bench, "fine-sand", points, squeezed=True))

    assert [row.split("|")[12] for row in report.rows("Journal")] == ["no"] * 4 + ["yes"]
    assert report.plots[0].mark.at[0] == Decimal("12.5")


def test_table_a1_gives_residues_and_passes(bench):
    (test,) = bench.imported(RECORDS / "proctor-b-mix.jsonl")

    # 680, 1360 and 2310 g of 12000 g
    assert pages(test).rows("Grading")[1:] == [
        "Partial residue, %|0|6|11|19|64",
        "Cumulative residue, %|0|6|17|36|100",
        "Passing, %|100|94|83|64|—",
    ]


def test_a_grading_given_as_passes_has_no_45_mm_sieve(bench):
    assert pages(proctor.ready(bench, "C")).rows("Grading")[0] == "Partial residue, %|5|—|25|20|50"


def test_the_conclusion_has_the_five_items_of_section_11(bench):
    bench.lab.settings({"lab_name": "A made-up laboratory"})
    report = pages(proctor.points(proctor.ready(bench), proctor.SERIES).do("finish"))

    assert {
        "Standard: GOST R 70456-2022",
        "Date of testing: 2026-03-02",
        "Testing organisation: A made-up laboratory",
        "Maximum dry density, g/cm³: 1.94",
    } <= set(report.under("Conclusion"))
    assert abs(Decimal(report.line("Optimum moisture, %")) - 8) <= Decimal("0.2")
    assert report.plots[0].x.scales == ()


@pytest.mark.parametrize("again", [False, True])
def test_a_voided_point_stays_struck_through_even_if_its_portion_is_used_again(bench, again):
    test = proctor.filled(proctor.cured(proctor.ready(bench))).do("trim", excess_mm="11;12;13")
    if again:
        proctor.weighed(proctor.filled(test, portion=1, deviation="no soil left"), "1.90")
    report = pages(test)

    assert report.rows("Layers")[0].endswith("|~11; 12; 13~|~12.0~")
    assert [row[:3] for row in report.rows("Journal")] == ["~1~", "1|4"][: 1 + again]
    assert "above the rim" in report.tables("Journal")[0].notes[0]


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", ["standard-loam", "proctor-b-mix", "proctor-a-sand-squeezed"])
def test_a_journal_typed_out_with_its_own_captions_imports_again(new_bench, tmp_path, name, lang):
    bench = new_bench(lang=lang)
    (test,) = bench.imported(RECORDS / f"{name}.jsonl")
    section = next(each for each in pages(test).report.sections if each.kind == "journal")
    lines, table, *_ = section.blocks
    rows = [[line.caption, line.value] for line in lines.lines]
    with (typed := tmp_path / "typed.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=";").writerows([*rows, [], *grid(table)])

    (copy,) = bench.imported(typed)

    assert (copy["points"], copy["result"]) == (test["points"], test["result"])
    assert "rule.journal-disagrees" not in copy.codes
