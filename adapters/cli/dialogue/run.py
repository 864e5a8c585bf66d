"""One sitting at the terminal. Each step is stored as it is completed, so leaving is safe."""

from ....domain.core.objections import Refusal
from ....domain.core.steps import Finish
from ....projections.models.tests import PromptView, Status
from ....projections.queries.tests import get_history, get_result, get_status, status_after
from ....projections.refusals import worded
from ....workflows.services.changes import Guard
from ....workflows.services.corrections import undo_step
from ...i18n import values
from ..screen import Screen
from ..terminal import Terminal
from ..views import results, status, trail
from .choosing import choose
from .entering import StepEntry
from .form import Form
from .questions import Keyword, Questions
from .waiting import wait


class Dialogue:
    def __init__(self, terminal: Terminal, test: str) -> None:
        self._test = get_status(terminal.session, test)
        if terminal.options.json:
            terminal.screen = Screen(stderr=True)
        self._terminal, self._screen, self._words = terminal, terminal.screen, terminal.words
        self._session, self._id, self._questions = (
            terminal.session,
            self._test["id"],
            Questions(terminal),
        )
        self._unsaved: Form | None = None

    def run(self) -> None:
        status.title(self._terminal, self._test)
        if self._open():
            self._screen.line((self._words("run.welcome"), "dim"))
        try:
            self._go_on()
        except (EOFError, KeyboardInterrupt):
            self._screen.unbroken("")
            self._notice_a_last_write()
        self._leave()

    def _notice_a_last_write(self) -> None:
        """Ctrl-C may fall just after a step is stored, and it must not be called unrecorded."""
        form = self._unsaved
        for event in get_history(self._session, self._id)["events"][self._test["version"] :]:
            if form and event["step"] == form.step and form.sent:
                trail.entry(self._terminal, self._test["method"], event)
                self._screen.line((self._words("run.was-recorded"), "yellow"), indent=2)
                self._unsaved = None

    def _open(self) -> bool:
        self._test = get_status(self._session, self._id)
        return not self._test["finished"] and self._test["state"] != "cancelled"

    def _go_on(self) -> None:
        wish = None
        while wish != "quit" and self._open():
            try:
                self._turn(wish)
                wish = None
            except Keyword as keyword:
                wish = keyword.name
            self._give_back()

    def _turn(self, wish: str | None) -> None:
        prompts = [prompt for prompt in self._test["next"] if prompt["urgency"] != "optional"]
        if wish == "undo":
            self._undo()
        elif wish == "steps" or not prompts:
            if chosen := choose(self._terminal, self._questions, self._test):
                self._take(chosen)
        elif ready := [prompt for prompt in prompts if prompt["urgency"] != "waiting"]:
            self._take(ready[0], others=len(ready) - 1)
        else:
            wait(self._terminal, self._questions, self._test, prompts[0])

    def _take(self, prompt: PromptView, others: int = 0) -> None:
        terminal, screen, words = self._terminal, self._screen, self._words
        if prompt["step"] == Finish.name:
            results.points(terminal, get_result(self._session, self._id))
        screen.heading(values.step_name(words, self._test["method"], prompt["step"]))
        if prompt["prompt"]:
            status.instruction(terminal, prompt)
        if others:
            screen.line((words("run.others", count=others), "dim"))
        if not prompt.get("batch"):
            self._enter(prompt)
            return
        screen.line((words("run.batch"), "dim"))
        version = self._test["version"]
        for each in prompt["batch"]:
            screen.line((values.capital(values.subject(words, each) or each["prompt"]), "bold"))
            self._enter(each, skippable=True)
        if self._test["version"] == version:
            raise Keyword("steps")

    def _enter(self, prompt: PromptView, *, skippable: bool = False) -> None:
        form = self._unsaved = Form(self._terminal, self._questions, self._id, prompt)
        if not form.fill(skippable=skippable):
            return
        after = StepEntry(self._terminal, self._questions, self._test, form).record()
        if after is None:
            self._give_back()
            return
        self._unsaved = None
        self._acknowledge(after, "run.recorded")

    def _acknowledge(self, after: Status, key: str) -> None:
        self._screen.line((self._words(key, version=after["version"]), "green"), indent=2)
        for point in after["points"]:
            if point not in self._test["points"]:
                self._screen.line(results.in_a_line(self._words, point), indent=2, lead="= ")
        for finding in status.fresh(after, self._test["findings"]):
            status.finding(self._terminal, finding)
        self._test = after

    def _undo(self) -> None:
        steps = {step["step"] for step in self._terminal.method(self._test["method"])["steps"]}
        events = get_history(self._session, self._id)["events"][: self._test["version"]]
        standing = [e for e in events if e["step"] in steps and not e.get("withdrawn_by")]
        if not standing:
            self._questions.complain(self._words("run.nothing-to-undo"), "yellow")
            return
        self._screen.heading(self._words("run.undoing"))
        trail.entry(self._terminal, self._test["method"], standing[-1])
        if reason := self._questions.ask(self._words("run.undo-reason")):
            try:
                after = status_after(
                    self._session,
                    undo_step(self._session, self._id, reason, Guard(None, len(events))),
                )
            except Refusal as refusal:
                self._questions.complain(worded(refusal, self._terminal.words).message)
            else:
                self._acknowledge(after, "run.undone")

    def _give_back(self) -> None:
        """What was typed and not recorded is shown as a command, so that it is not lost."""
        form, self._unsaved = self._unsaved, None
        if form and form.typed:
            fields = {name: values.as_typed(value) for name, value in form.fields.items()}
            command = self._terminal.command("do", self._id, form.step, fields=fields)
            self._screen.line((self._words("run.not-recorded"), "yellow"), indent=2)
            self._screen.command(command + (f" --at {form.at}" if form.at else ""), indent=4)

    def _leave(self) -> None:
        terminal, screen = self._terminal, self._screen
        self._give_back()
        still_open = self._open()
        screen.gap()
        if still_open:
            screen.line(self._words("run.goodbye"))
            screen.command(terminal.command("run", self._id))
        elif self._test["finished"]:
            results.show(terminal, get_result(self._session, self._id))
        else:
            status.onward(terminal, self._test)
        if terminal.options.json:
            terminal.emit(self._test)
