"""The working of a figure, as an indented tree."""

from ....projections.models.working import Explanation, WorkingView
from ...i18n import values
from ..terminal import Terminal

DEEPEST_INDENT = 24


def show(terminal: Terminal, tree: Explanation) -> None:
    words = terminal.words
    terminal.screen.heading(f"{tree['test']} · {tree['standard']}")
    if tree["number"]:
        terminal.screen.line((words("working.as-issued", number=tree["number"]), "dim"))
    _node(terminal, tree["method"], tree, 0, [])
    if not tree["inputs"]:
        terminal.screen.line(words("working.no-working"))


def _node(
    terminal: Terminal, method: str, node: WorkingView, indent: int, told: list[object]
) -> None:
    words, screen, deeper = terminal.words, terminal.screen, min(indent + 2, DEEPEST_INDENT)
    known = node["inputs"] in told
    value = "" if node["name"] == "decided_by" else f": {values.figure(words, node['value'])}"
    aside = f" — {words('working.above')}" if known else values.clause(words, node["clause"])
    lead = (f"{node['symbol'] or '·'}  ", "cyan")
    screen.line(node["label"], (value, "bold"), (aside, "dim"), indent=indent, lead=lead)
    if "version" in node:
        for line in values.entry_lines(words, method, node):
            screen.line((line, "dim"), indent=deeper + 1)
    elif node["inputs"] and not known:
        told.append(node["inputs"])
        screen.line((node["formula"] or "", "green"), indent=deeper + 1)
        for each in node["inputs"]:
            _node(terminal, method, each, deeper, told)
