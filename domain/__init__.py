"""What the standards say. No clock, no input or output, no wording."""
