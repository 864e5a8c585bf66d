"""A sequence whose items are made when they are asked for, so that few are in memory at once."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

T = TypeVar("T")
KEPT = 12


class OnDemand(Sequence[T]):
    def __init__(self, length: int, make: Callable[[int], T]) -> None:
        self._indices, self._make = range(length), lru_cache(KEPT)(make)

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[T]:
        return map(self._make, self._indices)

    def __getitem__(self, index: Any) -> Any:
        chosen = self._indices[index]
        return list(map(self._make, chosen)) if isinstance(chosen, range) else self._make(chosen)
