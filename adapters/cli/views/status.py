"""One test at the bench: what was recorded, what was found, and what is next."""

from collections.abc import Sequence

from ....projections.models.tests import (
    DifferenceView,
    FindingView,
    Heading,
    PromptView,
    Status,
    Summary,
)
from ....projections.queries.tests import get_history
from ...i18n import values
from ..escaping import BLANK
from ..terminal import Terminal
from . import events, timing

COLOURS = {"overdue": "red", "due": "green", "waiting": "yellow", "optional": ""}


def title(terminal: Terminal, test: Summary) -> None:
    words, screen = terminal.words, terminal.screen
    screen.heading(" · ".join(filter(None, (test["id"], sample(terminal, test), test["site"]))))
    method = f"{values.method_name(words, test['method'])}, {test['standard']}"
    version = words("cli.version", version=test["version"])
    screen.line(f"{method} · {values.state_name(words, test)} · {version}")
    if returned := test["review"]["returned"]:
        screen.line((words("cli.returned-by", **returned), "yellow"))


def sample(terminal: Terminal, test: Heading) -> str:
    return terminal.words("cli.sample", sample=test["sample"])


def show(terminal: Terminal, test: Status) -> None:
    title(terminal, test)
    reconsider(terminal, test.get("reconsider", ()))
    if test["findings"]:
        count = terminal.words("cli.findings-count", count=len(test["findings"]))
        terminal.screen.line((count, "yellow"))
    onward(terminal, test)


def recorded(terminal: Terminal, test: Status, known: Sequence[FindingView] = ()) -> None:
    words, screen = terminal.words, terminal.screen
    event = get_history(terminal.session, test["id"])["events"][test["version"] - 1]
    if test["version"] == 1:
        method = values.method_name(words, test["method"])
        said = words("cli.started", test=test["id"], method=method, standard=test["standard"])
    else:
        step = values.step_name(words, test["method"], event["step"])
        said = words("cli.recorded", test=test["id"], step=step, version=test["version"])
    screen.line((said, "bold green"))
    if event["late"] and event["at"]:
        screen.line(words("cli.done-at", at=values.moment(words, event["at"])), indent=2)
    events.details(terminal, test["method"], event, indent=2)
    findings(terminal, fresh(test, known), "cli.new-findings")
    onward(terminal, test)


def fresh(test: Summary, known: Sequence[FindingView]) -> list[FindingView]:
    return [finding for finding in test["findings"] if finding not in known]


def findings(
    terminal: Terminal, found: Sequence[FindingView], heading: str = "cli.findings"
) -> None:
    if found:
        terminal.screen.heading(terminal.words(heading), "yellow")
    for each in found:
        finding(terminal, each)


def finding(terminal: Terminal, found: FindingView, indent: int = 2) -> None:
    words = terminal.words
    place = [words("cli.clause", clause=found["clause"])] if found["clause"] else []
    if found["version"]:
        place.append(words("cli.version", version=found["version"]))
    source = f" ({', '.join(place)})" if place else ""
    terminal.screen.line(found["message"], (source, "dim"), indent=indent, lead=("! ", "yellow"))
    if (versions := tuple(found["suspects"])) not in ((), (found["version"],)):
        terminal.screen.line(words("review.suspects", versions=versions), indent=indent + 2)
    if found["deviation"]:
        terminal.screen.line(words("cli.deviation", reason=found["deviation"]), indent=indent + 2)


def reconsider(terminal: Terminal, differences: Sequence[DifferenceView]) -> None:
    if differences:
        terminal.screen.heading(terminal.words("review.reconsider"), "yellow")
        for each in differences:
            terminal.screen.line(each["message"], indent=2, lead=("! ", "yellow"))
        terminal.screen.line(terminal.words("review.reconsider-about"), indent=2)


def onward(terminal: Terminal, test: Summary) -> None:
    screen, words = terminal.screen, terminal.words
    for urgency, colour in COLOURS.items():
        groups = alike(test, urgency)
        if groups:
            screen.heading(words(f"urgency.{urgency}"), colour)
        for first, *others in groups:
            instruction(terminal, first, indent=2, lead="• ")
            screen.command(_command(terminal, test["id"], first), indent=4)
            if others:
                screen.line(words("cli.likewise", others=_others(terminal, others)), indent=4)
    screen.gap()
    if test["finished"]:
        screen.line(words("cli.is-finished"))
        screen.command(terminal.command("result", test["id"]))
    elif test["state"] == "cancelled":
        screen.line(words("cli.is-cancelled"))
        screen.command(terminal.command("reopen", test["id"], "--reason", BLANK))
    else:
        screen.line((words("cli.or-run"), "dim"))
        screen.command(terminal.command("run", test["id"]))


def alike(test: Summary, urgency: str) -> list[list[PromptView]]:
    """Prompts of one step together, so that fifteen tins are not fifteen paragraphs."""
    groups: dict[str, list[PromptView]] = {}
    for prompt in values.singly(test["next"]):
        if prompt["urgency"] == urgency:
            groups.setdefault(prompt["step"], []).append(prompt)
    return list(groups.values())


def instruction(terminal: Terminal, prompt: PromptView, indent: int = 0, lead: str = "") -> None:
    clause = values.clause(terminal.words, prompt["clause"])
    terminal.screen.line(prompt["prompt"], (clause, "dim"), indent=indent, lead=lead)
    if window := timing.window(terminal, prompt):
        terminal.screen.line((window, COLOURS[prompt["urgency"]]), indent=indent + len(lead))


def _others(terminal: Terminal, prompts: Sequence[PromptView]) -> str:
    by_time: dict[str, list[str]] = {}
    for prompt in prompts:
        waits = prompt["urgency"] == "waiting" and prompt["not_before"]
        time = f" ({timing.day_and_time(terminal, waits)})" if waits else ""
        by_time.setdefault(time, []).append(
            values.subject(terminal.words, prompt) or prompt["prompt"]
        )
    return "; ".join(", ".join(subjects) + time for time, subjects in by_time.items())


def _command(terminal: Terminal, test: str, prompt: PromptView) -> str:
    """Only what is known is filled in: what is to be observed is left as an ellipsis."""
    fields = {name: values.as_typed(value) for name, value in prompt["subject"].items()}
    for field in prompt["fields"]:
        name = field["name"]
        if field["ask"] and name in prompt["suggested"]:
            fields[name] = values.as_typed(prompt["suggested"][name])
        elif field["ask"] and (field["required"] or field["type"] != "boolean"):
            fields[name] = BLANK
    return terminal.command("do", test, prompt["step"], fields=fields)
