"""The working that a traced figure carries, as a tree that people read."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import cast

from ..domain.core.instrument import InstrumentKind
from ..domain.core.working import Found, Operation, Origin, Traced, Typed, Worked
from .history import history
from .models.history import EventView
from .models.instruments import ReadingView
from .models.working import MendingView, WorkingView
from .plain import plain
from .report.source import ReportSource, capital

_BINDS = {"+": 1, "−": 1, "×": 2, "/": 2, "^": 3}
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SYMBOLS = {
    "corrected_max_dry_density": "ρ′dmax", "corrected_optimum_moisture_pct": "w′opt",
    "max_dry_density": "ρdmax", "optimum_moisture_pct": "wopt", "air_dry_moisture_pct": "wg",
    "dry_density": "ρd", "particle_density": "ρs", "coarse_pct": "K", "dry_soil_g": "md",
    "deformation_mm": "Δh", "correction_mm": "m", "dial_mm": "n", "before_mm": "n",
    "height_shrinkage": "δh", "diameter_shrinkage": "δd", "volume_shrinkage": "δV",
    "shrinkage_limit": "Wу", "swelling_pressure_mpa": "pн", "void_ratio": "e", "area_cm2": "F",
    "swell": "δ", "density": "ρ", "moisture": "w", "height": "h", "diameter": "d", "volume": "V",
    "_mpa": "p", "_g": "m", "_pct": "w",
}  # fmt: skip
"""A figure takes the symbol of the first of these that its name holds."""


def symbol_of(name: str) -> str:
    return next((symbol for part, symbol in _SYMBOLS.items() if part in name), "x")


class Working:
    """`source` is that of the traced test."""

    def __init__(self, source: ReportSource) -> None:
        self._source, self._words, self._test = source, source.words, source.test
        self._clauses = source.method.explaining.clauses(source.test.workflow.state)
        self._events = history(self._test, [""] * self._test.version, [], self._words)["events"]

    def of_result(self, key: str, value: object, like: object) -> WorkingView:
        """A key that is no number rests on what the figure `like` does."""
        top, *rest = key.split(".")
        tree = self.of(value, rest[-1] if rest else top, label=self._label(key.split(".")))
        tree["clause"] = self._clauses.get(top, tree["clause"])
        if value is not None and not isinstance(value, Decimal) and isinstance(like, Traced):
            tree["inputs"] = self.of(like, "")["inputs"]
        shown = {(leaf["version"], leaf["field"]) for leaf in leaves(tree)}
        deciding = [
            each for each in self._deciding(key) if (each["version"], each["field"]) not in shown
        ]
        if deciding:
            label, said = self._words("working.decided-by"), self._words("working.rule-decided-by")
            node = self._node("decided_by", label, None, said, deciding)
            tree["inputs"].append({**node, "symbol": ""})
        return tree

    def of(self, value: object, name: str, label: str | None = None) -> WorkingView:
        """`name` serves where the calculation gave it none. An entry gets a node above it."""
        origin: Origin | None = value.origin if isinstance(value, Traced) else None
        if isinstance(origin, Worked | Found):
            name = name or origin.name or "value"
            label = label or self._label([name], origin.subject)
        label = label or self._label([name or "value"])
        if not isinstance(value, Traced):
            return self._node(name, label, value, None, [])
        if isinstance(origin, Found):
            standard = self._source.method.standard
            rule = self._words.first(
                f"working.{standard}/rule-{origin.rule}", f"working.rule-{origin.rule}"
            )
            inputs = [self._input(each) for each in origin.inputs]
            return self._node(name, label, value, rule, inputs)
        return self._by_formula(name, label, value)

    def _by_formula(self, name: str, label: str, value: Traced) -> WorkingView:
        origin = value.origin
        expression = origin.of if isinstance(origin, Worked) else value
        operands = list({_key(each): each for each in _operands(expression)}.values())
        inputs = [self._input(each) for each in operands]
        counts, seen = Counter(each["symbol"] for each in inputs), Counter[str]()
        counts[symbol_of(name)] += 1
        for each in inputs:
            if counts[symbol := each["symbol"]] > 1:
                seen[symbol] += 1
                each["symbol"] += str(seen[symbol]).translate(_LOWERED)
        symbols = {
            _key(operand): each["symbol"] for operand, each in zip(operands, inputs, strict=True)
        }
        sides = [
            symbol_of(name),
            self._written(expression, lambda each: symbols[_key(each)]),
            self._written(expression, self._number),
        ]
        return self._node(name, label, value, " = ".join(sides), inputs)

    def _input(self, value: Traced) -> WorkingView:
        origin = value.origin
        return (
            self._entry(origin.version, origin.field, value)
            if isinstance(origin, Typed)
            else self.of(value, "")
        )

    def _written(
        self, value: Decimal | int, term: Callable[[Traced], str], binds: float = 0
    ) -> str:
        if not isinstance(value, Traced):
            return "π" if str(value).startswith("3.14159") else self._number(value)
        origin = value.origin
        if not isinstance(origin, Operation):
            return term(value)
        own = _BINDS[origin.sign]
        left = self._written(origin.left, term, own)
        right = self._written(origin.right, term, own + 0.5 * (origin.sign != "+"))
        text = f"{left}²" if (origin.sign, right) == ("^", "2") else f"{left} {origin.sign} {right}"
        return f"({text})" if own < binds else text

    def _number(self, value: Decimal | int) -> str:
        text = self._words.value(value).replace("-", "−")
        return f"({text})" if value < 0 else text

    def _label(self, path: Sequence[str], subject: Mapping[str, object] = {}) -> str:
        words = self._words
        names = [words.first(f"working.{name}") or self._source.figure_name(name) for name in path]
        about = [words(f"working.of-{name}", it=str(value)) for name, value in subject.items()]
        return capital(": ".join(names)) + "".join(f" ({each})" for each in about)

    def _node(
        self, name: str, label: str, value: object, formula: str | None, inputs: list[WorkingView]
    ) -> WorkingView:
        return {
            "name": name,
            "label": label,
            "symbol": symbol_of(name) if isinstance(value, Decimal) else "",
            "value": plain(value, self._words.zone),
            "formula": formula,
            "clause": self._clauses.get(name),
            "inputs": inputs,
        }

    def _entry(self, version: int, name: str, value: object) -> WorkingView:
        entry, event = self._test.entries[version], self._events[version - 1]
        step, start = entry.step.name, self._test.entries[1]
        weighed_on = [e for e in start.instruments if e.kind is InstrumentKind.BALANCE]
        used = entry.instruments
        if name.endswith("_g") and not any(each.kind is InstrumentKind.BALANCE for each in used):
            used = (*used, *weighed_on)
        return {
            **self._node(name, self._source.field_name(step, name), value, None, []),
            "clause": None,
            "version": version,
            "field": name,
            "step": step,
            "by": event["by"],
            "at": plain(self._test.time_given(entry.version), self._words.zone),
            "instruments": [f"{self._words(f'choice.{e.kind.value}')} {e.id}" for e in used],
            "from_register": name in entry.step.model_fields_set and entry.typed.get(name) is None,
            "reading": next(
                (
                    cast(ReadingView, plain(dict(each), self._words.zone))
                    for key, each in entry.readings.items()
                    if key.partition("#")[0] == name
                    and (isinstance(value, tuple) or each.value == value)
                ),
                None,
            ),
            "corrections": list(_corrections(self._events, version, name)),
        }

    def _deciding(self, key: str) -> Iterator[WorkingView]:
        by_step = self._source.method.explaining.decided_by(self._test.workflow.state, key)
        for version, entry in self._test.entries.items():
            step = entry.step
            if (names := by_step.get(step.name)) is None:
                continue
            for name in step.fields():
                value = getattr(step, name)
                wanted = (
                    name in names if names else name in step.model_fields_set and name != "specimen"
                )
                if wanted and value is not None:
                    yield self._entry(version, name, value)


def leaves(tree: WorkingView) -> Iterator[WorkingView]:
    if "version" in tree:
        yield tree
    for each in tree["inputs"]:
        yield from leaves(each)


def _operands(value: Decimal | int) -> Iterator[Traced]:
    if isinstance(value, Traced) and isinstance(origin := value.origin, Operation):
        yield from (*_operands(origin.left), *_operands(origin.right))
    elif isinstance(value, Traced):
        yield value


def _key(value: Traced) -> tuple[int, str]:
    return id(value.origin), str(value)


def _corrections(events: Sequence[EventView], version: int, name: str) -> Iterator[MendingView]:
    for event in (events[later - 1] for later in events[version - 1].get("corrected_by", ())):
        for change in event["changes"]:
            if (change["version"], change["field"]) == (version, name):
                yield MendingView(
                    version=event["version"],
                    by=event["by"],
                    at=event["recorded_at"],
                    before=change["before"],
                    after=change["after"],
                    reason=event["reason"],
                )
