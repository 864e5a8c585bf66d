"""The TOML files beside this one, as one mapping from `section.key` to [English, Russian]."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path

_HEADING = re.compile(r"^\[([a-z-]+)\]$", re.MULTILINE)


class Catalogue(Mapping[str, list[str]]):
    """A section is parsed when first needed: a command uses few, and all would delay its start."""

    def __init__(self) -> None:
        self._written: dict[str, list[str]] = defaultdict(list)
        self._parsed: dict[str, dict[str, list[str]]] = {}
        for path in sorted(Path(__file__).parent.glob("*.toml")):
            _, *parts = _HEADING.split(path.read_text(encoding="utf-8"))
            for section, body in zip(parts[::2], parts[1::2], strict=True):
                self._written[section].append(body)

    def __getitem__(self, key: str) -> list[str]:
        section, _, name = key.partition(".")
        return self._section(section)[name]

    def __iter__(self) -> Iterator[str]:
        return (f"{section}.{key}" for section in self._written for key in self._section(section))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _section(self, name: str) -> dict[str, list[str]]:
        if name not in self._written:
            return {}
        if name not in self._parsed:
            bodies = map(tomllib.loads, self._written[name])
            self._parsed[name] = {key: text for body in bodies for key, text in body.items()}
        return self._parsed[name]


@cache
def catalogue() -> Catalogue:
    return Catalogue()
