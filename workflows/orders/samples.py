"""Reading what is typed of a sample: the fields that tests start with, and the tests wanted."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from pydantic_core import to_jsonable_python

from ...domain.core.events import Fields
from ...domain.core.fields import folded, is_blank
from ...domain.core.forms import Field
from ...domain.core.numbers import shown
from ...domain.core.objections import Objection, Refusal, refuse
from ...domain.core.steps import Start
from ...domain.core.times import Here
from ..engine.registry import MODULES, method_named
from ..ports.files import SampleRow

METHODS = "methods"
_OF_ONE_TEST = ("equipment", "tested_on", "tested_until")
_SAID = {
    "swell-under-load": r"(набухание )?под нагрузкой|давление набухания|swell(ing)? under load",
    "free-swell": r"свободное набухание|набухание свободное|free swell(ing)?",
    "shrinkage": r"усадка",
    "modified-proctor": r"(модифицированный )?(метод )?проктора?|(modified )?proctor"
    r"|(гост р )?70456( 2022)?",
    "standard-compaction": r"(стандартное )?уплотнение|(standard )?compaction"
    r"|(гост )?22733( 2002)?",
}
_DEPTHS = re.compile(r"(\d[\d.,]*) ?(?:[-–—…]|\.\.) ?(\d.*)")


@dataclass(frozen=True)
class Description:
    fields: Fields
    """As stored, with `sample`. None is a field that was typed blank."""
    methods: tuple[str, ...] | None
    doubts: Sequence[Objection]


def rows_of(samples: Iterable[Mapping[str, object]]) -> list[SampleRow]:
    """A refusal's `line` is then the number of the one at fault."""
    return [SampleRow(typed, line) for line, typed in enumerate(samples, start=1)]


@cache
def sample_fields() -> Mapping[str, Field]:
    """Those of every method's start."""
    starts = (method_named(name).start for name in reversed(MODULES))
    fields = {name: each for start in starts for name, each in start.fields().items()}
    return {name: each for name, each in fields.items() if name not in _OF_ONE_TEST}


def method_said(typed: str) -> str | None:
    """A method by its name, or as a laboratory says it."""
    words = " ".join(re.findall(r"[^\W_]+", folded(typed[:200])))
    return next(
        (
            m
            for m in MODULES
            if words == m.replace("-", " ") or re.fullmatch(_SAID.get(m, "(?!)"), words)
        ),
        None,
    )


def read_methods(typed: object) -> tuple[str, ...]:
    parts = (
        typed
        if isinstance(typed, list | tuple)
        else re.split(r"[;,/+|\n]", str(typed or "")[:2000])
    )
    found = []
    for part in filter(None, (str(each).strip() for each in parts)):
        named = [method_said(part)] if method_said(part) else list(map(method_said, part.split()))
        if not all(named):
            raise refuse("input.not-a-choice", METHODS, typed=shown(part), choices=tuple(MODULES))
        found += named
    return tuple(name for name in MODULES if name in found)


def read_sample(typed: Mapping[str, object], here: Here, wanted: Sequence[str] = ()) -> Description:
    """Each field is read and judged as the start of a wanted test would."""
    given = dict(typed)
    methods = read_methods(given.pop(METHODS)) if METHODS in given else None
    if unknown := [name for name in given if name not in sample_fields()]:
        known = (METHODS, *sample_fields())
        raise refuse("input.unknown-field", shown(unknown[0]), known=known)
    depths = _DEPTHS.fullmatch(str(given.get("depth_m", "")).strip()[:80])
    if depths and is_blank(given.get("depth_to_m")):
        given |= {"depth_m": depths[1], "depth_to_m": depths[2]}
    starts = [method_named(name).start for name in (*(methods or wanted), *MODULES)]
    values: dict[str, object] = {}
    doubts = []
    for name, raw in given.items():
        own = [start for start in starts if name in start.fields()]
        for key, value in _read(own[: 1 if methods or wanted else None], name, raw, here).items():
            if key == name or is_blank(given.get(key)):
                values[key] = value if value is not None else values.get(key)
            if value is not None and (said := own[0].fields()[key].kind.judge(key, value)):
                doubts.append(said)
    common = {name: value for name, value in values.items() if name in Start.fields()}
    for objection in (*doubts, *Start.of({**common, "sample": ""}).judge_alone()):
        if objection.forbids:
            raise Refusal("invalid", objection)
    return Description(to_jsonable_python(values), methods, doubts)


def _read(starts: Sequence[type[Start]], name: str, raw: object, here: Here) -> dict[str, object]:
    """By the first that can. A soil's name that leaves its class open is only kept."""
    for start in starts[1:]:
        with suppress(Refusal):
            return start.read_some({name: raw}, here)
    try:
        return starts[0].read_some({name: raw}, here)
    except Refusal as refusal:
        if refusal.objections[0].message.key != "input.not-a-choice/soil":
            raise
    return starts[0].read_some({"soil_name": raw}, here)
