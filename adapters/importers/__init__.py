"""Reading users' files: records, journals, tables of points and logos."""

from .curve_table import read_points
from .logo import read_logo
from .sources import read_source

__all__ = ["read_logo", "read_points", "read_source"]
