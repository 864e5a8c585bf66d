"""Field densities that are kept."""

from support.orders import ORDER, approved, head_of, opened, peaking, printed
from support.storage import refusal_of


def measured(bench, test, place, density, **more):
    fields = {"location": place, "dry_density": density, "required": "0,98", **more}
    return bench.lab.record_density(test.id, fields)["densities"][-1]


def test_they_are_recorded_against_an_approved_test_and_issued_with_its_order(bench):
    opened(bench, "114")
    test = peaking(bench, "1.70", order=ORDER)
    assert refusal_of(measured, bench, test, "ПК 1", "1,67").code == "density.not-approved"
    approved(bench, test.id)
    own = printed(bench, test.id)

    found = [measured(bench, test, "ПК 1", "1,67"), measured(bench, test, "ПК 2", "1,62")]

    # 1.67 / 1.70 = 0.982, and 1.62 / 1.70 = 0.953
    assert [(each["compaction_coefficient"], each["passes"]) for each in found] == [
        ("0.98", True),
        ("0.95", False),
    ]
    assert refusal_of(measured, bench, test, "ПК 3", "167").field == "dry_density"
    approved(bench, ORDER)
    assert "ПК 2,—,114,26-0001/1,1.62,1.70,0.95,0.98,fails" in printed(bench)
    assert printed(bench, test.id) == own


def test_a_later_one_adds_to_the_report_and_a_withdrawn_one_marks_it(bench):
    opened(bench, "114")
    test = peaking(bench, order=ORDER)
    approved(bench, ORDER)
    measured(bench, test, "ПК 1", "1.76")
    approved(bench, ORDER)

    bench.lab.withdraw_density(test.id, 1, reason="описка")

    assert "ПК 1" in printed(bench) and "has since been withdrawn" in printed(bench)
    assert refusal_of(bench.lab.submit, ORDER).code == "order.needs-amendment"
    with head_of(bench) as head:
        head.amend(ORDER, reason="описка")
    approved(bench, ORDER)
    assert "ПК 1" not in printed(bench)
