"""The working of a figure."""

from fastapi import APIRouter, Response

from ....projections.queries.explain import explain
from ....projections.queries.tests import get_status
from ..visit import Auditor
from .office import page

router = APIRouter()


@router.get("/tests/{test}/explain")
def working(visit: Auditor, test: str, key: str = "", number: str = "") -> Response:
    tree = explain(visit.session, test, key, number or None)
    return page(visit, "explain.html", tree=tree, test=get_status(visit.session, test))
