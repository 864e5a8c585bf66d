"""Reading users' files: records, journals, tables of points and logos."""

from .curve_table import read_points
from .logo import read_logo
from .sample_list import read_samples
from .sources import read_source

__all__ = ["read_logo", "read_points", "read_samples", "read_source"]
