import pytest
from alembic import op

from soillab import Laboratory
from soillab.adapters.store.database import tables
from support.bench import Bench
from support.storage import contents, in_the_first_format, refusal_of, sql, wetted_clay


@pytest.fixture
def old(bench, new_store):
    """With a test that waits for its timer."""
    wetted_clay(bench)
    return in_the_first_format(bench.lab, new_store(ready=False))


def revision(db):
    return sql(db, "SELECT version_num FROM alembic_version")[0][0]


def test_an_older_store_is_copied_and_then_upgraded_once(bench, old, tmp_path, caplog):
    Laboratory(old, lang="en").close()
    upgraded = Bench(old)

    with upgraded.lab:
        assert upgraded.lab.verify() == bench.lab.verify()
        assert [timer["step"] for timer in upgraded.rung("Tue 05:00")] == ["layer"]
    (copy,) = (tmp_path / "backups").iterdir()
    assert (revision(copy), revision(old)) == ("0001", tables.REVISION)
    assert [str(copy) in message for message in caplog.messages] == [True]


def test_the_copy_in_the_older_format_can_be_restored(bench, old, new_store, tmp_path):
    Laboratory(old).close()
    (copy,) = (tmp_path / "backups").iterdir()

    done = Laboratory.restore(copy, db=(db := new_store(ready=False)))

    assert done["seal"] == bench.lab.verify()["seal"]
    assert (revision(copy), revision(db)) == ("0001", tables.REVISION)


def test_a_migration_that_fails_half_way_leaves_the_store_as_it_was(old, monkeypatch):
    before, create_table = contents(old), op.create_table

    def create(name, *columns):
        if name == "outbox":
            op.execute("DELETE FROM timers")
            op.execute("a fault")
        return create_table(name, *columns)

    with monkeypatch.context() as faulty:
        faulty.setattr(op, "create_table", create)
        assert refusal_of(Laboratory, old).code == "store.upgrade-failed"

    assert (revision(old), contents(old)) == ("0001", before)
    Laboratory(old).close()
    assert revision(old) == tables.REVISION


def test_a_store_that_cannot_be_copied_is_not_upgraded(old, tmp_path):
    (tmp_path / "backups").write_bytes(b"a file is in the way")

    assert refusal_of(Laboratory, old).code == "store.no-copy"
    assert revision(old) == "0001"


def test_an_older_program_refuses_the_upgraded_store(old, monkeypatch):
    Laboratory(old).close()
    monkeypatch.setattr(tables, "REVISION", "0001")

    assert refusal_of(Laboratory, old).code == "store.newer"
