"""The test aggregate, its state machines, prompts and timers, and the commands that change it."""
