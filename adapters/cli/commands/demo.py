"""A scratch laboratory to look round."""

from dataclasses import replace

from ....projections.reader import Document
from ..terminal import Terminal
from ..views import results, worklist


def demo(terminal: Terminal) -> None:
    from ...demo import build

    given = terminal.options
    with terminal.progress("demo.building") as progress:
        db = build(given.db, terminal.words, given.tz, terminal.clock(), progress)
    terminal.options = replace(given, db=db)
    terminal.show({"db": db, "made_up": True, **terminal.lab.list()}, _tour)


def _tour(terminal: Terminal, demo: Document) -> None:
    from ....workflows.methods import MODULES

    screen, words, work = terminal.screen, terminal.words, terminal.lab.next()
    done = [test for test in demo["tests"] if test["finished"] and test["method"] in MODULES]
    finished = min(done, key=lambda test: list(MODULES).index(test["method"]))["id"]
    urgent = work["tests"][0]["id"]
    screen.line((words("demo.made-up"), "yellow"))
    screen.gap()
    worklist.groups(terminal, work)
    screen.gap()
    results.show(terminal, terminal.lab.result(finished))
    screen.heading(words("demo.try"))
    tour = (["run", urgent], ["next"], ["history", finished], ["watch"], ["verify"])
    for command in tour:
        screen.line(words(f"help.{command[0]}"), indent=2)
        screen.command(terminal.command(*command), indent=4)
    screen.gap()
    screen.line(words("demo.own"))
