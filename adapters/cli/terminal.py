"""What a command works with: the laboratory, the words and the screen."""

import re
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from ...domain.core.objections import Refusal
from ...projections.json_text import as_json
from ...projections.refusals import worded
from ..i18n import Words, chosen_language, system_language
from .command_line import VALUED, Options
from .escaping import BLANK, quoted, visible
from .program import Program

if TYPE_CHECKING:
    from ...projections.models.tests import FieldView, MethodView
    from ...projections.session import Session
    from .screen import Screen

Model = TypeVar("Model", bound=Mapping[str, Any])


class Terminal:
    def __init__(self, program: Program, clock: Callable[[], datetime]) -> None:
        self.program, self.clock, self.options = program, clock, Options()
        self.words = Words(system_language())
        with suppress(Refusal):
            self.words = Words(chosen_language(None))
        self.creates_store = True
        """A command that vouches for a store must not find an empty one of its own making."""
        self._methods: dict[str, MethodView] = {}

    def adopt(self, options: Options) -> None:
        self.options = options
        self.words = Words(chosen_language(options.lang))

    @cached_property
    def session(self) -> "Session":
        """Opening it puts `words` into the laboratory's own zone."""
        given = self.options
        return self.program.open_session(
            given.db,
            given.by,
            self.words,
            given.tz,
            self.clock,
            "terminal",
            create=self.creates_store,
        )

    @cached_property
    def screen(self) -> "Screen":
        from .screen import Screen

        return Screen()

    def method(self, name: str) -> "MethodView":
        from ...projections.reference import method_view

        if name not in self._methods:
            self._methods[name] = method_view(name, self.words)
        return self._methods[name]

    def fields_of(self, method: str, step: str) -> Mapping[str, "FieldView"]:
        described = self.method(method)
        steps = {each["step"]: each["fields"] for each in described["steps"]}
        fields = {**steps, "start": described["start"]}.get(step, ())
        return {field["name"]: field for field in fields}

    def close(self) -> None:
        if "session" in vars(self):
            self.session.store.close()

    def show(self, document: Model, view: Callable[["Terminal", Model], None]) -> None:
        if self.options.json:
            self.emit(document)
        else:
            view(self, document)
            for notice in document.get("notices", ()):
                self.screen.gap()
                self.screen.line((notice, "yellow"))

    def emit(self, document: Mapping[str, object]) -> None:
        print(as_json(document), flush=True)

    def warn(self, text: str, style: str = "yellow") -> None:
        if sys.stderr.isatty():
            from .screen import Screen

            Screen(stderr=True).line((text, style))
        else:
            print(visible(text), file=sys.stderr, flush=True)

    def refuse(self, refusal: Refusal) -> None:
        error, way_on = worded(refusal, self.words).as_json(), ""
        if refusal.kind == "out-of-standard":
            way_on = self.words("cli.deviate-in-file" if refusal.line else "cli.deviate")
            error["message"] = f"{refusal.message} {way_on}"
        if self.options.json:
            self.emit({"error": error})
            return
        self.warn(refusal.message, "red")
        for line in filter(None, (way_on, *getattr(refusal, "__notes__", ()))):
            self.warn(line, "")

    def command(self, *words: str, fields: Mapping[str, str] | None = None) -> str:
        """A line to copy. It keeps this run's options, so that it reaches the same store."""
        parts = ["soillab", *map(quoted, words)]
        parts += [f"{name}={quoted(value)}" for name, value in (fields or {}).items()]
        for option in VALUED:
            if value := getattr(self.options, option[2:]):
                secret = re.search("://.*(:.*@|password=)", value)
                parts += [option, BLANK if secret else quoted(value)]
        return " ".join(parts)

    @contextmanager
    def progress(self, key: str) -> Iterator[Callable[[int, int], None]]:
        if not sys.stderr.isatty():
            yield lambda done, total: None
            return
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(self.words(key), total=None)

            def advance(done: int, total: int) -> None:
                if done % (total // 200 + 1) == 0:
                    bar.update(task, completed=done, total=total)

            yield advance
