import pytest

from support.places import RECORDS


@pytest.fixture
def finished(soillab):
    """A clay whose maximum is 1.74."""
    soillab("import", RECORDS / "standard-clay.jsonl", at="Mon+4 09:00")
    return soillab


def test_run_offers_the_register_and_takes_a_moulds_values_from_it(prepared):
    prepared.all(
        "equipment add Ф-1 форма mass_g=2100 volume_cm3=998",
        "undo 26-0001 --reason r",
        "do 26-0001 wet target_pct=12",
    )

    outcome = prepared("run 26-0001", typing=["ф-1", "", "", "quit"])

    assert "In the register: Ф-1." in outcome.text
    assert prepared.events()[-1]["fields"]["volume_cm3"] == "998"


def test_the_register_is_kept_from_the_terminal_in_russian(soillab):
    soillab.all("equipment add В-1 весы name=1.5 verified_until=20.03.2026")
    soillab.all("equipment set b-1 verified_until=20.03.2062 --reason опечатка")
    soillab.all("start standard-compaction sample=1 soil=clay equipment=В-1")

    card = soillab("equipment withdraw В-1 3 --reason год --lang ru")

    assert "Поверка действует до: 20.03.2026" in card.text and "тип: 1.5" in card.text
    assert "истекает 20.03.2026" in soillab("next --lang ru").text
    assert "20.03.2026" in soillab("equipment --lang ru").text
    assert "26-0001" in soillab("equipment affected В-1 --since today").text
    assert soillab("equipment show nothing").code == 2


def test_a_calibration_is_run_like_a_test(soillab):
    soillab.all("equipment add P-1 swell-device", "equipment calibrate P-1")

    soillab("run 26-0001", typing=["3", "3,05", "2", "2,06", "1", "1,07", ""])

    assert soillab("equipment show P-1 --json").json["calibration"]["table"] == [["0", "0.060"]]
    assert "0.060" in soillab("equipment show P-1").text


def test_check_says_whether_a_field_density_meets_the_requirement(finished):
    outcome = finished("check 26-0001 --dry-density 1,65 --required 0,98")

    assert "0.95" in outcome.text and "below the required 0.98" in outcome.text


def test_a_test_goes_from_submission_to_a_history_checked_elsewhere(finished, tmp_path):
    assert finished("approve 26-0001 --by head").code == 2
    finished.all("submit 26-0001", "return 26-0001 --reason site --by head")
    assert "Returned by head: site" in finished("next 26-0001").text
    finished.all("correct 26-0001 1 site=A --reason forgotten", "submit 26-0001")
    assert [t["id"] for t in finished("list --review submitted --json").json["tests"]] == [
        "26-0001"
    ]

    approval = finished("approve 26-0001 --by head")
    seal = finished("verify --json").json["seal"]
    finished("history 26-0001 -o", tmp_path / "h.json")
    checked = finished("verify --db", tmp_path / "none.db", tmp_path / "h.json", "--seal", seal)

    assert "forgotten" in approval.text and "Approved as report 26-0001/1" in approval.text
    assert (checked.code, (tmp_path / "none.db").exists()) == (0, False)
    assert "amendment to report 26-0001/1" in finished("amend 26-0001 --reason r").text
