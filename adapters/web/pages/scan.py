"""From a label or a number to the step that is waited for."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal
from ....projections.models.tests import Status
from ....projections.queries.lists import get_worklist
from ....projections.queries.tests import get_status
from ....projections.worklist import prompt_place
from ..rendering import redirect
from ..visit import Auditor, Visit
from . import scan_codes
from .office import page
from .scan_codes import Code, Match

LONGEST = 1000
router = APIRouter()


@router.get("/scan")
def scan(visit: Auditor, code: str = "") -> Response:
    typed = code.strip()[:LONGEST]
    if not typed:
        return _choice(visit, "", None, [])
    read, on_a_label = scan_codes.read_code(typed)
    if read.test and on_a_label:
        return _of_a_test(visit, read)
    tin, open_tests = read.tin or typed, get_worklist(visit.session)["tests"]
    waiting = scan_codes.waiting_for_tin(open_tests, tin)
    if read.test and not waiting:
        return _of_a_test(visit, read)
    # A bare number is a tin's first. A test with that number is offered, and never assumed.
    test = None if on_a_label else _test(visit, read.test or tin)
    named = [Match(test)] if test else []
    if len(waiting) == 1 and not (read.test and named):
        return redirect(waiting[0].href)
    if waiting:
        return _choice(visit, tin, visit.words("scan.several", code=shown(tin)), waiting + named)
    empty = scan_codes.wanting_a_tin(open_tests, tin) if visit.may("technician") else []
    said = visit.words("scan.no-tin", code=shown(tin))
    return _choice(visit, tin, said, empty + named, found=False, sample=not on_a_label)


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
