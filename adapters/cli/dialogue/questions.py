"""Asking one question, and the words that may be typed in place of any answer."""

import re
from collections.abc import Collection

from ....domain.core.fields import NO, YES, folded
from ...i18n import Words, languages
from ..terminal import Terminal
from .keyboard import Keyboard

KEYWORDS = ("back", "steps", "time", "more", "undo", "quit", "help")
LEAVING = ("steps", "undo", "quit")


class Keyword(Exception):
    """Typed in place of an answer. Whoever can act on it catches it."""

    def __init__(self, name: str, rest: str = "") -> None:
        super().__init__(name)
        self.name, self.rest = name, rest


def keyword_in(line: str) -> Keyword | None:
    """Those of any language work in each. "time ran out" is an answer; "time 14:30" is not."""
    word, _, rest = folded(line).partition(" ")
    for name in KEYWORDS:
        said = (Words(language)(f"keyword.{name}") for language in languages())
        spellings = folded(" ".join(said)).replace(",", "").split()
        if word in spellings and (not rest or (name == "time" and re.search(r":\d\d$", rest))):
            return Keyword(name, rest)
    return None


class Questions:
    def __init__(self, terminal: Terminal) -> None:
        self.screen, self.words, self.keyboard = terminal.screen, terminal.words, Keyboard()

    def ask(self, question: str, default: str = "", also: Collection[str] = ()) -> str:
        """`also` names the keywords that the caller handles, beside those that leave the step."""
        while True:
            self._put(question, default)
            line = self.keyboard.read()
            if not (self.keyboard.live and self.screen.live):
                self.screen.unbroken(line)
            keyword = keyword_in(line)
            if keyword is None:
                unquoted = line[1:-1] if line[:1] == line[-1:] == '"' else ""
                return unquoted if keyword_in(unquoted) else line
            if keyword.name in (*LEAVING, *also):
                raise keyword
            if keyword.name == "help":
                self.explain()
            else:
                self.complain(self.words("run.not-here"))

    def confirm(
        self, question: str, default: bool | None = False, also: Collection[str] = ()
    ) -> bool:
        shown = "" if default is None else self.words("cli.yes" if default else "cli.no")
        while True:
            answer = folded(self.ask(f"{question} ({self.words('typing.boolean')})", shown, also))
            if answer in YES | NO:
                return answer in YES
            if not answer and default is not None:
                return default
            self.complain(self.words("run.yes-or-no"))

    def explain(self) -> None:
        rows = [(self.words(f"keyword.{k}"), self.words(f"run.help-{k}")) for k in KEYWORDS]
        rows = [("Enter", self.words("run.help-enter")), ("-", self.words("run.help-dash")), *rows]
        self.screen.pairs(rows, indent=4, style="cyan")

    def complain(self, text: str, style: str = "red") -> None:
        self.screen.line((text, style), indent=2, lead=("! ", style))

    def _put(self, question: str, default: str) -> None:
        offer = f" [{default}]" if default else ""
        if len(question) + len(offer) > self.screen.width - 12:
            self.screen.line(question, indent=2)
            question = " "
        self.screen.unbroken(question, (offer, "cyan"), ": ", indent=2, end="")
