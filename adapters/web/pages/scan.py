"""The search box: from a label, a sample, a report's number or a seal to what it names."""

import re
from collections.abc import Sequence
from urllib.parse import urlencode

from fastapi import APIRouter, Response

from ....domain.core.fields import LABEL
from ....domain.core.labels import Code, read_code
from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal
from ....projections.models.tests import Status, Summary
from ....projections.queries.lists import find_tests, get_worklist, summaries_of
from ....projections.queries.tests import get_status
from ....projections.worklist import prompt_place
from ....workflows.orders.book import all_orders, order_named, order_names
from ..rendering import redirect
from ..visit import Auditor, Visit
from . import scan_codes
from .office import page
from .scan_codes import Match

LONGEST = 1000
SHORTEST_SEAL = 10
MOST_ALIKE = 10
router = APIRouter()


@router.get("/scan")
def scan(visit: Auditor, code: str = "") -> Response:
    typed = code.strip()[:LONGEST]
    if not typed:
        return _choice(visit, "", None, [])
    if found := _order(visit, typed) or _report(visit, typed) or _sealed(visit, typed):
        return found
    read, on_a_label = read_code(typed)
    if read.test and on_a_label:
        return _of_a_test(visit, read)
    tin, open_tests = read.tin or typed, get_worklist(visit.session)["tests"]
    waiting = scan_codes.waiting_for_tin(open_tests, tin)
    samples = [] if on_a_label else _of_the_sample(visit, typed)
    if read.test and not (waiting or samples):
        return _of_a_test(visit, read)
    # A bare number is a tin's first. A test with that number is offered, and never assumed.
    test = None if on_a_label else _test(visit, read.test or tin)
    named = [Match(test)] if test and test["id"] not in [e.test["id"] for e in samples] else []
    if len(sure := waiting + samples) == 1 and not (read.test and named):
        return redirect(sure[0].href)
    if sure:
        said = visit.words("scan.several", code=shown(tin))
        return _choice(visit, tin, said, sure + named, sample=bool(samples))
    if not on_a_label and (listed := _listed_sample(visit, typed)):
        return redirect(listed)
    empty = scan_codes.wanting_a_tin(open_tests, tin) if visit.may("technician") else []
    alike = [] if on_a_label else [Match(each) for each in _with_in_its_sample(visit, typed)]
    said = visit.words("scan.no-tin" if on_a_label else "scan.nothing", code=shown(tin))
    return _choice(visit, tin, said, empty + named + alike, found=False, sample=bool(alike))


def _order(visit: Visit, typed: str) -> Response | None:
    """An order, one of its reports, or a sample's label."""
    name, _, issue = re.sub("^(№|No\\.?) *", "", typed).rpartition("/")
    of_a_report = issue.strip().isdecimal() and read_code(name)[0].order
    code, _ = read_code(name if of_a_report else typed)
    if not code.order:
        return None
    if code.order not in order_names(visit.session.store.events):
        return _choice(
            visit, typed, visit.words("order.not-found", order=code.order), [], found=False
        )
    if of_a_report:
        return redirect(f"/report?{urlencode({'test': code.order, 'number': issue.strip()})}")
    return redirect(f"/orders/{code.order}#{code}")


def _report(visit: Visit, typed: str) -> Response | None:
    """26-0042/1, with or without the sign of a number."""
    name, slash, issue = re.sub("^(№|No\\.?) *", "", typed).partition("/")
    code, _ = read_code(name)
    test = _test(visit, code.test) if code.test and slash and issue.strip().isdecimal() else None
    if test is None:
        return None
    number = f"{test['id']}/{issue.strip().lstrip('0')}"
    if number in [each["number"] for each in test["review"]["reports"]]:
        return redirect(f"/tests/{test['id']}/report?{urlencode({'number': number})}")
    said = visit.words("scan.no-report", number=shown(number))
    return _choice(visit, typed, said, [Match(test)], found=False)


def _sealed(visit: Visit, typed: str) -> Response | None:
    """A seal, or its beginning, opens the history at the event that it seals."""
    seal = "".join(typed.lower().split())
    if not re.fullmatch(f"[0-9a-f]{{{SHORTEST_SEAL},64}}", seal):
        return None
    if not (found := visit.session.store.events.sealed(seal)):
        said = visit.words("scan.no-seal")
        return _choice(visit, typed, said, [], found=False) if len(seal) == 64 else None
    stream, version = found
    if read_code(stream)[0].test == stream:
        return redirect(f"/tests/{stream}/history?version={version}")
    if order := read_code(stream)[0].order:
        issued = order_named(visit.session.store.events, order).issued if order == stream else []
        numbers = [each.number for each in issued if each.version == version]
        return redirect(
            f"/report?{urlencode({'test': order, 'number': numbers[0]})}"
            if numbers
            else f"/orders/{order}"
        )
    return _choice(visit, typed, visit.words("scan.seal-of-the-store"), [])


def _listed_sample(visit: Visit, typed: str) -> str | None:
    """One that has no test yet, in the newest open order that has it."""
    for order in all_orders(visit.session.store.events, []):
        if not order.answered and (listed := order.find(typed)):
            return f"/orders/{order.name}#{Code(order=order.name, number=listed.place)}"
    return None


def _with_in_its_sample(visit: Visit, typed: str) -> list[Summary]:
    conditions = {"sample": typed[: LABEL.longest], "limit": MOST_ALIKE}
    return find_tests(visit.session, conditions)["tests"][::-1]


def _of_the_sample(visit: Visit, typed: str) -> list[Match]:
    session, sample = visit.session, typed[: LABEL.longest]
    names = session.store.worklist.of_sample(sample, MOST_ALIKE)
    return [Match(test) for test in summaries_of(session, names)["tests"]]


def _of_a_test(visit: Visit, code: Code) -> Response:
    test = _test(visit, code.test or "")
    if test is None:
        said = visit.words("scan.no-test", test=code.test or "")
        return _choice(visit, str(code), said, [], found=False)
    if code.part is None or not test["next"]:
        return redirect(Match(test).href)
    if scan_codes.is_the_only(visit.session.store.tests.get(test["id"]), code.part):
        own = [p for p in scan_codes.prompts_of(test) if "tin" not in p["subject"]]
        return redirect(Match(test, min(own, key=prompt_place, default=None)).href)
    waiting = scan_codes.waiting_for_part(test, code.part, code.number)
    if len(waiting) == 1:
        return redirect(waiting[0].href)
    if waiting:
        return _choice(visit, str(code), visit.words("scan.several", code=str(code)), waiting)
    said = visit.words(f"scan.idle-{code.part}", number=code.number, test=test["id"])
    unnamed = [p for p in scan_codes.prompts_of(test) if code.part not in p["subject"]]
    others = [Match(test, prompt) for prompt in unnamed if prompt["urgency"] != "optional"]
    return _choice(visit, str(code), said, [*others, Match(test)])


def _test(visit: Visit, name: str) -> Status | None:
    try:
        return get_status(visit.session, name)
    except Refusal as refusal:
        if refusal.kind == "invalid":
            return None
        raise


def _choice(
    visit: Visit,
    code: str,
    said: str | None,
    matches: Sequence[Match],
    *,
    found: bool = True,
    sample: bool = False,
) -> Response:
    context = {"code": code, "said": said, "matches": matches, "found": found, "sample": sample}
    response = page(visit, "scan.html", **context)
    response.status_code = 200 if found else 404
    return response
