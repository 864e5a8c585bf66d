"""GOST 24143-80: swelling and shrinkage."""
