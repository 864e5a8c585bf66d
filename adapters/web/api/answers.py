"""How a route answers, and how it tells the description so."""

from collections.abc import Iterable
from typing import Annotated, Any

from fastapi import APIRouter, Path, Response
from fastapi.responses import JSONResponse

from ....projections.models.tests import Status
from ....projections.queries.tests import status_after
from ....workflows.services.changes import Outcome
from ..visit import Visit

PREFIX = "/api/v1"
TestId = Annotated[str, Path(description="Such as 26-0042.", examples=["26-0001"])]


def section(name: str) -> APIRouter:
    return APIRouter(prefix=PREFIX, tags=[name], default_response_class=Response)


def gives(schema: str, status: int = 200) -> dict[str, Any]:
    """`schema` is a name in `schemas.ANSWERS`."""
    content = {"application/json": {"schema": {"$ref": f"#/components/schemas/{schema}"}}}
    return {
        "status_code": status,
        "responses": {status: {"description": schema, "content": content}},
    }


def gives_file(media_types: Iterable[str]) -> dict[str, Any]:
    content: dict[str, object] = {each.partition(";")[0]: {} for each in media_types}
    return {"responses": {200: {"description": "A file", "content": content}}}


def changed(visit: Visit, outcome: Outcome, status: int = 200) -> JSONResponse:
    return one_test(status_after(visit.session, outcome), status)


def one_test(test: Status, status: int = 200) -> JSONResponse:
    headers = {"ETag": f'"{test["version"]}"'}
    if status == 201:
        headers["Location"] = f"{PREFIX}/tests/{test['id']}"
    return JSONResponse(test, status, headers)
