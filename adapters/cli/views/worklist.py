"""The whole laboratory's work, and its timers."""

from ....projections.models.laboratory import TimerView, WorklistView
from ....projections.models.tests import PromptView, Summary
from ...i18n import values
from ..terminal import Terminal
from . import status, timing


def show(terminal: Terminal, work: WorklistView) -> None:
    screen, words = terminal.screen, terminal.words
    groups(terminal, work)
    screen.gap()
    if work["tests"]:
        screen.line((words("cli.go-on"), "dim"))
        screen.command(terminal.command("run", work["tests"][0]["id"]))
    else:
        screen.line(words("cli.no-work"))


def groups(terminal: Terminal, work: WorklistView) -> None:
    screen, words = terminal.screen, terminal.words
    for urgency, colour in status.COLOURS.items():
        tests = [test for test in work["tests"] if _stands_under(test, urgency)]
        if tests:
            screen.heading(words(f"urgency.{urgency}"), colour)
        for test in tests:
            _test(terminal, test)
            for prompts in status.alike(test, urgency):
                _task(terminal, test, prompts)
    for name, tests in (("returned", work["returned"]), ("submitted", work["submitted"])):
        if tests:
            screen.heading(words(f"today.{name}"))
        for test in tests:
            _test(terminal, test)
            if back := test["review"]["returned"]:
                screen.line(
                    (words("cli.returned-by", **back), "yellow"), indent=len(test["id"]) + 4
                )
    if work["reminders"]:
        screen.heading(words("cli.reminders"))
    for reminder in work["reminders"]:
        screen.line(reminder["message"], indent=2, lead=(f"{reminder['test']}  ", "bold"))
        due = values.capital(timing.when(terminal, reminder["due"]))
        screen.line((f"{due}.", "yellow"), indent=len(reminder["test"]) + 4)


def ring(terminal: Terminal, timer: TimerView) -> None:
    words = terminal.words
    late = f" [{words('cli.missed')}]" if timer["late"] else ""
    due = values.moment(words, timer["due"])
    terminal.screen.control("\a")
    terminal.screen.unbroken(
        f"{due}  ", (timer["test"], "bold"), "  ", timer["message"], (late, "red")
    )


def _stands_under(test: Summary, urgency: str) -> bool:
    """What is merely allowed is listed only for a test that would otherwise not be seen."""
    urgencies = {prompt["urgency"] for prompt in values.singly(test["next"])}
    return urgencies <= {urgency} if urgency == "optional" else urgency in urgencies


def _test(terminal: Terminal, test: Summary) -> None:
    about = (
        f"{status.sample(terminal, test)} · {values.method_name(terminal.words, test['method'])}"
    )
    terminal.screen.line(about, indent=2, lead=(f"{test['id']}  ", "bold"))


def _task(terminal: Terminal, test: Summary, prompts: list[PromptView]) -> None:
    first, indent = prompts[0], len(test["id"]) + 4
    text = values.step_name(terminal.words, test["method"], first["step"])
    if len(prompts) > 1:
        text += f" × {len(prompts)}"
    elif subject := values.subject(terminal.words, first):
        text += f": {subject}"
    terminal.screen.line(
        text, (values.clause(terminal.words, first["clause"]), "dim"), indent=indent
    )
    if window := timing.window(terminal, first):
        terminal.screen.line((window, status.COLOURS[first["urgency"]]), indent=indent)
