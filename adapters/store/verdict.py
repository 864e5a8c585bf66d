"""What a check of the store has found."""

from dataclasses import dataclass, field

from ...domain.message import Message, Param, say
from ...projections.reader import Document, Reader
from .chain import ORIGIN

MOST_PROBLEMS = 1000
_MENDED_BY_REBUILD = ("derived", "worklist")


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

    @property
    def full(self) -> bool:
        return len(self.problems) >= MOST_PROBLEMS

    @property
    def damage(self) -> list[Problem]:
        """The problems of the history itself."""
        return [problem for problem in self.problems if problem.kind not in _MENDED_BY_REBUILD]

    def add(
        self, kind: str, stream: str | None = None, version: int | None = None, **more: Param
    ) -> None:
        if not self.full:
            message = say(f"damage.{kind}", test=stream or "", version=version or 0, **more)
            self.problems.append(Problem(kind, message, stream, version))

    def document(self, reader: Reader) -> Document:
        problems = [
            {
                "kind": problem.kind,
                "test": problem.stream,
                "version": problem.version,
                "message": reader.render(problem.message),
            }
            for problem in self.problems
        ]
        head = {"ok": not problems, "events": self.events, "seal": self.seal}
        return head | {"problems": problems, "sealed_at": self.sealed_at}
