"""What a route declares."""

from collections.abc import Iterator
from typing import TypeVar

from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute

from .visit import Access

T = TypeVar("T")


def access_of(route: object) -> Access:
    declared = set(needs(route.dependant, Access)) if isinstance(route, APIRoute) else set()
    if len(declared) != 1:
        raise TypeError(f"{route} must say, once, who may use it")
    return declared.pop()


def needs(dependant: Dependant, kind: type[T]) -> Iterator[T]:
    if isinstance(dependant.call, kind):
        yield dependant.call
    for each in dependant.dependencies:
        yield from needs(each, kind)
