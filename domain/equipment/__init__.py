"""Instruments: what the register knows of them, and their calibration."""
