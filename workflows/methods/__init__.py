"""Each method's state machine and prompts, in a module that defines its `METHOD`."""
