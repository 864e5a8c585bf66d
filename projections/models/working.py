"""How a figure came about."""

from typing import NotRequired

from typing_extensions import TypedDict

from .instruments import ReadingView
from .values import Moment


class MendingView(TypedDict):
    version: int
    by: str
    at: Moment
    before: object
    after: object
    reason: str | None


class WorkingView(TypedDict):
    """An entry is a leaf: it has no inputs, and has `version`, `field` and the keys after them."""

    name: str
    label: str
    symbol: str
    value: object
    formula: str | None
    """In symbols and with the numbers put in, or in words."""
    clause: str | None
    inputs: list["WorkingView"]
    version: NotRequired[int]
    field: NotRequired[str]
    step: NotRequired[str]
    by: NotRequired[str]
    at: NotRequired[Moment | None]
    instruments: NotRequired[list[str]]
    from_register: NotRequired[bool]
    reading: NotRequired[ReadingView | None]
    """Null for a typed value."""
    corrections: NotRequired[list[MendingView]]


class Explanation(WorkingView):
    test: str
    method: str
    standard: str
    number: str | None
    """Of the issued report whose figure it is."""
    notices: list[str]
