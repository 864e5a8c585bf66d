"""A form on a test's page: its rows, what was typed into them, and what the server said to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from urllib.parse import urlencode
from uuid import uuid4

from ....projections.models.tests import FieldView, PromptView

STEP, CORRECT = "step", "correct"


def new_key() -> str:
    return uuid4().hex


@dataclass
class Row:
    """One step. Its controls are named after its subject, so they never pass to another tin."""

    fields: Sequence[FieldView]
    """Each has `ask`. Those of the subject are left out."""
    subject: Mapping[str, object] = field(default_factory=dict)
    number: int = 0
    prompt: PromptView | None = None
    offered: dict[str, str] = field(default_factory=dict)
    """What the controls held before anyone typed."""

    @property
    def id(self) -> str:
        return "&".join(filter(None, (str(self.number), urlencode(self.subject))))

    def control(self, name: str) -> str:
        return f"{self.id}:{name}"


@dataclass
class Form:
    action: str
    """`STEP`, `CORRECT`, or the name of another entry, such as a note."""
    rows: list[Row]
    seen: int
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

    @property
    def filled(self) -> list[Row]:
        """Among several rows, a blank one is skipped."""
        return [row for row in self.rows if len(self.rows) == 1 or self.changed(row)]

    @property
    def equipment(self) -> list[str]:
        ticked = (name.partition(":") for name, value in self.typed.items() if value)
        return [instrument for kind, _, instrument in ticked if kind == "equipment"]

    def opens_more(self, faulty: str | None) -> bool:
        """Nothing that was typed, asked for or refused is out of sight."""
        hidden = [(r, each["name"]) for r in self.rows for each in r.fields if not each["ask"]]
        controls = {"at", *(row.control(name) for row, name in hidden)}
        typed = any(name in self.changed(row) for row, name in hidden) or self.typed.get("at")
        return bool(typed or self.equipment or {faulty, self.first} & controls)

    @property
    def name(self) -> str:
        """What its draft is kept under."""
        return f"{self.action}/{self.step}/{self.target}"


@dataclass(frozen=True)
class Reply:
    """Why a form came back instead of being stored."""

    status: int
    texts: Sequence[str]
    tone: str = "bad"
    control: str | None = None
    """The one at fault."""
    deviating: Row | None = None
    """The row that may be stored with a reason."""
    believing: str = ""
    """Sent back with the form, it confirms these doubts and no others."""
    versions: Sequence[int] = ()
    """Entries to show with it."""


class Returned(Exception):
    def __init__(self, reply: Reply) -> None:
        self.reply = reply
