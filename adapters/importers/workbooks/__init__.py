"""From an XLSX, XLS or ODS workbook to the rows of its sheets."""

from .package import is_workbook
from .reader import read_workbook

__all__ = ["is_workbook", "read_workbook"]
