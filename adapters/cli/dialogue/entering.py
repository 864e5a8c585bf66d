"""From a filled form to a recorded step: refusals, doubts, deviations and other writers."""

from dataclasses import dataclass

from ....domain.core.objections import Refusal
from ....projections.findings import doubts, finding
from ....projections.models.tests import FindingView, Status
from ....projections.queries.tests import get_history, get_status, status_after
from ....workflows.engine.commands import TypedStep
from ....workflows.engine.workflow import Finding
from ....workflows.services.bench import record_steps
from ....workflows.services.changes import Guard
from ..terminal import Terminal
from ..views import status, trail
from .form import Form
from .questions import Questions

OUT_OF_TURN = ("test.out-of-turn", "test.finished", "test.cancelled", "test.no-graph")


@dataclass
class _Doubted(Exception):
    doubts: list[FindingView]


class StepEntry:
    def __init__(self, terminal: Terminal, questions: Questions, test: Status, form: Form) -> None:
        self._terminal, self._questions, self._words = terminal, questions, terminal.words
        self._test, self._form = test, form
        self._deviation: str | None = None
        self._believed: list[FindingView] = []

    def record(self) -> Status | None:
        """The test with the step in it, or None if the step was given up."""
        while True:
            try:
                if not self._still_wanted():
                    return None
                form, session = self._form, self._terminal.session
                step = TypedStep(form.step, form.fields, form.at, self._deviation)
                guard, form.sent = Guard(None, self._test["version"], self._stop_at_doubts), True
                return status_after(session, record_steps(session, self._test["id"], [step], guard))
            except _Doubted as doubted:
                self._form.sent = False
                self._ask_about(doubted.doubts)
            except Refusal as refusal:
                self._form.sent = False
                if refusal.kind != "conflict" and not self._mended(refusal):
                    return None

    def _still_wanted(self) -> bool:
        session, seen = self._terminal.session, self._test["version"]
        test = get_status(session, self._test["id"])
        if test["version"] == seen:
            return True
        self._questions.complain(self._words("run.changed"), "yellow")
        for event in get_history(session, test["id"])["events"][seen : test["version"]]:
            trail.entry(self._terminal, test["method"], event)
        self._test, self._deviation = test, None
        return self._questions.confirm(self._words("run.still-record"), None)

    def _stop_at_doubts(self, raised: list[Finding]) -> None:
        """Nobody is asked while the store is locked: the step is given up, and sent again."""
        found = doubts([finding(each, self._words, self._test["method"]) for each in raised])
        if found and found != self._believed:
            raise _Doubted(found)

    def _ask_about(self, found: list[FindingView]) -> None:
        for doubt in found:
            stored = [each for each in doubt["suspects"] if each <= self._test["version"]]
            status.finding(
                self._terminal, {**doubt, "version": None, "deviation": None, "suspects": stored}
            )
        if self._questions.confirm(self._words("run.is-it-right")):
            self._believed = found
        else:
            self._retype(found[0]["field"])

    def _mended(self, refusal: Refusal) -> bool:
        questions, form = self._questions, self._form
        questions.complain(form.in_its_labels(refusal))
        if refusal.kind == "failed":
            return questions.confirm(self._words("run.try-again"), True)
        if refusal.kind == "out-of-standard" and questions.confirm(self._words("run.deviate")):
            self._deviation = questions.ask(self._words("run.deviation-reason")) or None
            return True
        if refusal.field == "deviation":
            self._deviation = None
            return True
        too_soon = refusal.field == "at" and form.at is None
        nothing_to_mend = not form.prompt["fields"] and refusal.field != "at"
        if refusal.code in OUT_OF_TURN or refusal.field in form.prompt["subject"]:
            return False
        if too_soon or nothing_to_mend:
            return False
        self._retype(refusal.field)
        return True

    def _retype(self, field: str | None) -> None:
        self._deviation = None
        if field == "at":
            self._form.ask_time()
        else:
            self._terminal.screen.line((self._words("run.retype"), "dim"), indent=2)
            self._form.fill(field)
