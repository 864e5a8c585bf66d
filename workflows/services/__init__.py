"""The use cases. Every door calls these."""
