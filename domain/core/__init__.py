"""Quantities, rounding, findings, steps and events: what every standard is written in."""
