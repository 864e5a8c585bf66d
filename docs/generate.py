"""Writes docs/reference from the declarations of commands, steps, rules, routes and read models.

python docs/generate.py
"""

import csv
import re
from pathlib import Path

from soillab.adapters.cli import command_line, registry
from soillab.adapters.i18n import Words
from soillab.adapters.web.api.description import REFUSALS, description
from soillab.adapters.web.api.schemas import answers
from soillab.domain.core import fields as kinds
from soillab.domain.equipment.card import CardFields
from soillab.workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from soillab.workflows.settings import AllSettings

DOCS = Path(__file__).resolve().parent
WORDS = Words("en")
NOTE = "<!-- Written by docs/generate.py. Change the declarations, not this page. -->"


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "\n".join("| " + " | ".join(c.replace("|", "\\|") for c in row) + " |" for row in lines)


def code(*names):
    return ", ".join(f"`{name}`" for name in names)


def values(kind):
    match kind:
        case kinds.Number():
            span = f"{kind.least}–{kind.most}" if kind.least else f"over 0, to {kind.most}"
            usual = f"; a doubt outside {'–'.join(kind.usual)}" if kind.usual else ""
            return f"{span} {WORDS.unit(kind.unit)}".strip() + usual
        case kinds.Count():
            return f"{kind.least}–{kind.most}"
        case kinds.Choice():
            return code(*kind.options)
        case kinds.Several():
            count = kind.most if kind.fewest == kind.most else f"up to {kind.most}"
            return f"{count} of: {values(kind.each)}"
        case kinds.Text():
            return f"text, to {kind.longest} characters"
    return kind.name


def fields(form, step=None, method=None):
    rows = [
        [code(name) + " *" * field.required, WORDS.label(name, step, method), values(field.kind)]
        for name, field in form.fields().items()
        if name != "equipment"
    ]
    return table(["Field", "Meaning", "Values"], rows) if rows else "It has no fields."


def commands():
    yield "# Commands\n\nThese options may stand before or after any command's name."
    common = [*command_line.VALUED, "--json"]
    yield table(
        ["Option", "Meaning"], [[code(each), WORDS(f"common.{each[2:]}")] for each in common]
    )
    for name in registry.COMMANDS:
        command = command_line.parser(name)
        yield f"## {name}\n\n    {command_line.synopsis(name, command)}\n\n{WORDS(f'help.{name}')}"
        rows = [
            [
                code(
                    " ".join(
                        [*(p.opts if command_line.is_option(p) else ()), p.metavar or ""]
                    ).strip()
                ),
                WORDS.first(f"about.{name}/{p.name}", f"about.{p.name}"),
            ]
            for p in command.params
        ]
        yield from [table(["Takes", "Meaning"], rows)] if rows else []


def method_page(method):
    yield f"# {WORDS(f'method.{method.name}')}: `{method.name}`"
    yield f"By {method.edition.designation}."
    yield "`*` marks a required field. Any step also takes `equipment`."
    for step in (method.start, *method.steps):
        yield f"## `{step.name}`: {WORDS.step_name(step.name, method.name)}"
        yield fields(step, step.name, method.name)
    yield "## States"
    yield "A guard in brackets is judged after its step. Steps that change no state are left out."
    for name, machine in {"test": method.machine, **method.side_machines}.items():
        yield f"Of the {name}:\n\n```mermaid\n{machine.diagram()}\n```"


def clauses(file):
    number, year = file.parent.name.upper().rsplit("_", 1)
    yield f"# {number.replace('_', ' ')}-{year}"
    with file.open(encoding="utf-8") as opened:
        rows = list(csv.DictReader(opened))
    body = [
        [
            ", ".join(row["clauses"].split()),
            row["subject"],
            code(*row["steps"].split()) or "Left to the technician",
            code(*row["rules"].split()),
        ]
        for row in rows
    ]
    yield table(["Clause", "Subject", "Steps", "Rules"], body)
    yield "## Rules\n\nA rule's name is the `code` of its finding or refusal."
    keys = sorted({key for row in rows for key in row["rules"].split()})
    said = [[code(key), re.sub(r"{(\w+).*?}", r"*\1*", WORDS.template(key))] for key in keys]
    yield table(["Rule", "Says"], said)


def settings():
    yield "# Settings and the register\n\n## `soillab settings`"
    yield fields(AllSettings, "settings")
    defaults = AllSettings().model_dump(mode="json").items()
    shown = [[code(n), "; ".join(v) if isinstance(v, list) else v] for n, v in defaults if v]
    yield table(["Setting", "Default"], shown)
    yield "## An instrument's card"
    yield fields(CardFields, "equipment")


def typed(schema):
    if "$ref" in schema:
        return schema["$ref"].rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(map(typed, schema["anyOf"]))
    if "items" in schema:
        return f"list of {typed(schema['items'])}"
    return "decimal" if "pattern" in schema else schema.get("format") or schema.get("type", "any")


def api():
    yield "# The HTTP API, and the JSON of every door\n\n## Routes"
    rows = [
        [code(f"{verb.upper()} {path}"), each.get("x-role", "anyone"), each["description"]]
        for path, verbs in description("")["paths"].items()
        for verb, each in verbs.items()
    ]
    yield table(["Route", "Least role", "Does"], rows)
    yield "## Refusals"
    yield table(["Status", "When"], [[str(status), said] for status, said in REFUSALS.items()])
    yield "## Read models\n\n`?` marks a key that may be absent."
    for name, schema in sorted(answers().items()):
        needed = schema.get("required", ())
        keys = (
            f"`{k}`{'?' * (k not in needed)} ({typed(v)})" for k, v in schema["properties"].items()
        )
        yield f"**{name}**: {', '.join(keys)}"


def pages():
    parts = {"commands": commands(), "settings": settings(), "api": api()}
    parts |= {name: method_page(method_named(name)) for name in (*MODULES, *CALIBRATIONS)}
    for file in sorted((DOCS.parent / "domain" / "standards").glob("*/clauses.csv")):
        parts[file.parent.name.replace("_", "-")] = clauses(file)
    texts = {f"{name}.md": "\n\n".join([NOTE, *blocks]) + "\n" for name, blocks in parts.items()}
    titles = {name: re.search("^# (.*)", text, re.MULTILINE)[1] for name, text in texts.items()}
    index = "".join(f"- [{title}]({name})\n" for name, title in titles.items())
    return texts | {"README.md": f"{NOTE}\n\n# Reference\n\n{index}"}


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / "reference" / name).write_text(text, encoding="utf-8", newline="\n")
