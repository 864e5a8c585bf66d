"""An event-sourced workflow engine for soil laboratories.

`Laboratory` and `Refusal` are the whole public Python surface.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from soillab.adapters.laboratory import Laboratory
    from soillab.adapters.refusal import Refusal

__all__ = ["Laboratory", "Refusal"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that `soillab --help` does not wait for the database's libraries.
    if name not in __all__:
        raise AttributeError(name)
    from soillab.adapters.laboratory import Laboratory
    from soillab.adapters.refusal import Refusal

    return Laboratory if name == "Laboratory" else Refusal
