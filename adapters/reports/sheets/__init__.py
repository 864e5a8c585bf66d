"""A report as sheets of cells, for XLSX and CSV."""
