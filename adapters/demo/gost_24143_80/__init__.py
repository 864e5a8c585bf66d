"""Made-up tests of swelling and shrinkage."""
