"""The fields of one step, asked one by one. What was typed outlives any refusal."""

from contextlib import suppress

from ....domain.core.fields import folded
from ....domain.core.objections import Refusal
from ....domain.core.times import Here, read_moment
from ....projections.models.tests import FieldView, PromptView
from ....projections.plain import plain
from ....projections.queries.equipment import list_instruments, usual_mould
from ....projections.refusals import worded
from ....workflows.engine.commands import model_of
from ....workflows.services.bench import preview_step
from ....workflows.services.readings import MARK, Reader
from ...i18n import values
from ..terminal import Terminal
from .questions import Keyword, Questions

_HANDLED = ("back", "time", "more")


class Form:
    def __init__(
        self, terminal: Terminal, questions: Questions, test: str, prompt: PromptView
    ) -> None:
        self._terminal, self._questions, self._test = terminal, questions, test
        self._words, self.prompt, self.step = terminal.words, prompt, prompt["step"]
        self._fields = [each for each in prompt["fields"] if each["name"] not in prompt["subject"]]
        self._asked = [each for each in self._fields if each["ask"]]
        self._listed = _registered(terminal, prompt)
        if self._listed:
            self._asked[:0] = [each for each in self._fields if each["name"] == "equipment"]
        self._answers: dict[str, object] = {}
        self._offered: dict[str, object] = {}
        """The defaults that were accepted. They are offered anew if what they came from changes."""
        self.at: str | None = None
        self.sent = False
        """Handed to the store, which has not refused it."""

    @property
    def fields(self) -> dict[str, object]:
        given = {name: value for name, value in self._answers.items() if value is not None}
        return {**self.prompt["subject"], **given}

    @property
    def typed(self) -> bool:
        return bool(self._answers.keys() - self._offered.keys())

    def fill(self, again: str | None = None, *, skippable: bool = False) -> bool:
        """Asks for everything or, given `again`, for that field and what follows from it.

        False if the step was skipped by an empty first answer.
        """
        whole = again not in [each["name"] for each in self._fields]
        self._asked += [e for e in self._fields if e["name"] == again and e not in self._asked]
        place = 0 if whole else [each["name"] for each in self._asked].index(again or "")
        insisted = place
        while place < max(len(self._asked), 1):
            try:
                if not self._asked:
                    self._confirm_done()
                elif (whole or place <= insisted or self._stale(place)) and not self._ask(
                    place, skippable=skippable and not self._answers
                ):
                    return False
                place += 1
            except Keyword as keyword:
                if keyword.name not in _HANDLED:
                    raise
                place, insisted = self._obey(keyword, place), max(place, insisted)
        return True

    def ask_time(self, typed: str = "") -> None:
        """The time is pinned at once, so that "23:50" is still today's if midnight passes."""
        while typed := typed or self._questions.ask(self._words("run.when")):
            here = Here(self._words.zone, self._terminal.clock())
            try:
                moment = read_moment(typed, here)
            except Refusal as refusal:
                self._questions.complain(worded(refusal, self._words).message)
                typed = ""
            else:
                self.at = moment.isoformat()
                self._terminal.screen.line(self._words("cli.done-at", at=moment), indent=2)
                return
        self.at = None

    def in_its_labels(self, refusal: Refusal) -> str:
        """A refusal heads a value by its field's name, which this reader was never shown."""
        text = worded(refusal, self._words).message
        for field in self._fields:
            text = text.replace(f"{field['name']}: ", f"{values.capital(field['label'])}: ")
        return text

    def _obey(self, keyword: Keyword, place: int) -> int:
        if keyword.name == "back":
            if not place:
                self._questions.complain(self._words("run.first-field"), "yellow")
            return max(place - 1, 0)
        if keyword.name == "time":
            self.ask_time(keyword.rest)
        elif extra := [each for each in self._fields if each not in self._asked]:
            # Asked first, since one of them may supply the rest, as a mould's name does its mass.
            self._asked[place:place] = extra
            labels = "; ".join(values.capital(each["label"]) for each in extra)
            self._terminal.screen.line(self._words("run.added", labels=labels), indent=2)
        else:
            self._questions.complain(self._words("run.no-more"), "yellow")
        return place

    def _confirm_done(self) -> None:
        if not self._questions.confirm(self._words("run.done"), True, also=_HANDLED):
            raise Keyword("steps")

    def _ask(self, place: int, *, skippable: bool) -> bool:
        field = self._asked[place]
        name, offer = field["name"], self._offer(place)
        own = name in self._answers and name not in self._offered
        default = self._answers[name] if own else offer
        for number, said in enumerate(field.get("choices", {}).values(), start=1):
            self._terminal.screen.line(said, indent=4, lead=(f"{number}. ", "cyan"))
        if name == "equipment" and self._listed:
            self._terminal.screen.line(self._words("cli.in-register", ids=self._listed), indent=2)
        while True:
            shown = "" if skippable else self._shown(field, default)
            answer = self._questions.ask(self._question(field), shown, _HANDLED)
            if not answer and skippable:
                return False
            cleared = answer == "-" and field["type"] != "boolean"
            value = None if cleared else _chosen(field, answer) if answer else default
            if answer.startswith(MARK) and (value := self._taken(name, answer)) is None:
                continue
            if value is None and field["required"]:
                self._questions.complain(self._words("run.needed"))
            elif problem := self._problem(place, value):
                self._questions.complain(problem)
            else:
                break
        self._answers[name] = value
        if answer or own:
            self._offered.pop(name, None)
        else:
            self._offered[name] = offer
        return True

    def _taken(self, name: str, answer: str) -> object:
        session = self._terminal.session
        model = model_of(session.store.tests.get(self._test), self.step)
        try:
            value = Reader(session).of_fields(model, {name: answer})[name]
        except Refusal as refusal:
            self._questions.complain(worded(refusal, self._words).message)
            return None
        self._terminal.screen.line((values.figure(self._words, value), "bold"), indent=2)
        return value

    def _question(self, field: FieldView) -> str:
        form = self._words.first(f"typing.{field['type']}")
        return values.labelled(field) + (f" ({form})" if form else "")

    def _shown(self, field: FieldView, default: object) -> str:
        if default is not None:
            return values.figure(self._words, default) if field["type"] != "text" else str(default)
        return "" if field["required"] or field["type"] == "boolean" else self._words("run.skip")

    def _stale(self, place: int) -> bool:
        name = self._asked[place]["name"]
        moved = name in self._offered and self._offered[name] != self._offer(place)
        return moved or name not in self._answers

    def _before(self, place: int) -> dict[str, object]:
        names = [*self.prompt["subject"], *(each["name"] for each in self._asked[:place])]
        return {name: value for name, value in self.fields.items() if name in names}

    def _offer(self, place: int) -> object:
        field, suggested = self._asked[place], dict(self.prompt["suggested"])
        with suppress(Refusal):  # The step as a whole will be refused for the same cause.
            found, _ = preview_step(
                self._terminal.session, self._test, self.step, self._before(place)
            )
            suggested |= plain(found, self._words.zone)
        if field["name"] == "equipment" and "mould" in self.prompt.get("fills", ()):
            return usual_mould(self._terminal.session, self._test)
        plain_no = field["type"] == "boolean" and not field["required"]
        return suggested.get(field["name"], False if plain_no else None)

    def _problem(self, place: int, value: object) -> str | None:
        name = self._asked[place]["name"]
        try:
            preview_step(
                self._terminal.session, self._test, self.step, {**self._before(place), name: value}
            )
        except Refusal as refusal:
            if refusal.field == name:
                return values.capital(
                    worded(refusal, self._words).message.removeprefix(f"{name}: ")
                )
        return None


def _registered(terminal: Terminal, prompt: PromptView) -> tuple[str, ...]:
    """The instruments that could fill in this step. A tin is named by its label instead."""
    kinds = [kind for kind in prompt.get("fills", ()) if kind != "tin"]
    listed = list_instruments(terminal.session)["equipment"] if kinds else []
    return tuple(each["ref"] for each in listed if each["kind"] in kinds and not each["retired_on"])


def _chosen(field: FieldView, answer: str) -> str:
    choices = field.get("choices", {})
    for number, (name, said) in enumerate(choices.items(), start=1):
        if answer not in choices and folded(answer) in (str(number), folded(said)):
            return str(name)
    return answer
