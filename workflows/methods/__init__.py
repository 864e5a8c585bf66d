"""The register of methods. Each module here defines a `METHOD`, and loads on first use."""

from importlib import import_module
from typing import Any

from ...domain.numbers import shown
from ...domain.objections import refuse
from ..method import Method

MODULES = {
    "standard-compaction": "standard",
}


def method_named(name: object) -> Method[Any]:
    module = MODULES.get(str(name).strip().lower())
    if module is None:
        raise refuse("input.not-a-choice", "method", typed=shown(name), choices=tuple(MODULES))
    method: Method[Any] = import_module(f".{module}", __name__).METHOD
    return method
