"""Counting down to the next step."""

from datetime import datetime
from math import ceil

from ....projections.models.tests import PromptView, Summary
from ....projections.queries.tests import get_status
from ..terminal import Terminal
from ..views import status
from .questions import LEAVING, Keyword, Questions, keyword_in

TICKS_BETWEEN_LOOKS = 10
TICK_S = 0.25


def wait(terminal: Terminal, questions: Questions, test: Summary, prompt: PromptView) -> None:
    """Returns when the time has come or the test has changed. Enter asks for the other steps."""
    screen, words = terminal.screen, terminal.words
    ready = datetime.fromisoformat(prompt["not_before"] or "")
    screen.heading(words("run.waiting"), "yellow")
    status.instruction(terminal, prompt)
    screen.line((words("run.while-waiting"), "dim"))
    shown, ticks, line = "", 0, None
    while line is None and (left := ceil((ready - terminal.clock()).total_seconds())) > 0:
        clock = words("run.left", left=f"{left // 3600}:{left // 60 % 60:02}:{left % 60:02}")
        if clock != shown and screen.live:
            _count(terminal, clock, first=not shown)
            shown = clock
        line, ticks = questions.keyboard.poll(TICK_S), ticks + 1
        looks = line is None and ticks % TICKS_BETWEEN_LOOKS == 0
        if looks and get_status(terminal.session, test["id"])["version"] != test["version"]:
            screen.line((words("run.changed-while-waiting"), "yellow"))
            return
    if line is None:
        screen.control("\a")
        screen.line((words("run.time-has-come"), "bold green"))
        return
    keyword = keyword_in(line)
    if keyword and keyword.name == "help":
        questions.explain()
    else:
        raise keyword if keyword and keyword.name in LEAVING else Keyword("steps")


def _count(terminal: Terminal, clock: str, *, first: bool) -> None:
    """The count stands on the line above the cursor, so that it never overwrites what is typed."""
    screen = terminal.screen
    if first:
        screen.unbroken((clock, "bold"))
    elif not (screen.console.legacy_windows or screen.console.is_dumb_terminal):
        screen.control("\x1b7\x1b[A\r")
        screen.unbroken((f"{clock} ", "bold"), end="")
        screen.control("\x1b8")
    else:
        screen.control("\r")
        screen.unbroken((f"{clock} ", "bold"), end="")
