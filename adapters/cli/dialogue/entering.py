"""From a filled form to a recorded step: refusals, doubts, deviations and other writers."""

from ....projections.reader import Document
from ...refusal import Refusal
from ..terminal import Terminal
from ..views import status, trail
from .form import Form
from .questions import Questions

OUT_OF_TURN = ("test.out-of-turn", "test.finished", "test.cancelled", "test.no-graph")


class Entering:
    def __init__(
        self, terminal: Terminal, questions: Questions, test: Document, form: Form
    ) -> None:
        self._terminal, self._questions, self._words = terminal, questions, terminal.words
        self._test, self._form = test, form
        self._deviation: str | None = None

    def record(self) -> Document | None:
        """The test with the step in it, or None if the step was given up."""
        while True:
            try:
                if not self._still_wanted():
                    return None
                if self._believed():
                    self._form.sent = True
                    return self._terminal.lab.do(
                        self._test["id"],
                        self._form.step,
                        self._form.fields,
                        at=self._form.at,
                        deviation=self._deviation,
                        expect_version=self._test["version"],
                    )
            except Refusal as refusal:
                self._form.sent = False
                if refusal.kind != "conflict" and not self._mended(refusal):
                    return None

    def _still_wanted(self) -> bool:
        lab, seen = self._terminal.lab, self._test["version"]
        test = lab.next(self._test["id"])
        if test["version"] == seen:
            return True
        self._questions.complain(self._words("run.changed"), "yellow")
        for event in lab.history(test["id"])["events"][seen : test["version"]]:
            trail.entry(self._terminal, test["method"], event)
        self._test, self._deviation = test, None
        return self._questions.confirm(self._words("run.still-record"), None)

    def _believed(self) -> bool:
        form = self._form
        found = self._terminal.lab.consider(
            self._test["id"], form.step, form.fields, at=form.at, deviation=self._deviation
        )
        doubts = [each for each in found["findings"] if each["kind"] == "unlikely"]
        for doubt in doubts:
            stored = [each for each in doubt["suspects"] if each <= self._test["version"]]
            unstored = {"version": None, "deviation": None, "suspects": stored}
            status.finding(self._terminal, doubt | unstored)
        if not doubts or self._questions.confirm(self._words("run.is-it-right")):
            return True
        self._retype(doubts[0]["field"])
        return False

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
