"""A package for each edition of a standard."""
