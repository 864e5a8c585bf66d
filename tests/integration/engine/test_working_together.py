import pytest

from soillab import Refusal
from support import standard


def tin(label, wet_g=76):
    return {"step": "tin", "fields": {"tin": label, "empty_g": 20, "wet_g": wet_g, "point": 1}}


def refused(test, steps, **options):
    version = test.version
    with pytest.raises(Refusal) as caught:
        test.lab.do_together(test.id, steps, **options)
    assert test.version == version
    return caught.value


def test_three_tins_are_stored_together_or_not_at_all(bench):
    test = standard.weighed(bench)
    version = test.version

    assert refused(test, [tin("1"), tin("2"), tin("3", wet_g=19)]).line == 3
    first = bench.lab.do_together(test.id, [tin("1"), tin("2"), tin("3")], key="k")
    again = bench.lab.do_together(test.id, [tin("1"), tin("2"), tin("3")], key="k")

    assert first == again
    assert test.version == version + 3


def test_two_people_who_saw_the_same_version_enter_different_tins_but_not_the_same_one(bench):
    test = standard.weighed(bench)
    bench.lab.do_together(test.id, [tin("1"), tin("2")])
    seen = test.version

    def dry(label):
        return [{"step": "tin-dry", "fields": {"tin": label, "dry_g": 70}}]

    bench.lab.do_together(test.id, dry("1"), seen_version=seen)
    bench.lab.do_together(test.id, dry("2"), seen_version=seen)

    assert refused(test, dry("1"), seen_version=seen).kind == "conflict"


def test_a_stale_layer_is_not_taken_for_the_next_one(bench):
    test = standard.cured(bench)
    seen = test.version
    test.do("layer")

    assert refused(test, [{"step": "layer"}], seen_version=seen).kind == "conflict"


def test_a_correction_makes_every_older_view_stale_and_a_note_none(bench):
    test = standard.weighed(bench)
    seen = test.version
    bench.lab.note(test.id, "hello")
    bench.lab.do_together(test.id, [tin("1")], seen_version=seen)
    bench.lab.correct(test.id, 1, {"site": "A"}, reason="r")

    assert refused(test, [tin("2")], seen_version=seen).kind == "conflict"
