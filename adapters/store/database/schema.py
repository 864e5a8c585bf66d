"""Every table of the store, whichever module declares it."""

import pkgutil
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import sqlalchemy as sa

from .tables import metadata


def whole_schema() -> sa.MetaData:
    """A table joins the metadata only once its module, named `…_tables`, is imported."""
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.endswith("_tables"):
            import_module(f".{module.name}", __package__)
    return metadata


def misshapen(connection: sa.Connection, tables: Iterable[sa.Table]) -> list[sa.Table]:
    """Those of these tables that are missing, or whose columns are not the program's."""
    own = {table.name: table for table in tables}
    found = sa.inspect(connection).get_multi_columns(filter_names=list(own))
    names = {name: {column["name"] for column in columns} for (_, name), columns in found.items()}
    return [table for name, table in own.items() if names.get(name) != set(table.c.keys())]
