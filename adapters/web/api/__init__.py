"""The HTTP API."""

from importlib import import_module

from fastapi import APIRouter

MODULES = (
    "tests",
    "steps",
    "rounds",
    "review",
    "orders",
    "files",
    "equipment",
    "laboratory",
    "reference",
)


def routers() -> list[APIRouter]:
    return [import_module(f".{name}", __name__).router for name in MODULES]
