"""What balances and gauges send, and how they are reached."""
