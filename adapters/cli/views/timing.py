"""When a step is due, as seen from now."""

from datetime import datetime, timedelta

from ....projections.models.tests import PromptView
from ..terminal import Terminal


def day_and_time(terminal: Terminal, iso: str) -> str:
    words = terminal.words
    then = datetime.fromisoformat(iso).astimezone(words.zone)
    days = (then.date() - terminal.clock().astimezone(words.zone).date()).days
    name = {-1: "yesterday", 0: "today", 1: "tomorrow"}.get(days)
    day = words(f"cli.{name}") if name else words.value(then.date())
    return words("cli.day-at", day=day, time=f"{then:%H:%M}")


def when(terminal: Terminal, iso: str) -> str:
    """Such as "tomorrow at 05:00, in 3 h 20 min"."""
    left = datetime.fromisoformat(iso) - terminal.clock()
    key = "cli.ahead" if left > timedelta(0) else "cli.ago"
    return terminal.words(key, moment=day_and_time(terminal, iso), span=left)


def window(terminal: Terminal, prompt: PromptView) -> str:
    words, opens, closes = terminal.words, prompt["not_before"], prompt["not_after"]
    if prompt["urgency"] == "overdue":
        return words("cli.was-due", when=when(terminal, closes or opens or ""))
    parts = []
    if opens and datetime.fromisoformat(opens) > terminal.clock():
        parts.append(words("cli.not-before", when=when(terminal, opens)))
    if closes:
        parts.append(words("cli.not-after", when=when(terminal, closes)))
    return " ".join(parts)
