"""Made-up technicians for test_random_steps.py, one to a method, named as its module is.

Each module has:

- `start(random)`: the fields of a start step;
- `values(step, state, given, random)`: believable fields for that step, where `state` is the
  method's state and `given` is what the prompt suggests (nothing, for a step out of the blue);
- `MOST_STEPS`: how many prompts it may take to finish from anywhere;
- `ANNOUNCED`: the wording keys of prompts which say that they need a deviation;
- `NEEDS_FIRST`: steps that are listed ahead of time, each with the listed step that it waits for.
"""
