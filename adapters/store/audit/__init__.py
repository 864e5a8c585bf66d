"""Checking the chain, and making the derived tables again."""
