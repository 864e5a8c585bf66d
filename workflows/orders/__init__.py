"""Orders and their samples, and what ties tests to each other."""
