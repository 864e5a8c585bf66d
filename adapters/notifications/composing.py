"""The words of a message."""

from dataclasses import dataclass
from datetime import datetime

from ...domain.core.message import say
from ...domain.notifications import LATE_RING, Notification
from ...workflows.engine.aggregate import SoilTest
from ...workflows.services.overdue import with_deadlines
from ..i18n import Words

MOST_LINES = 15
LONGEST_LINE = 600
LONGEST_LIST = 3000
"""Telegram takes 4096 characters in all."""


@dataclass(frozen=True)
class Note:
    """Plain text. `about` is for programs: it goes into a webhook's fields."""

    key: str
    title: str
    body: str
    about: dict[str, str]


def trial_note(letter: Notification, channel: str, words: Words, address: str | None) -> Note:
    body = "\n\n".join(filter(None, (words("notify.trial-body", name=channel), address)))
    return Note(letter.key, words("notify.trial-title"), body, {"kind": letter.kind})


def note(
    letter: Notification, test: SoilTest, words: Words, address: str | None, now: datetime
) -> Note | None:
    """None if all that it was to tell of has been done."""
    overdue = letter.kind == "overdue"
    lines = _overdue(test, words, now) if overdue else _due(letter, test, words, now)
    if not lines:
        return None
    sample = " ".join(test.start.sample.split())
    key = "notify.overdue-title" if overdue else "notify.due-title"
    method = words.first(f"method.{test.method.name}") or test.method.name
    link = f"{address}/tests/{test.name}" if address else ""
    way_on = link or words("notify.no-link", test=test.name)
    body = "\n".join((method, "", *_shortened(lines, words), "", way_on))
    about = {"kind": letter.kind, "test": test.name, "sample": sample, "link": link}
    return Note(letter.key, words(key, test=test.name, sample=sample), body, about)


def _due(letter: Notification, test: SoilTest, words: Words, now: datetime) -> list[str]:
    owed = [timer for timer in test.timers() if timer.key(test.name) in letter.timers]
    lines = [words.render(timer.text) for timer in owed]
    if owed and now - (due := min(timer.due for timer in owed)) > LATE_RING:
        lines.insert(0, words("notify.was-due", due=due))
    return lines


def _overdue(test: SoilTest, words: Words, now: datetime) -> list[str]:
    return [
        words.render(say("notify.overdue-line", due=p.not_after or p.not_before or at, text=p.text))
        for at, p in with_deadlines(test)
        if at < now
    ]


def _shortened(lines: list[str], words: Words) -> list[str]:
    distinct = list(dict.fromkeys(" ".join(line.split()) for line in lines))
    kept: list[str] = []
    for line in distinct[:MOST_LINES]:
        if sum(map(len, kept)) + min(len(line), LONGEST_LINE) > LONGEST_LIST:
            break
        kept.append(line if len(line) <= LONGEST_LINE else line[: LONGEST_LINE - 1] + "…")
    if rest := len(distinct) - len(kept):
        kept.append(words("notify.more", count=rest))
    return kept
