"""Numbers that remember how they were worked out.

A test is folded once more with each typed number as a `Traced`. The ordinary formulas then leave
their own working behind, so an explanation cannot differ from the calculation. With plain numbers,
all that is here returns its value untouched.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

from .message import Param

P = ParamSpec("P")
D = TypeVar("D", Decimal, Decimal | None)


@dataclass(frozen=True)
class Typed:
    version: int
    field: str


@dataclass(frozen=True, eq=False)
class Operation:
    sign: str
    left: Decimal | int
    right: Decimal | int


@dataclass(frozen=True, eq=False)
class Worked:
    """A figure in its own right: rounded, named, or both."""

    of: Decimal
    name: str | None = None
    step: Decimal | None = None
    subject: Mapping[str, Param] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Found:
    """Found from its inputs by a rule that is no formula, such as the top of a curve."""

    name: str
    rule: str
    inputs: tuple["Traced", ...]
    subject: Mapping[str, Param] = field(default_factory=dict)


Origin: TypeAlias = Typed | Operation | Worked | Found


def _operator(name: str, sign: str, *, reflected: bool = False) -> Callable[..., Any]:
    def operate(self: "Traced", other: Any) -> Any:
        value = getattr(Decimal, name)(self, other)
        if value is NotImplemented:
            return value
        idle = other == (0 if sign in "+−" else 1) and not isinstance(other, Traced)
        if idle and (not reflected or sign in "+×"):
            return Traced(value, self.origin)
        return Traced(value, Operation(sign, *((other, self) if reflected else (self, other))))

    return operate


class Traced(Decimal):
    origin: Origin

    def __new__(cls, value: Decimal, origin: Origin) -> "Traced":
        traced = super().__new__(cls, value)
        traced.origin = origin
        return traced

    __add__, __radd__ = _operator("__add__", "+"), _operator("__radd__", "+", reflected=True)
    __sub__, __rsub__ = _operator("__sub__", "−"), _operator("__rsub__", "−", reflected=True)
    __mul__, __rmul__ = _operator("__mul__", "×"), _operator("__rmul__", "×", reflected=True)
    __truediv__ = _operator("__truediv__", "/")
    __rtruediv__ = _operator("__rtruediv__", "/", reflected=True)
    __pow__ = _operator("__pow__", "^")

    def __neg__(self) -> "Traced":
        return Traced(Decimal.__neg__(self), Operation("×", -1, self))

    def __abs__(self) -> "Traced":
        return -self if self < 0 else Traced(Decimal.__abs__(self), self.origin)

    def quantize(self, exp: Any, rounding: Any = None, context: Any = None) -> "Traced":
        return Traced(super().quantize(exp, rounding, context), Worked(self, step=exp))

    def scaleb(self, other: Any, context: Any = None) -> "Traced":
        scaled = Operation("/" if other < 0 else "×", self, 10 ** abs(other))
        return Traced(super().scaleb(other, context), scaled)


def figure(name: str, value: D, **subject: Param) -> D:
    """Gives a value the name, and the point or specimen, under which it is explained."""
    if not isinstance(value, Traced):
        return value
    if isinstance(value.origin, Worked | Found):
        return Traced(value, replace(value.origin, name=name, subject=subject))
    return Traced(value, Worked(value, name, None, subject))


def formula(name: str) -> Callable[[Callable[P, Decimal]], Callable[P, Decimal]]:
    def decorate(function: Callable[P, Decimal]) -> Callable[P, Decimal]:
        @wraps(function)
        def named(*args: P.args, **kwargs: P.kwargs) -> Decimal:
            return figure(name, function(*args, **kwargs))

        return named

    return decorate


def found(name: str, value: D, rule: str, inputs: Iterable[Decimal | None]) -> D:
    traced = tuple(each for each in inputs if isinstance(each, Traced))
    return Traced(value, Found(name, rule, traced)) if traced and value is not None else value


def untraced(pairs: Iterable[tuple[Decimal, Decimal]]) -> list[tuple[Decimal, Decimal]]:
    """For a fit that is cached, and must not hand one test's working to another."""
    return [(Decimal(x), Decimal(y)) for x, y in pairs]
