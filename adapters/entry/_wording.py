"""What the parts of the Python API share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeAlias, TypeVar

from soillab.domain.core.objections import Refusal
from soillab.projections import refusals
from soillab.projections.session import Session
from soillab.projections.translator import Translator


class Door:
    _session: Session


D = TypeVar("D", bound=Door)
P = ParamSpec("P")
R = TypeVar("R")
Json: TypeAlias = Any
"""A dictionary, in the shape of one of the read models."""


@contextmanager
def in_words(words: Translator) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        refusals.worded(refusal, words)
        raise


def worded(
    method: Callable[Concatenate[D, P], R],
) -> Callable[Concatenate[D, P], R]:
    @wraps(method)
    def call(self: D, /, *args: P.args, **kwargs: P.kwargs) -> R:
        with in_words(self._session.words):
            return method(self, *args, **kwargs)

    return call
