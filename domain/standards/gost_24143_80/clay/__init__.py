"""What swelling and shrinkage share: GOST 24143-80."""
