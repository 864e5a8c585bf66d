"""An event-sourced workflow engine for soil laboratories.

`Laboratory` and `Refusal` are the whole public Python surface.
"""

from typing import TYPE_CHECKING

from soillab.domain.core.objections import Refusal

if TYPE_CHECKING:
    from soillab.laboratory import Laboratory

__all__ = ["Laboratory", "Refusal"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `soillab --help` does not wait for the database's libraries.
    if name != "Laboratory":
        raise AttributeError(name)
    from soillab.laboratory import Laboratory

    return Laboratory
