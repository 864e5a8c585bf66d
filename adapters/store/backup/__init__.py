"""Copies of a store: backup, restore, and the copy before an upgrade."""
