import tempfile
from pathlib import Path


def test_the_demo_has_tests_in_every_state_and_leaves_the_users_store_alone(
    soillab, tmp_path, monkeypatch
):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))

    shown = soillab("demo --lang ru")

    (db,) = Path(tmp_path).glob("soillab-demo-*/lab.db")
    for word in ("вымышлены", "Просрочено", "Сделать сейчас", "Ожидание", "Отступление", "▲"):
        assert word in shown.text
    assert str(db) in shown.out
    assert [row for row in shown.out.splitlines() if len(row) > 80 and "--db" not in row] == []
    finished = soillab("list --sample 101 --json --db", db)
    assert "→" in soillab("history --db", db, finished.json["tests"][0]["id"]).text
    assert soillab("verify --db", db).code == 0
    assert soillab("list --json").json["tests"] == []


def test_the_demo_refuses_the_users_own_store_even_when_it_is_empty(soillab):
    assert soillab("demo --db", soillab.db).code == 2
    assert soillab("list --json").json["tests"] == []


def test_the_demo_refuses_a_store_that_is_in_use(soillab, tmp_path):
    other = tmp_path / "other.db"
    soillab("start standard-compaction sample=1 soil=clay --db", other)

    assert soillab("demo --db", other).code == 2
    assert soillab("verify --json --db", other).json["events"] == 1


def test_the_demo_has_a_user_of_each_role_equipment_and_a_test_to_review(soillab, tmp_path):
    demo = soillab("demo --json --db", tmp_path / "demo.db").json

    assert len({user["password"] for user in demo["users"]}) == 4
    assert [test["review"]["status"] for test in demo["tests"]].count("submitted") == 5
    (order,) = soillab("order list --json --db", demo["db"]).json["orders"]
    assert (len(order["samples"]), order["status"], order["answered"]) == (12, "approved", False)
    assert soillab("equipment --json --db", demo["db"]).json["equipment"]
