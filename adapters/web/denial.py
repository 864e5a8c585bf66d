"""A request that the server itself turns away, before the laboratory hears of it."""

from starlette.exceptions import HTTPException

from ...domain.objections import Refused


class Denied(HTTPException):
    def __init__(self, status: int, refused: Refused) -> None:
        super().__init__(status)
        self.refused = refused
