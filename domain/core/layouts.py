"""What a laboratory has shown of its own sheets, where their captions do not tell."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Pointer(BaseModel):
    """Where a field stands.

    A `column` is `offset` columns right of the heading `caption`; with no caption it is of a table
    that has no header and is `width` wide. A `line` has its value after `caption`. A `cell` has no
    caption, and stands in `line`, `offset` columns from the left.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    kind: Literal["column", "line", "cell"]
    field: str | None
    """None for what is not to be read."""
    caption: str = ""
    offset: int = 0
    line: int = 0
    width: int = 0

    def same_place(self, other: "Pointer") -> bool:
        return self == other.model_copy(update={"field": self.field})
