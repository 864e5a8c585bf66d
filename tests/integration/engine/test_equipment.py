import json

import pytest

from soillab import Refusal
from support import standard
from support.clock import moment


def code(call, *arguments, **options):
    with pytest.raises(Refusal) as caught:
        call(*arguments, **options)
    return caught.value.code


def last_fields(test):
    return test.lab.history(test.id)["events"][-1]["fields"]


def test_naming_a_mould_or_a_tin_fills_in_its_values(bench):
    bench.lab.add_equipment("М-1", "форма", {"mass_g": "2 100", "volume_cm3": "999,5"})
    bench.lab.add_equipment("17", "tin", {"mass_g": "21,30"})
    test = standard.sieved(bench)

    assert last_fields(test.do("mould", equipment="m-1"))["volume_cm3"] == "999.5"
    assert last_fields(test.do("tin", tin="17", wet_g=70))["empty_g"] == "21.30"
    assert test.refused("tin", tin="18", wet_g=70).field == "empty_g"
    assert test.refused("mould", equipment="M-2").code == "equipment.unknown"


@pytest.mark.parametrize(("typed", "codes"), [("2010", []), ("2010.1", ["equipment.differs"])])
def test_a_typed_value_outranks_the_register_and_is_queried_if_far_from_it(bench, typed, codes):
    bench.lab.add_equipment("M-1", "mould", {"mass_g": 2000, "volume_cm3": 1000})

    test = standard.sieved(bench).do("mould", equipment="M-1", mass_g=typed)

    assert (last_fields(test)["mass_g"], test.codes) == (typed, codes)


def test_two_moulds_in_one_step_are_refused(bench):
    for name in "AB":
        bench.lab.add_equipment(name, "mould", {"mass_g": 2000, "volume_cm3": 1000})

    assert standard.sieved(bench).refused("mould", equipment="A;B").code == "equipment.two-alike"


def test_a_verification_holds_through_its_last_day_and_no_longer(bench):
    bench.lab.add_equipment("B-1", "balance", {"verified_until": "02.03.2026"})
    test = standard.received(bench).do("dry", at="Mon 23:59", equipment="B-1")
    sieving = {"total_g": 10000, "on_10_g": 600, "equipment": "B-1"}

    refusal = test.refused("sieve", at="Tue 00:00", **sieving)

    assert standard.breach(refusal) == ("5.9", "rule.verification-lapsed")
    assert test.do("sieve", deviation="sent for", **sieving).findings[0]["deviation"] == "sent for"


def test_a_renewal_does_not_cover_the_lapse_before_it(bench):
    bench.lab.add_equipment("B-1", "balance", {"verified_until": "02.03.2026"})
    test = standard.received(bench)
    bench.clock.set("Thu 09:00")
    bench.lab.change_equipment("B-1", {"verified_until": "04.03.2027"})

    late = code(bench.lab.do, test.id, "dry", {"equipment": "B-1"}, at="04.03.2026 12:00")

    assert late == "rule.verification-lapsed"
    assert test.do("dry", equipment="B-1").findings == []


def test_a_retired_instrument_needs_a_deviation_until_that_entry_is_withdrawn(bench):
    bench.lab.add_equipment("O-1", "oven")
    card = bench.lab.change_equipment("O-1", {"retired_on": "сегодня"}, reason="broken")
    test = standard.received(bench)
    assert test.refused("dry", equipment="O-1").code == "rule.retired"

    bench.lab.withdraw_equipment_entry("O-1", card["history"][-1]["version"], reason="wrong oven")

    assert test.do("dry", equipment="O-1").findings == []


def test_a_change_to_the_register_changes_no_past_test_unless_it_is_corrected(bench):
    bench.lab.add_equipment("M-1", "mould", {"mass_g": 2000, "volume_cm3": 1000})
    test = standard.ready(bench).do("mould", equipment="M-1")
    version = test.version
    standard.compact(test.do("wet", target_pct=12), "1.800")

    bench.lab.change_equipment("M-1", {"mass_g": 2010})
    assert test["points"][0]["wet_density"] == "1.800"

    bench.lab.correct(test.id, version, {"equipment": "M-1"}, reason="reweighed")
    assert test["points"][0]["wet_density"] == "1.790"


