"""Telling people of timers: the background loop, the channels and the outbox."""
