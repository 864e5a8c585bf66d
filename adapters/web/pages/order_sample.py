"""One sample of an order: what is known of it, and the tests wanted."""

from fastapi import APIRouter, Response

from ....domain.core.objections import Refusal
from ....projections import status
from ....projections.models.tests import FieldView
from ....workflows.engine.registry import MODULES
from ....workflows.orders.book import order_named, sample_at
from ....workflows.orders.samples import METHODS, sample_fields
from ....workflows.services.orders import change_sample, remove_sample
from ..rendering import redirect
from ..visit import Technician, Visit
from .office import FormError, form_error, page, posted
from .order_grid import USUAL
from .orders import order_page
from .showing import for_input

router = APIRouter()


@router.get("/orders/{order}/sample")
def sample_page(visit: Technician, order: str, name: str = "") -> Response:
    return _form(visit, order, name)


@router.post("/orders/{order}/sample")
def change(visit: Technician, order: str, name: str = "") -> Response:
    """Only what was typed over is sent on, so that another person's change is not undone."""
    fields = _fields(visit)
    typed = {n: v for n, v in posted(visit, fields).items() if v != visit.typed(f"was.{n}")}
    methods = [each for each in MODULES if visit.typed(each)]
    try:
        done = change_sample(visit.session, order, name, {**typed, METHODS: methods})
    except Refusal as refusal:
        return _form(visit, order, name, form_error(refusal, visit.words, fields))
    if done.notices:
        return order_page(visit, order, notices=list(map(visit.words.render, done.notices)))
    return redirect(f"/orders/{done.order.name}")


@router.post("/orders/{order}/sample/remove")
def remove(visit: Technician, order: str, name: str = "") -> Response:
    try:
        done = remove_sample(visit.session, order, name, visit.typed("reason"))
    except Refusal as refusal:
        return order_page(visit, order, form_error(refusal, visit.words))
    return redirect(f"/orders/{done.order.name}")


def _fields(visit: Visit) -> list[FieldView]:
    names = dict.fromkeys((*USUAL, "grading", *sample_fields()))
    return [
        status.field(sample_fields()[name], visit.words.label(name), visit.words) for name in names
    ]


def _form(visit: Visit, order: str, name: str, trouble: FormError | None = None) -> Response:
    own, fields = order_named(visit.session.store.events, order), _fields(visit)
    listed = own.sample(name)
    known = sample_at(visit.session.store.events, own, listed.place).fields | {
        "sample": listed.sample
    }
    was = {f["name"]: for_input(visit.words, f, known.get(f["name"])) for f in fields}
    return page(
        visit,
        "order_sample.html",
        trouble,
        order=own.name,
        sample=listed.sample,
        tests=own.tests_of(listed.place),
        fields=fields,
        usual=len(USUAL) + 1,
        was={name: visit.typed(f"was.{name}") for name in was} if trouble else was,
        typed=posted(visit, fields) if trouble else was,
        methods={m: visit.typed(m) if trouble else m in listed.methods for m in MODULES},
    )
