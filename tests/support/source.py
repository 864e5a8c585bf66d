"""The project's own source, for tests that read it."""

import ast
from functools import cache

from support.places import ROOT

LAYERS = ("domain", "workflows", "projections", "adapters")


@cache
def modules(*folders):
    paths = [path for folder in folders or LAYERS for path in (ROOT / folder).rglob("*.py")]
    return {path: ast.parse(path.read_text(encoding="utf-8")) for path in sorted(paths)}


def calls(*folders):
    """Each call of a plain or dotted name, with its last name."""
    for tree in modules(*folders).values():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call):
                yield getattr(node.func, "id", None) or getattr(node.func, "attr", ""), node


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None
