"""The bodies of requests. Only the envelope is checked here; the laboratory reads the values."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Depends, Header, Request
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ....domain.core.numbers import shown
from ....domain.core.objections import Refusal, refuse
from ....workflows.engine.commands import TypedStep
from ....workflows.services.changes import Guard
from ..bodies import read_json

Version = Annotated[int, Field(ge=0, le=10**9)]
Fields = Annotated[dict[str, Any], Field(description="Values, by the fields' names.")]
At = Annotated[str | None, Field(description="When it was done, if not now.")]
Deviation = Annotated[str | None, Field(description="The reason to accept a breach of a clause.")]
_TYPES = {"string": "string", "int": "integer", "list": "array", "bool": "boolean"}


class Shape(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


class Change(Shape):
    expect_version: Version | None = None


class Start(Shape):
    method: str
    fields: Fields
    at: At = None
    deviation: Deviation = None


class Trial(Shape):
    step: str
    fields: Fields = {}
    at: At = None
    deviation: Deviation = None

    @property
    def typed(self) -> TypedStep:
        return TypedStep(self.step, self.fields, self.at, self.deviation)


class Step(Change, Trial):
    pass


class Together(Change):
    steps: list[Trial]
    seen_version: Version | None = Field(
        None, description="Newer entries are a conflict only if they concern the same work."
    )


class Weighings(Shape):
    masses: dict[str, Any] = Field(description="By a label: the mass, or the step's fields.")
    at: At = None
    deviation: Deviation = None


class Readings(Shape):
    readings: dict[str, Any] = Field(description="By a label: the values in order, or the fields.")
    at: At = None
    deviation: Deviation = None


class Correction(Change):
    version: Version | list[Version]
    fields: Fields
    reason: str
    deviation: Deviation = None


class Reasoned(Change):
    reason: str


class Note(Change):
    text: str


class Reminder(Shape):
    text: str
    after: str = Field(description="Such as 4h or 90min.")


class Approval(Change):
    password: str = Field(description="The approver's own, as a signature.")
    position: str | None = None


class Several(Shape):
    tests: list[str] = []


class Approvals(Shape):
    tests: dict[str, Version] = Field(description="By a test, the version that was read.")
    password: str
    position: str | None = None


class OrderApproval(Approval):
    fingerprint: str | None = Field(None, description="That of the order as it was read.")


class Described(Shape):
    fields: Fields


class NewOrder(Described):
    samples: list[Fields] = []


class Samples(Change):
    samples: list[Fields]


class SampleChange(Change):
    sample: str
    fields: Fields


class SampleRemoval(Reasoned):
    sample: str


class Attachment(Several):
    sample: str | None = None


class Detachment(Shape):
    test: str
    reason: str


class NewInstrument(Shape):
    id: str
    kind: str
    fields: Fields = {}


class CardEntry(Shape):
    fields: Fields
    reason: str | None = None


class Withdrawal(Shape):
    version: Version
    reason: str


class Calibration(Shape):
    at: At = None


class UsedNumbers(Shape):
    numbers: list[str]


class SettingsChange(Shape):
    settings: Fields


@dataclass(frozen=True)
class BodyOf:
    shape: type[Shape]

    async def __call__(self, request: Request) -> Shape:
        try:
            return self.shape.model_validate(read_json(await request.body()))
        except ValidationError as error:
            raise self._refusal(error) from None

    def _refusal(self, error: ValidationError) -> Refusal:
        first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
        kind, place = first["type"], first["loc"]
        if kind in ("missing", "extra_forbidden"):
            name = shown(place[-1])
            if kind == "missing":
                return refuse("input.missing", name, names=(name,))
            known = tuple((Trial if len(place) > 1 else self.shape).model_fields)
            return refuse("api.unknown-key", name, name=name, known=known)
        name = str(place[-1] if place[0] == "steps" and len(place) > 2 else place[0])
        if not kind.endswith("_type"):
            return refuse("api.out-of-range", name, name=name)
        return refuse("api.wrong-type", name, name=name, kind=_TYPES.get(kind[:-5], "object"))


def body(shape: type[Shape]) -> Any:
    return Depends(BodyOf(shape))


Key = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        description="A repeat with the same key gets the first answer and records nothing.",
    ),
]


@dataclass
class _Conditions:
    key: Key = None
    match: Annotated[
        str | None, Header(alias="If-Match", description="The version expected, as in the ETag.")
    ] = None

    def on(self, change: Change) -> Guard:
        expected = change.expect_version
        if self.match not in (None, "*"):
            digits = str(self.match).removeprefix("W/").strip('"')
            readable = digits.isdecimal() and len(digits) < 10
            if not readable or expected not in (None, int(digits)):
                raise refuse("api.bad-match", "If-Match")
            expected = int(digits)
        return Guard(self.key, expected)


Conditions = Annotated[_Conditions, Depends()]
