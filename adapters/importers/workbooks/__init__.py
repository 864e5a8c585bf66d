"""From an XLSX, XLS or ODS workbook to the rows of its sheets."""

from .package import is_workbook
from .reader import workbook_sheets

__all__ = ["is_workbook", "workbook_sheets"]
