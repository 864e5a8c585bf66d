"""An edition of a standard."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Edition:
    designation: str
    """Such as GOST 22733-2002."""
    key: str
    """Of its wording, such as `source.KEY`."""
    equipment_clause: str
    """Where it asks for verified equipment."""
