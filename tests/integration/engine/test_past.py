"""An entry against the laboratory's earlier tests, with an empty register."""

import pytest

from support import standard
from support.records import as_file, doubts, imported, lines_of

BOTH = pytest.mark.parametrize("database_kind", ["sqlite", "postgresql"])


def mould(bench, mass_g, volume_cm3=1000):
    return standard.started(bench).do("mould", mass_g=mass_g, volume_cm3=volume_cm3)


@BOTH
def test_a_mould_unlike_any_before_is_doubted_until_it_is_corrected(bench):
    first = mould(bench, 2220)
    assert first.codes == mould(bench, 2222).codes == []

    test = mould(bench, 2260)
    assert "2222" in doubts(test)["value.unlike-any-before"]["fact"]

    test.lab.correct(test.id, 2, {"mass_g": 2220}, reason="a slip")
    assert test.codes == first.codes == []


def test_a_second_mould_is_doubted_once(bench):
    assert [len(mould(bench, mass_g).codes) for mass_g in (2220, 1900, 2220, 1900)] == [0, 1, 0, 0]


def test_a_cancelled_test_is_no_precedent_and_a_rebuild_forgets_none(bench):
    bench.lab.cancel(mould(bench, 1500).id, reason="a trial")
    assert mould(bench, 2220).codes == []

    bench.lab.rebuild()

    assert mould(bench, 1500).codes == ["value.unlike-any-before"]


def test_a_tin_is_held_against_its_last_use(bench):
    def tin(label, empty_g):
        test = standard.sieved(bench).wait(minutes=1)
        test.do("tin", tin=label, empty_g=empty_g, wet_g=60)
        return test.do("tin-dry", tin=label, dry_g=59, constant=True)

    assert tin("17", "21.34").codes == tin("17", "21.33").codes == tin("18", "19.02").codes == []
    assert tin("17", "23.13").codes == ["value.unlike-last-use"]


def test_the_doubt_travels_with_the_record(new_bench):
    here, there = new_bench(), new_bench()
    mould(here, 2220)
    test = mould(here, 2260)

    (copy,) = there.imported(as_file(here.lab.export(test.id)))

    assert copy.findings == test.findings != []


def test_a_file_is_held_only_against_a_mould_that_has_never_varied(bench):
    def record(sample, mass_g):
        lines = lines_of("standard-clay")[:12]
        lines[0]["sample"], lines[11]["mass_g"] = sample, mass_g
        return imported(bench, lines).codes

    assert record("1", "2027") == record("2", "2027") == record("3", "2028") == []
    assert record("4", "2072") == ["value.unlike-any-before"]
    assert record("5", "1900") == []
