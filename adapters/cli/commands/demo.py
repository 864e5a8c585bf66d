"""A scratch laboratory to look round."""

import os
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any

from typer import Option

from ....projections.queries.lists import find_tests, get_worklist
from ....projections.queries.tests import get_result
from ..arguments import whole
from ..terminal import Terminal
from ..views import results, worklist


def demo(
    terminal: Terminal,
    no_serve: Annotated[bool, Option("--no-serve")] = False,
    port: Annotated[str | None, Option("--port", metavar="P")] = None,
) -> None:
    """With no terminal it serves only if a port is asked for."""
    given, chosen = terminal.options, whole("port", port)
    with terminal.progress("demo.building") as progress:
        db, users = terminal.program.build_demo(
            given.db, terminal.words, given.tz, terminal.clock(), progress
        )
    terminal.options = replace(given, db=db)
    if no_serve or given.json or (chosen is None and not (sys.stdin and sys.stdin.isatty())):
        name = terminal.session.store.name  # An address may hold a password.
        terminal.show(
            {"db": name, "made_up": True, "users": users, **find_tests(terminal.session, {})}, _tour
        )
    else:
        _serve(terminal, users, {} if chosen is None else {"port": chosen})


def _serve(terminal: Terminal, users: list[dict[str, str]], options: Mapping[str, int]) -> None:
    screen, words = terminal.screen, terminal.words
    server = terminal.program.server(terminal.session, **options)
    administrator = terminal.session.store.accounts.users.administrators()[0]
    with suppress(KeyboardInterrupt), terminal.program.simulated_balance(terminal.session):
        screen.line((words("demo.made-up"), "yellow"))
        screen.line(words("demo.balance"))
        screen.heading(words("demo.open"))
        screen.command(server.link(administrator))
        _users(terminal, users)
        screen.heading(words("demo.later"))
        screen.command(terminal.command("serve"))
        screen.command(terminal.command("next"))
        sys.stdout.flush()
        _open_browser(server.link(administrator))
        server.run()


def _open_browser(link: str) -> None:
    """In a thread, since some browsers return only when they are closed."""
    import webbrowser
    from threading import Thread

    # With no desktop, a text browser would take over the terminal.
    desktop = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if desktop or sys.platform in ("win32", "darwin"):
        Thread(target=webbrowser.open, args=[link], daemon=True).start()


def _users(terminal: Terminal, users: list[dict[str, str]]) -> None:
    terminal.screen.heading(terminal.words("demo.users"))
    terminal.screen.pairs([(user["name"], user["password"]) for user in users])


def _tour(terminal: Terminal, demo: Mapping[str, Any]) -> None:
    from ....workflows.engine.registry import MODULES

    screen, words, work = terminal.screen, terminal.words, get_worklist(terminal.session)
    done = [test for test in demo["tests"] if test["finished"] and test["method"] in MODULES]
    finished = max(done, key=lambda test: any(each["deviation"] for each in test["findings"]))["id"]
    urgent = work["tests"][0]["id"]
    screen.line((words("demo.made-up"), "yellow"))
    screen.gap()
    worklist.groups(terminal, work)
    screen.gap()
    results.show(terminal, get_result(terminal.session, finished))
    screen.heading(words("demo.try"))
    tour = (
        ["serve"],
        ["run", urgent],
        ["next"],
        ["history", finished],
        ["explain", finished, "max_dry_density"],
        ["order"],
        ["week"],
        ["watch"],
        ["verify"],
    )
    for command in tour:
        screen.line(words(f"help.{command[0]}"), indent=2)
        screen.command(terminal.command(*command), indent=4)
    _users(terminal, demo["users"])
    screen.gap()
    screen.line(words("demo.own"))
