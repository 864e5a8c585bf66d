"""A refusal's HTTP status, and its JSON."""

from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from ...domain.core.objections import Refusal

_BY_KIND = {"invalid": 400, "conflict": 409, "out-of-standard": 422, "failed": 503}
_BY_CODE = {
    "test.not-found": 404,
    "order.not-found": 404,
    "connection.administrator-only": 403,
    "account.not-found": 404,
    "account.no-such-token": 404,
    "account.link-spent": 403,
    "account.wrong-password": 403,
    "account.too-many-attempts": 429,
}


def status_of(refusal: Refusal) -> int:
    if refusal.code == "equipment.unknown" and refusal.field in (None, "id"):
        return 404
    return _BY_CODE.get(refusal.code) or _BY_KIND[refusal.kind]


class Denied(HTTPException):
    """A request that the server itself turns away, before the laboratory hears of it."""

    def __init__(self, status: int, refusal: Refusal) -> None:
        super().__init__(status)
        self.refusal = refusal


def as_json(refusal: Refusal, status: int | None = None) -> JSONResponse:
    """What a user typed is echoed, and may not be encodable."""
    error = {
        name: value.encode("utf-8", "replace").decode() if isinstance(value, str) else value
        for name, value in refusal.as_json().items()
    }
    return JSONResponse({"error": error}, status or status_of(refusal))
