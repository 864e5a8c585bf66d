"""Starting a test."""

from fastapi import APIRouter, Response

from ....projections import reference, worklist
from ....projections.reader import Document
from ....workflows.methods import MODULES, method_named
from ...refusal import Refusal
from ..rendering import redirect
from ..visit import Technician, Visit
from .office import Trouble, filled, page, posted, trouble_of
from .showing import for_input

RECENT = 40
OFFERED = ("soil_name", "site", "customer")
# A figure copied from another sample would pass unnoticed into this one's result.
SHARED_BY_A_SERIES = (
    *OFFERED, "structure_name", "sampled_on", "soil", "structure", "peak", "separate_portions",
    "binder", "setting_min", "mould_type", "liquid", "conditions", "pressures_mpa", "equipment",
)  # fmt: skip
router = APIRouter()


@router.get("/start")
def start_page(visit: Technician, method: str = "", like: str = "") -> Response:
    if like:
        model = visit.lab.next(like)
        if model["method"] not in MODULES:
            return redirect("/start")
        described = _described(visit, model["method"])
        typed = {
            field["name"]: for_input(visit.words, field, model["start"].get(field["name"]))
            for field in described["start"]
            if field["name"] in SHARED_BY_A_SERIES
        }
        return _form(visit, described, typed, model["id"])
    if method:
        return _form(visit, _described(visit, method), {}, "")
    methods = visit.lab.methods()["methods"]
    return page(visit, "start_choice.html", methods=methods, recent=_recent(visit)[:5])


@router.post("/start")
def start(visit: Technician) -> Response:
    described = _described(visit, visit.typed("method"))
    typed, key = posted(visit, described["start"]), visit.typed("key") or None
    beside = {name: visit.typed(name) for name in ("at", "deviation")}
    repeated = key and visit.lab._store.started_with(key)
    try:
        test = visit.lab.start(described["method"], filled(typed), key=key, **filled(beside))
        if not repeated or _began_with(visit, test, described["method"], filled(typed)):
            return redirect(f"/tests/{test['id']}")
        trouble = Trouble(visit.words("starting.used-form", test=test["id"]), status=409)
    except Refusal as refusal:
        trouble = trouble_of(refusal, visit.words, described["start"])
    return _form(visit, described, typed | beside, visit.typed("like"), trouble)


def _began_with(visit: Visit, test: Document, method: str, typed: dict[str, str]) -> bool:
    """After Back, a form may be sent under its old key with another sample's details."""
    with visit.refusing():
        given = method_named(method).start.read(typed, visit.lab._here()).as_typed()
    given.pop("equipment", None)
    return test["method"] == method and all(test["start"].get(n) == v for n, v in given.items())


def _described(visit: Visit, method: str) -> Document:
    with visit.refusing():
        found: Document = reference.methods(visit.words, [method])["methods"][0]
    return found


def _recent(visit: Visit) -> list[Document]:
    tests = visit.lab._summaries(worklist.Search(limit=RECENT))["tests"]
    return [test for test in reversed(tests) if test["method"] in MODULES]


def _form(
    visit: Visit, method: Document, typed: dict[str, str], like: str, trouble: Trouble | None = None
) -> Response:
    starts = [test["start"] for test in _recent(visit)]
    offers = {n: list(dict.fromkeys(s[n] for s in starts if s.get(n))) for n in OFFERED}
    optional = [field for field in method["start"] if not field["required"]]
    return page(
        visit,
        "start.html",
        trouble,
        method=method,
        required=[field for field in method["start"] if field["required"]],
        offered=[field for field in optional if field["name"] in OFFERED],
        folded=[field for field in optional if field["name"] not in OFFERED],
        offers=offers,
        typed=typed,
        like=like,
    )
