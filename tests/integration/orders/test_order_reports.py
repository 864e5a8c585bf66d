"""One report for an order: in parts, frozen, marked and amended."""

import io

import pytest
from openpyxl import load_workbook

from soillab import Laboratory
from support import standard
from support.orders import ORDER, approved, head_of, opened, peaking, printed
from support.printing import pages
from support.records import imported
from support.storage import refusal_of, replaced_in_state, sql


@pytest.fixture
def head(bench):
    with head_of(bench) as lab:
        yield lab


@pytest.fixture
def first(bench):
    """Of two samples, the first is tested."""
    opened(bench, "A", "B")
    return peaking(bench, order=ORDER, sample="A")


def test_a_part_is_issued_first_and_the_whole_takes_its_place(bench, first):
    part = approved(bench, ORDER)
    before = printed(bench)

    assert (part["answered"], part["review"]["reports"][0]["cited"]) == (
        False,
        {first.id: "26-0001/1"},
    )
    assert "Tests in it: 1 of 2." in before and "A,—,—,clay,1.70,16.0,26-0001/1" in before
    assert refusal_of(bench.lab.submit, ORDER).code == "order.nothing-new"
    peaking(bench, "1.75", order=ORDER, sample="B")
    assert printed(bench) == before

    assert approved(bench, ORDER)["answered"]
    assert "B,—,—,clay,1.75,16.0,26-0002/1" in printed(bench) and "a part" not in printed(bench)
    assert "holds all of report No. O-26-001/1" in printed(bench)
    assert "SUPERSEDED" in printed(bench, number=1) and "1.75" not in printed(bench, number=1)
    assert bench.lab.verify()["ok"] and bench.lab.orders(open=True)["orders"] == []


def test_an_issued_report_is_the_same_whatever_changes_later(bench, first):
    approved(bench, ORDER)
    before = bench.lab.report(ORDER).data

    bench.clock.advance(days=400)
    bench.lab.settings({"lab_name": "Другая", "zone": "Pacific/Honolulu"})
    bench.lab.change_order(ORDER, {"customer": "Другой"})
    bench.lab.change_sample(ORDER, "A", {"sample": "Z", "location": "шурф"})

    with Laboratory(bench.db, by="x", lang="en") as later:
        assert later.report(ORDER).data == before


def test_amending_a_test_marks_the_orders_report_until_that_is_amended_too(bench, head, first):
    approved(bench, ORDER)

    notices = head.amend(first.id, reason="глубина")["notices"]

    assert "O-26-001/1" in notices[-1] and "26-0001/1, which is being amended" in printed(bench)
    bench.lab.correct(first.id, 1, {"depth_m": 3}, reason="глубина")
    approved(bench, first.id)
    assert (
        "report 26-0001/2 has replaced"
        in bench.lab.order(ORDER)["review"]["reports"][0]["marks"][0]
    )
    assert "26-0001/2" not in printed(bench, annexes=True).partition("## 26-0001")[2].split("\n")[1]
    assert refusal_of(bench.lab.submit, ORDER).code == "order.needs-amendment"
    head.amend(ORDER, reason="уточнена глубина")
    assert approved(bench, ORDER)["review"]["reports"][-1]["marks"] == []
    assert "A,—,3,clay,1.70,16.0,26-0001/2" in printed(bench) and "уточнена глубина" in printed(
        bench
    )


def test_a_test_with_a_deviation_must_be_opened_and_the_order_repeats_it(bench, head, first):
    hot = standard.received(bench, order=ORDER, sample="B").do(
        "dry", temperature_c=70, deviation="термостат"
    )
    hot.do("sieve", total_g=10000, on_10_g=0, on_5_g=0).do("moisture", moisture_pct=2).do(
        "mould", mass_g=2000, volume_cm3=1000
    )
    standard.add_points(hot, standard.CLAY).do("finish")
    bench.lab.submit(ORDER)

    for names in ([ORDER], [first.id, hot.id]):
        refusal = refusal_of(head.approve, *names)
        assert (refusal.code, hot.id in refusal.message) == ("review.to-open", True)
    assert first["review"]["status"] == "submitted"

    head.approve(hot.id)
    head.approve(ORDER)
    assert "26-0002/1 [1]" in printed(bench) and "Reason: термостат" in printed(bench)


def test_an_order_is_not_approved_by_a_performer_or_after_a_test_was_returned(bench, head, first):
    assert refusal_of(head.approve, ORDER).code == "order.not-submitted"
    version = bench.lab.submit(ORDER)["version"]

    assert refusal_of(bench.lab.approve, ORDER).code == "order.own-work"
    assert refusal_of(head.approve, ORDER, expect_version=version - 1).kind == "conflict"
    head.return_(first.id, reason="нет места отбора")
    assert refusal_of(head.approve, ORDER).code == "order.tests-moved"
    assert approved(bench, ORDER)["status"] == "approved"


def test_several_tests_are_submitted_all_or_none(bench, first):
    running = standard.started(bench)

    assert refusal_of(bench.lab.submit, first.id, running.id).code == "review.not-finished"
    assert first["review"]["status"] == "draft"


def test_all_five_methods_are_in_the_table_the_workbook_and_the_ags_file(bench, head):
    names = ("standard-loam", "proctor-b-mix", "free-swell", "swell-under-load", "shrinkage")
    tests = [imported(bench, name) for name in names]
    opened(bench, customer="=1+1")
    bench.lab.attach(ORDER, *(test.id for test in tests))
    approved(bench, ORDER)

    sheet = load_workbook(io.BytesIO(bench.lab.report(ORDER, format="xlsx").data)).active
    cells = [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]
    ags = bench.lab.report(ORDER, format="ags").data.decode("ascii")

    assert {f"{test.id}/1" for test in tests} <= {
        str(cell.value).partition(" ")[0] for cell in cells
    }
    assert {1.9, 13.5} <= {cell.value for cell in cells} and "f" not in {
        cell.data_type for cell in cells
    }
    assert f'"DATA","{ORDER}","Obkhod"' in ags and '"Final"' in ags
    assert [test.id for test in tests if test.id not in ags] == []
    assert (
        len(pages(bench.lab.report(ORDER).data))
        <= 2
        < len(pages(bench.lab.report(ORDER, annexes=True).data))
    )


def test_numbers_of_orders_and_their_reports_stay_unique_through_a_restore(bench, first, tmp_path):
    bench.lab.backup(tmp_path / "backup.db")
    approved(bench, ORDER)
    bench.lab.open_order({"customer": "B"})

    Laboratory.restore(
        tmp_path / "backup.db", db=bench.db, overwrite=True, by="head", clock=bench.clock
    )

    assert approved(bench, ORDER)["review"]["reports"][0]["number"] == "O-26-001/2"
    assert bench.lab.open_order({"customer": "C"})["id"] == "O-26-003"


def test_a_damaged_order_is_named_and_hides_no_other(bench, first):
    bench.lab.open_order({"customer": "Целый"})
    changed = replaced_in_state(bench.db, "Обход", "Мост")
    sql(bench.db, f"UPDATE events SET state = {changed} WHERE stream = '{ORDER}'")

    assert {problem["test"] for problem in bench.lab.verify()["problems"]} == {ORDER}
    listed = bench.lab.orders()
    assert [each["id"] for each in listed["orders"]] == ["O-26-002"] and ORDER in listed["notices"][
        0
    ]
    assert ORDER in " ".join(bench.lab.review(first.id)["notices"])
    assert approved(bench, first.id)["review"]["status"] == "approved"
