"""The oven and the dials: what waits at each, across all tests."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from ..domain.core.instrument import key_of
from ..domain.core.labels import Code, read_code
from ..domain.core.numbers import shown
from ..domain.core.objections import Refusal, refuse
from ..domain.core.steps import Station
from .engine.aggregate import SoilTest
from .engine.prompts import Prompt
from .ports.store import UnitOfWork


@dataclass(frozen=True)
class Stop:
    """A tin or a specimen, with the step that it waits for."""

    test: SoilTest
    prompt: Prompt

    @property
    def tin(self) -> str | None:
        return self.prompt.subject.get("tin")

    @property
    def label(self) -> str:
        return label_of(self.test, self.prompt.subject)

    def ref(self, among: Sequence["Stop"]) -> str:
        shared = self.tin and sum(key_of(e.tin or "") == key_of(self.tin) for e in among) > 1
        return f"{self.test.name}/{self.label}" if shared else self.label

    def fields(self, value: object) -> dict[str, object]:
        """`value` holds what is measured, in order, or is the step's fields by their names."""
        *single, last = self.prompt.step.measured
        if not isinstance(value, Mapping):
            parts = _parts(value) if single else []
            rest = parts[len(single) :] if single else value
            value = {**dict(zip(single, parts, strict=False)), last: rest}
        return {**self.prompt.suggested, **value, **self.prompt.subject}


def label_of(test: SoilTest, fields: Mapping[str, Any]) -> str:
    """A tin's own, or the one that is printed for a specimen."""
    set_out = sum(entry.step.name == "specimen" for entry in test.entries.values())
    return fields.get("tin") or str(Code(test.name, "specimen", fields.get("specimen") or set_out))


def _parts(value: object) -> list[object]:
    if isinstance(value, list | tuple):
        return list(value)
    text = str(value).replace("/", ";")
    return list(text.split(";") if ";" in text else text.split())


def stops_of(test: SoilTest, station: Station) -> Iterator[Stop]:
    prompts = [] if test.cancelled else test.workflow.prompts()
    return (Stop(test, prompt) for prompt in prompts if prompt.step.station == station)


def stop_meant(stops: Sequence[Stop], typed: str, station: Station) -> Stop:
    """By its label, as typed or scanned; by `TEST/LABEL`; or by a test that has only the one."""
    code, _ = read_code(typed)
    test, _, tin = typed.partition("/")
    of_a_test = read_code(test)[0].test, key_of(tin)
    found = (
        [each for each in stops if key_of(each.label) in (key_of(typed), key_of(code.tin or ""))]
        or [each for each in stops if (each.test.name, key_of(each.tin or "")) == of_a_test and tin]
        or [each for each in stops if str(code) in (each.label, each.test.name)]
    )
    if len(found) > 1:
        raise refuse("round.which", label=shown(typed), refs=tuple(e.ref(stops) for e in found))
    if not found:
        raise refuse(f"round.not-at-{station}", label=shown(typed))
    return found[0]


def holder(store: UnitOfWork, tin: str, but: str, at: datetime) -> str | None:
    """Another test in which the tin has been drying since before then."""
    key = key_of(tin)
    for name in sorted(set(store.worklist.open_with_tin(tin)) - {but}):
        with suppress(Refusal):  # A damaged test must not stop the work on this one.
            test = store.tests.get(name)
            drying = any(key_of(each.tin or "") == key for each in stops_of(test, "oven"))
            filled = [e.at for e in test.entries.values() if key_of(e.step.occupies or "") == key]
            if drying and filled and filled[-1].replace(second=0) <= at:
                return name
    return None
