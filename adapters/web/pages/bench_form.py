"""A form of the bench: its rows, what was typed into them, and what the server said to it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias
from urllib.parse import parse_qsl, urlencode
from uuid import uuid4

from starlette.datastructures import FormData

from ....domain.core.objections import refuse
from ....domain.core.steps import Station
from ....projections.models.tests import FieldView, PromptView

STEP, CORRECT = "step", "correct"
MOST_CELLS = 3
"""A field of up to so many numbers has a control for each."""
Role: TypeAlias = Literal["implied", "optional", "ticked"]
"""A row is recorded if it is filled in or ticked; an implied one also if a later row is."""


def new_key() -> str:
    return uuid4().hex


@dataclass
class Row:
    """One step. Its controls are named after its subject, so they never pass to another tin."""

    fields: Sequence[FieldView]
    """Each has `ask`. Those of the subject are left out."""
    id: str = "0"
    step: str = ""
    test: str = ""
    prompt: PromptView | None = None
    role: Role = "implied"
    offered: dict[str, str] = field(default_factory=dict)
    """What the controls held before anyone typed."""
    text: str | None = None
    """The instruction, where what was typed has changed its amounts."""

    @property
    def subject(self) -> dict[str, str]:
        return dict(parse_qsl(self.id.partition("&")[2]))

    def control(self, name: str) -> str:
        return f"{self.id}:{name}"

    @property
    def needs_no_typing(self) -> bool:
        asked = (each for each in self.fields if each["ask"] and each["type"] != "boolean")
        return all(self.offered.get(each["name"]) for each in asked)


def row_id(number: int, step: str, subject: Mapping[str, object], test: str = "") -> str:
    place = ".".join(filter(None, (str(number), step, test)))
    return "&".join(filter(None, (place, urlencode(subject))))


def step_and_test(id: str) -> tuple[str, str]:
    _, step, test, *_ = *id.partition("&")[0].split("."), "", ""
    return step, test


def cells(described: FieldView) -> int:
    most = described.get("count", [0, 0])[1]
    return most if described["unit"] and most <= MOST_CELLS else 0


@dataclass
class Form:
    action: str
    """`STEP`, `CORRECT`, or the name of another entry, such as a note."""
    rows: list[Row]
    seen: int
    """The test's version or, on a round, the length of the laboratory's history."""
    step: str = ""
    target: int = 0
    """The version that a correction changes."""
    key: str = field(default_factory=new_key)
    typed: dict[str, str] = field(default_factory=dict)
    """By the name of the control."""
    first: str | None = None
    """The control to begin at."""
    heading: PromptView | None = None
    """The prompt that is shown above the rows."""
    station: Station | None = None

    def fill_in(self, data: FormData) -> None:
        """With what was sent, which says too what each row had offered."""
        typed = {name: value for name, value in data.items() if isinstance(value, str)}
        self.key = typed.get("key", "")
        if not all(is_key(each) for each in (self.key, typed.get("run", self.key))):
            raise refuse("web.unreadable")
        for row in self.rows:
            for each in row.fields:
                name = row.control(each["name"])
                more = (typed.pop(f"{name}#{n}", "") for n in range(2, MOST_CELLS + 1))
                parts = [part.strip() for part in (typed.get(name, ""), *more)]
                typed[name] = (
                    "; ".join(parts).rstrip("; ") if any(parts[1:]) else typed.get(name, "")
                )
                row.offered[each["name"]] = typed.get(f"{name}:offered", "")
            usual: Role = "optional" if self.rows[1:] else "implied"
            row.role = _ROLES.get(typed.get(row.control("role"), ""), usual)
        self.typed, self.seen = typed, whole(typed.get("seen", ""))

    def value(self, row: Row, name: str) -> str:
        return self.typed.get(row.control(name), row.offered.get(name, ""))

    def changed(self, row: Row) -> dict[str, str]:
        values = {each["name"]: self.value(row, each["name"]).strip() for each in row.fields}
        return {name: text for name, text in values.items() if text != row.offered.get(name, "")}

    def given(self, row: Row) -> dict[str, str]:
        values = {each["name"]: self.value(row, each["name"]).strip() for each in row.fields}
        return {name: text for name, text in values.items() if text}

    def deviation(self, row: Row) -> str | None:
        return self.value(row, "deviation").strip() or None

    def touched(self, row: Row) -> bool:
        return bool(self.value(row, "done") if row.role == "ticked" else self.changed(row))

    @property
    def filled(self) -> list[Row]:
        """As far as it is filled in."""
        last = max((n for n, row in enumerate(self.rows) if self.touched(row)), default=0)
        return [row for row in self.rows[: last + 1] if row.role == "implied" or self.touched(row)]

    @property
    def steps(self) -> list[str]:
        return list(dict.fromkeys(row.step for row in self.rows))

    @property
    def equipment(self) -> list[str]:
        return ticked_equipment(self.typed)

    def opens_more(self, faulty: Collection[str], equipment: Collection[str]) -> bool:
        """Nothing that was typed, asked for or refused is out of sight."""
        hidden = [(r, each["name"]) for r in self.rows for each in r.fields if not each["ask"]]
        controls = {row.control(name) for row, name in hidden}
        typed = any(name in self.changed(row) for row, name in hidden)
        return bool(typed or {*self.equipment} & {*equipment} or {*faulty, self.first} & controls)

    @property
    def name(self) -> str:
        """What its draft is kept under."""
        return f"{self.action}/{self.step}/{self.target}"


_ROLES: Mapping[str, Role] = {"implied": "implied", "optional": "optional", "ticked": "ticked"}


def ticked_equipment(typed: Mapping[str, object]) -> list[str]:
    ticked = (name.partition(":") for name, value in typed.items() if value)
    return [instrument for kind, colon, instrument in ticked if kind == "equipment" and colon]


def is_key(text: str) -> bool:
    return text.isascii() and text.isalnum() and len(text) <= 64


def whole(text: str) -> int:
    return int(text) if text.isascii() and text.isdecimal() and len(text) < 16 else 0


@dataclass(frozen=True)
class Reply:
    """Why a form came back instead of being stored."""

    status: int
    texts: Sequence[str]
    tone: str = "bad"
    controls: Sequence[str] = ()
    """Those at fault."""
    deviating: Sequence[str] = ()
    """The ids of the rows that may be stored with a reason."""
    believing: str = ""
    """Sent back with the form, it confirms these doubts and no others."""
    entries: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """To show with it: by a test, their versions."""


class Returned(Exception):
    def __init__(self, reply: Reply) -> None:
        self.reply = reply
