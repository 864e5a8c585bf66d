"""The use cases that read. Every door calls these."""
