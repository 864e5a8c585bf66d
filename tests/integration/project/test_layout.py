import ast
import tomllib

from support.places import ROOT
from support.source import LAYERS, modules


def test_nothing_below_the_adapters_reads_the_clock():
    for path, tree in modules(*LAYERS[:3]).items():
        called = {ast.unparse(n.func) for n in ast.walk(tree) if isinstance(n, ast.Call)}
        assert not called & {"datetime.now", "date.today", "time.time"}, path


def test_every_package_goes_into_the_wheel():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    found = {".".join(("soillab", *path.parent.relative_to(ROOT).parts)) for path in modules()}

    listed = set(project["tool"]["setuptools"]["packages"])

    assert listed == found - {"soillab.adapters.entry"} | {"soillab"}
