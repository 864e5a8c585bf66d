"""Every table of the store, whichever module declares it."""

import pkgutil
from importlib import import_module
from pathlib import Path

from sqlalchemy import MetaData

from .tables import metadata


def whole_schema() -> MetaData:
    """A table joins the metadata only once its module, named `…_tables`, is imported."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.endswith("_tables"):
            import_module(f".{module.name}", __package__)
    return metadata
