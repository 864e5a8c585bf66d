"""A journal's own name for its soil, and its dates of testing."""

import pytest

from support.places import RECORDS
from support.reports import pages

JOURNAL = (RECORDS / "journal-as-saved.csv").read_text(encoding="cp1251")


def read(bench, line, **fields):
    text = JOURNAL.replace("Разновидность грунта;Глина", line)
    (test,) = bench.imported(("journal.csv", text.encode("cp1251")), **fields)
    return test


@pytest.mark.parametrize(
    ("line", "period"),
    [
        ("Дата испытания;04.03.2026", "2026-03-04"),
        ("Дата испытания;02.03.2026;(начало);04.03.2026;(конец)", "2026-03-02 to 2026-03-04"),
        ("Дата испытания 02.03.2026 (начало) 04.03.2026 (конец)", "2026-03-02 to 2026-03-04"),
        ("Дата испытания: «4» марта 2026 г.;Дата выдачи;09.03.2026", "2026-03-04"),
        ("Дата испытания;весна, 34.13.2026", "not transcribed; see the paper journal"),
    ],
)
def test_the_date_of_testing_is_read_and_never_refused(bench, line, period):
    test = read(bench, f"Разновидность грунта;Глина\n{line}")

    assert pages(test).line("Date of testing") == period


def test_a_name_that_needs_its_class_given_is_kept_through_the_report_and_back(new_bench):
    here, there = new_bench(lang="ru"), new_bench()
    test = read(
        here, "Разновидность грунта;Суглинок бурый\nДата испытания;04.03.2026", soil="heavy-loam"
    )

    (copy,) = there.imported(("report.xlsx", here.lab.report(test.id, format="xlsx").data))

    for start in (test["start"], copy["start"]):
        assert (start["soil"], start["soil_name"]) == ("heavy-loam", "Суглинок бурый")
        assert start["tested_on"] == "2026-03-04"
