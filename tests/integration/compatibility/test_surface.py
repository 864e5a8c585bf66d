"""What programs rely on. A name may be added, with PIN=1; none may go."""

import inspect
import json
import os
import re

from soillab import Laboratory
from soillab.adapters.cli import command_line, registry
from soillab.adapters.web import app, health
from soillab.workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from support.places import FROZEN, ROOT

PINNED = FROZEN / "surface.json"
PAGES = ("/", "/tests/{test}", "/scan", "/healthz", "/openapi.json")
INTERFACES = (ROOT / "docs" / "interfaces.md").read_text(encoding="utf-8")


def commands():
    for name in registry.COMMANDS:
        yield f"command {name}"
        parameters = command_line.parser(name).params
        arguments = [each for each in parameters if not command_line.is_option(each)]
        for place, each in enumerate(arguments, start=1):
            yield f"command {name}: argument {place}, {each.metavar}"
        for each in filter(command_line.is_option, parameters):
            if each.opts[0] not in (*command_line.VALUED, *command_line.FLAGS):
                yield from (f"command {name}: {spelt}" for spelt in each.opts)
    yield from (f"option {spelt}" for spelt in (*command_line.VALUED, *command_line.FLAGS))


def routes():
    for route in (route for router in (*app.routers(), health.router) for route in router.routes):
        if route.path.startswith("/api/v1/") or (route.path in PAGES and "GET" in route.methods):
            yield from (f"route {verb} {route.path}" for verb in route.methods)


def public_methods():
    members = inspect.getmembers(Laboratory, callable)
    return {name: each for name, each in members if name == "__init__" or name[0] != "_"}


def python_names():
    for name, method in public_methods().items():
        yield f"python {name}"
        for place, each in enumerate(inspect.signature(method).parameters.values()):
            spot = "keyword" if each.kind is each.KEYWORD_ONLY else f"place {place}"
            if each.name != "self":
                yield f"python {name}: {each.name}, {spot}"


def steps():
    for method in map(method_named, (*MODULES, *CALIBRATIONS)):
        for step in (method.start, *method.steps):
            yield from (f"step {method.name} {step.name}: {name}" for name in step.fields())


def test_the_public_names_are_those_that_are_pinned():
    present = {*commands(), *routes(), *python_names(), *steps()}
    pinned = set(json.loads(PINNED.read_text(encoding="utf-8")))
    if os.environ.get("PIN"):
        pinned |= present
        text = json.dumps(sorted(pinned), indent=0, ensure_ascii=False)
        PINNED.write_text(text + "\n", encoding="utf-8", newline="\n")

    assert pinned - present == set(), "programs rely on these"
    assert present - pinned == set(), "these would become a promise"


def test_the_docs_list_each_public_method():
    listed = set(re.findall(r"`(?:Laboratory\.)?(\w+)`", INTERFACES))

    assert public_methods().keys() - listed == {"__init__"}


def test_the_example_in_the_docs_prints_what_it_says(tmp_path, monkeypatch, capsys):
    (example,) = re.findall("```python\n(.*?)```", INTERFACES, re.DOTALL)
    monkeypatch.chdir(tmp_path)

    exec(example)

    assert capsys.readouterr().out.splitlines() == re.findall("# (.*)", example)
