"""The hash chain over the stored events, and what a check of it has found."""

import re
from dataclasses import dataclass, field
from hashlib import sha256

from .message import Message, Param, say
from .objections import refuse

ORIGIN = "0" * 64
MOST_PROBLEMS = 1000
OF_THE_END = ("head", "beyond-head")
_OF_THE_TABLES = (
    *("derived", "side-tables", "worklist", "timers", "uses", "constants"),
    *("account", "password", "token", "secret", "channel"),
)


def event_hash(previous: str, topic: str, state: bytes) -> str:
    """The state names its own stream and version, so they are covered too."""
    return sha256(f"{previous}\n{topic}\n".encode() + state).hexdigest()


def next_seal(seal: str, digest: str) -> str:
    return sha256(f"{seal}\n{digest}".encode()).hexdigest()


def read_seal(typed: str | None) -> str | None:
    seal = typed and "".join(typed.lower().split())
    if seal is not None and not re.fullmatch("[0-9a-f]{16,64}", seal):
        raise refuse("input.not-a-seal", "seal")
    return seal


@dataclass(frozen=True)
class Problem:
    kind: str
    message: Message
    stream: str | None = None
    version: int | None = None


@dataclass
class Verdict:
    events: int = 0
    position: int = 0
    seal: str = ORIGIN
    problems: list[Problem] = field(default_factory=list)
    sealed_at: int | None = None
    """The position at which the seal that was asked about was the head."""
    to_reconsider: list[str] = field(default_factory=list)
    """The tests whose reports today's rules would change, if the tests were replayed."""

    @property
    def full(self) -> bool:
        return len(self.problems) >= MOST_PROBLEMS

    @property
    def damage(self) -> list[Problem]:
        """The problems of the history itself."""
        return [problem for problem in self.problems if problem.kind not in _OF_THE_TABLES]

    @property
    def damaged_tests(self) -> set[str]:
        """A stream such as 26-0042/timers belongs to its test."""
        return {problem.stream.partition("/")[0] for problem in self.damage if problem.stream}

    def add(
        self, kind: str, stream: str | None = None, version: int | None = None, **more: Param
    ) -> None:
        if not self.full:
            message = say(f"damage.{kind}", test=stream or "", version=version or 0, **more)
            self.problems.append(Problem(kind, message, stream, version))


@dataclass(frozen=True)
class Link:
    """An event as it is stored, with the store's seal before and after it."""

    position: int
    topic: str
    state: bytes
    hash: str
    seal_before: str
    seal: str
