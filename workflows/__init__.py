"""What happens next: state machines, the test aggregate, prompts and timers."""
