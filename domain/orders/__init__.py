"""A customer's order: its samples, their tests, and the one report that answers it."""
