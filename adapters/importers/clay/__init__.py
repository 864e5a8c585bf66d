"""The journals of swelling and shrinkage: Appendices 3, 4 and 5 of GOST 24143."""
