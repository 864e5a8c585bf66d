"""The journals of GOST 24143-80."""
