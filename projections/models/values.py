"""What the read models are made of."""

from typing import Annotated, Any, TypeAlias

from pydantic import WithJsonSchema

Values: TypeAlias = dict[str, Any]
"""Fields or figures, by the names that a method declares."""
Moment = Annotated[str, WithJsonSchema({"type": "string", "format": "date-time"})]
DecimalText = Annotated[
    str, WithJsonSchema({"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$"})
]
