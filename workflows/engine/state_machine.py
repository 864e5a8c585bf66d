"""A method's state machine. It decides which steps may come next, and where each leads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from transitions import Machine

S = TypeVar("S")

FINISHED = "finished"
CANCELLED = "cancelled"


@dataclass(frozen=True)
class Transition(Generic[S]):
    """`when` sees the state after the step. The first move that fits is taken.

    A step leaves the phase as it is when there is no `to`, or when no move fits.
    """

    steps: Sequence[str]
    sources: Sequence[str]
    to: str | None = None
    when: Callable[[S], bool] | None = None


@dataclass
class _Token:
    state: str


@dataclass(frozen=True, eq=False)
class StateMachine(Generic[S]):
    transitions: Sequence[Transition[S]]

    @property
    def initial(self) -> str:
        return self.transitions[0].sources[0]

    @cached_property
    def phases(self) -> tuple[str, ...]:
        named = [phase for move in self.transitions for phase in (*move.sources, move.to) if phase]
        return tuple(dict.fromkeys(named))

    def steps_from(self, phase: str) -> Sequence[str]:
        return self._steps[phase]

    def after(self, phase: str, step: str, state: S) -> str:
        # A machine keeps every model that is added to it, so the token is only shown to it.
        token = _Token(phase)
        if (phase, step) in self._moving:
            self._machine.events[step].trigger(token, state)
        return token.state

    def diagram(self) -> str:
        """Mermaid text for the moves that change the phase."""
        from transitions.extensions import GraphMachine

        moving = [t for t in self._transitions() if t["dest"] not in (None, t["source"])]
        for transition in moving:
            transition["conditions"] = [when.__name__ for when in transition["conditions"]]
        machine: Any = GraphMachine(
            states=self.phases,
            transitions=moving,
            initial=self.initial,
            auto_transitions=False,
            show_conditions=True,
            graph_engine="mermaid",
        )
        drawn = machine.get_graph().draw(None).splitlines()
        # Mermaid takes a hyphen in a state's id for an arrow, so ids get underscores.
        lines = [f'state "{phase}" as {phase.replace("-", "_")}' for phase in self.phases]
        for line in drawn:
            if " --> " in line:
                ends, colon, label = line.strip().partition(":")
                ids = " --> ".join(end.replace("-", "_") for end in ends.split(" --> "))
                lines.append(ids + colon + label.replace("_", " "))
        return "\n  ".join(["stateDiagram-v2", *lines])

    @cached_property
    def _machine(self) -> Machine:
        return Machine(
            model=None,
            states=self.phases,
            transitions=self._transitions(),
            initial=self.initial,
            auto_transitions=False,
        )

    @cached_property
    def _steps(self) -> dict[str, list[str]]:
        return {phase: self._machine.get_triggers(phase) for phase in self.phases}

    @cached_property
    def _moving(self) -> set[tuple[str, str]]:
        """Most steps lead nowhere else, and need not be put to the machine."""
        moves = self._transitions()
        return {(t["source"], t["trigger"]) for t in moves if t["dest"] not in (None, t["source"])}

    def _transitions(self) -> list[Any]:
        return [
            {
                "trigger": step,
                "source": source,
                "dest": move.to,
                "conditions": [move.when] if move.when else [],
            }
            for move in self.transitions
            for step in move.steps
            for source in move.sources
        ]
