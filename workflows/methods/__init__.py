"""The register of methods. Each module here defines a `METHOD`, and loads on first use."""

from importlib import import_module
from typing import Any

from ...domain.numbers import shown
from ...domain.objections import refuse
from ..method import Method

MODULES = {
    "standard-compaction": "standard",
    "modified-proctor": "proctor",
    "free-swell": "free_swell",
    "swell-under-load": "swell_under_load",
    "shrinkage": "shrinkage",
}
CALIBRATIONS = ("swell-device-calibration", "oedometer-calibration")


def method_named(name: object) -> Method[Any]:
    if name in CALIBRATIONS:
        from .calibration import PROCEDURES

        return PROCEDURES[str(name)]
    module = MODULES.get(str(name).strip().lower())
    if module is None:
        raise refuse("input.not-a-choice", "method", typed=shown(name), choices=tuple(MODULES))
    method: Method[Any] = import_module(f".{module}", __name__).METHOD
    return method
