import ast
import sys
import tomllib

import pytest

from support.places import ROOT
from support.source import LAYERS, modules

LIBRARIES = {
    "domain": {"pydantic", "scipy"},
    "workflows": {"pydantic", "pydantic_core", "eventsourcing", "transitions"},
    "projections": {"pydantic", "pydantic_core"},
}


def imported(layer):
    """The first name of each import: a layer or a library."""
    for path, tree in modules(layer).items():
        depth = len(path.relative_to(ROOT).parts)
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from (alias.name.partition(".")[0] for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level in (0, depth):
                yield (node.module or node.names[0].name).partition(".")[0]


@pytest.mark.parametrize("layer", LIBRARIES)
def test_a_layer_imports_only_those_below_it_and_its_own_libraries(layer):
    allowed = {*LAYERS[: LAYERS.index(layer)], *LIBRARIES[layer]}

    used = set(imported(layer)) - sys.stdlib_module_names

    assert used and used <= allowed


def test_nothing_below_the_adapters_reads_the_clock():
    for path, tree in modules(*LIBRARIES).items():
        called = {ast.unparse(n.func) for n in ast.walk(tree) if isinstance(n, ast.Call)}
        assert not called & {"datetime.now", "date.today", "time.time"}, path


def test_every_package_goes_into_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    found = {".".join(("soillab", *path.parent.relative_to(ROOT).parts)) for path in modules()}

    listed = set(project["tool"]["setuptools"]["packages"])

    assert listed == found - {"soillab.adapters.entry"} | {"soillab"}