def test_an_export_carries_its_instruments_and_is_held_against_the_other_register(
    bench, new_bench, tmp_path
):
    bench.lab.add_equipment("M-1", "mould", {"mass_g": 2010, "volume_cm3": 1000})
    test = standard.ready(bench).do("mould", equipment="M-1").do("wet", target_pct=12)
    standard.dry_tin(standard.compact(test, "1.800"), "17", 12)
    record = tmp_path / "record.jsonl"
    record.write_text("\n".join(map(json.dumps, bench.lab.export(test.id))), encoding="utf-8")
    other = new_bench()
    other.lab.add_equipment("M-1", "mould", {"mass_g": 3000, "volume_cm3": 990})
    other.lab.add_equipment("17", "tin", {"mass_g": 30})

    (copy,) = other.imported(record)

    assert copy["points"][0]["wet_density"] == "1.790"
    assert copy.codes == ["file.instrument-differs"] * 2


@pytest.mark.parametrize(
    ("until", "lapsed"), [("03.04.2026", []), ("02.04.2026", [False]), ("01.03.2026", [True])]
)
def test_the_worklist_warns_a_month_before_a_date_lapses(bench, until, lapsed):
    bench.lab.add_equipment("B-1", "balance", {"verified_until": until})

    worklist = bench.lab.next()

    assert [warning["lapsed"] for warning in worklist["equipment"]] == lapsed
    assert len(worklist["notices"]) == len(lapsed)


def test_a_faulty_instrument_and_a_period_give_the_tests_affected(bench):
    bench.lab.add_equipment("B-1", "balance")
    monday = standard.received(bench).do("dry", equipment="B-1")
    throughout = standard.received(bench, equipment="B-1")
    standard.received(bench).do("dry", at="Wed 10:00")
    wednesday = standard.received(bench).do("dry", equipment="B-1")
    throughout.do("dry", at="Fri 10:00")

    def affected(**period):
        return [test["id"] for test in bench.lab.affected("b-1", **period)["tests"]]

    assert affected() == [monday.id, throughout.id, wednesday.id]
    assert affected(since="03.03.2026", until="04.03.2026") == [throughout.id, wednesday.id]
    bench.lab.rebuild()
    assert affected(since="04.03.2026 10:01") == [throughout.id]


@pytest.mark.parametrize(
    ("id", "kind", "fields", "refusal"),
    [
        ("b-1", "balance", {}, "equipment.exists"),
        ("A/1", "oven", {}, "equipment.bad-id"),
        ("X", "spoon", {}, "input.not-a-choice"),
        ("X", "oven", {"mass_g": 5}, "input.unknown-field"),
        ("X", "tin", {"mass_g": 0}, "value.not-positive"),
        ("X", "oven", {"verified_on": "01.03.2026"}, "input.missing"),
        (
            "X",
            "oven",
            {"verified_on": "3.3.26", "verified_until": "3.3.27"},
            "equipment.future-day",
        ),
        (
            "X",
            "oedometer",
            {"pressures_mpa": "0,1;0,2", "corrections_mm": "0"},
            "equipment.bad-table",
        ),
    ],
)
def test_a_bad_entry_adds_nothing_to_the_register(bench, id, kind, fields, refusal):
    bench.lab.add_equipment("B-1", "balance")

    assert code(bench.lab.add_equipment, id, kind, fields) == refusal
    assert [each["id"] for each in bench.lab.equipment()["equipment"]] == ["B-1"]


def test_a_certificate_can_be_entered_ahead_of_its_use(bench):
    fields = {"verified_on": "1.3.2026", "verified_until": "28.2.2027", "certificate": "С-12"}

    card = bench.lab.add_equipment("B-1", "balance", fields)

    assert card["verifications"] == [
        {"on": "2026-03-01", "until": "2027-02-28", "certificate": "С-12"}
    ]
    assert moment(card["history"][0]["recorded_at"]) == moment("Mon 09:00")
