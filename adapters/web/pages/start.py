"""Starting a test."""

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....projections import reference
from ....projections.models.tests import MethodView, Summary
from ....projections.queries.equipment import last_used
from ....projections.queries.lists import find_tests
from ....projections.queries.tests import get_status
from ....projections.reference import list_methods
from ....projections.status import summary
from ....workflows.engine.registry import MODULES, method_named
from ....workflows.orders.book import known_of, order_named
from ....workflows.services.bench import start_test
from ..rendering import redirect
from ..visit import Technician, Visit
from .bench_equipment import FOR_A_WHOLE_TEST, in_use
from .bench_form import ticked_equipment
from .office import FormError, filled, form_error, page, posted
from .sent_late import as_shown, first_sent
from .showing import for_input

RECENT = 40
OFFERED = ("soil_name", "site", "customer")
# A figure copied from another sample would pass unnoticed into this one's result.
SHARED_BY_A_SERIES = (
    *OFFERED, "structure_name", "sampled_on", "soil", "structure", "peak", "separate_portions",
    "binder", "setting_min", "mould_type", "liquid", "conditions", "pressures_mpa",
)  # fmt: skip
router = APIRouter()


@router.get("/start")
def start_page(
    visit: Technician, method: str = "", like: str = "", order: str = "", sample: str = ""
) -> Response:
    if order:
        log, described = visit.session.store.events, reference.method_view(method, visit.words)
        own = order_named(log, order)
        known = known_of(log, own, own.sample(sample).place)
        typed = {
            f["name"]: for_input(visit.words, f, known.get(f["name"])) for f in described["start"]
        }
        return _form(visit, described, typed | {"order": own.name}, "")
    if like:
        model = get_status(visit.session, like)
        if model["method"] not in MODULES:
            return redirect("/start")
        described = reference.method_view(model["method"], visit.words)
        typed = {
            field["name"]: for_input(visit.words, field, model["start"].get(field["name"]))
            for field in described["start"]
            if field["name"] in SHARED_BY_A_SERIES
        }
        return _form(visit, described, typed, model["id"])
    if method:
        return _form(visit, reference.method_view(method, visit.words), {}, "")
    methods = list_methods(visit.words)["methods"]
    return page(visit, "start_choice.html", methods=methods, recent=_recent(visit)[:5])


@router.post("/start")
def start(visit: Technician) -> Response:
    described = reference.method_view(visit.typed("method"), visit.words)
    typed, key = posted(visit, described["start"]), visit.typed("key") or None
    beside = {name: visit.typed(name) for name in ("at", "deviation", "order")}
    ticked, sent = ticked_equipment(visit.form), first_sent(visit)
    typed["equipment"] = "; ".join(ticked) or typed["equipment"]
    at, deviation = beside["at"].strip() or sent, beside["deviation"].strip() or None
    beside["at"] = beside["at"] or as_shown(visit, sent)
    try:
        done = start_test(
            visit.session,
            described["method"],
            filled(typed | {"order": beside["order"]}),
            at=at,
            deviation=deviation,
            key=key,
        )
        test = summary(done.test, visit.words, visit.session.here.now)
        if not done.repeated or _began_with(visit, test, described["method"], filled(typed)):
            return redirect(f"/tests/{test['id']}")
        trouble = FormError(visit.words("starting.used-form", test=test["id"]), status=409)
    except Refusal as refusal:
        model, named = method_named(described["method"]).start, typed.get("soil_name")
        faults = model.faults(typed, visit.session.here, ["soil"] if named else [])
        trouble = form_error(refusal, visit.words, described["start"], faults)
    return _form(visit, described, typed | beside, visit.typed("like"), trouble)


def _began_with(visit: Visit, test: Summary, method: str, typed: dict[str, str]) -> bool:
    """After Back, a form may be sent under its old key with another sample's details."""
    given = method_named(method).start.read(typed, visit.session.here).as_typed()
    given.pop("equipment", None)
    return test["method"] == method and all(test["start"].get(n) == v for n, v in given.items())


def _recent(visit: Visit) -> list[Summary]:
    tests = find_tests(visit.session, {"limit": RECENT})["tests"]
    return [test for test in reversed(tests) if test["method"] in MODULES]


def _form(
    visit: Visit,
    method: MethodView,
    typed: dict[str, str],
    like: str,
    trouble: FormError | None = None,
) -> Response:
    starts = [test["start"] for test in _recent(visit)]
    offers = {n: list(dict.fromkeys(s[n] for s in starts if s.get(n))) for n in OFFERED}
    optional = [f for f in method["start"] if not f["required"] and f["name"] != "equipment"]
    compacts = "layer" in {step["step"] for step in method["steps"]}
    kinds = [kind for kind in FOR_A_WHOLE_TEST if compacts or kind != "rammer"]
    instruments = [each for each in in_use(visit) if each["kind"] in (*kinds, "other")]
    ticked = [last_used(visit.session, kind) for kind in kinds]
    return page(
        visit,
        "start.html",
        trouble,
        method=method,
        required=[field for field in method["start"] if field["required"]],
        offered=[field for field in optional if field["name"] in OFFERED],
        folded=[field for field in optional if field["name"] not in OFFERED],
        offers=offers,
        instruments=instruments,
        ticked=ticked_equipment(visit.form) if trouble else ticked,
        typed=typed,
        like=like,
    )
