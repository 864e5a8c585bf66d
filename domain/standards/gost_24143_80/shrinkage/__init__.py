"""Shrinkage, GOST 24143-80."""
