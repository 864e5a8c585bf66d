"""Reading users' files: records, journals, tables of points and logos."""

from .curve_table import read_points
from .folders import files_in
from .logo import read_logo
from .pointing import point_at, pointable
from .sample_list import read_samples
from .showing import show_source
from .sources import read_source

__all__ = [
    "files_in",
    "point_at",
    "pointable",
    "read_logo",
    "read_points",
    "read_samples",
    "read_source",
    "show_source",
]
