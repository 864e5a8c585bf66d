"""A made-up record, changed as a test's story needs it."""

import json

from support.places import RECORDS, ROOT

CASES = ROOT / "tests" / "cases"


def lines_of(name):
    path = next(p for folder in (RECORDS, CASES) if (p := folder / f"{name}.jsonl").exists())
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def as_file(lines):
    return "record.jsonl", "".join(json.dumps(line) + "\n" for line in lines).encode("utf-8")


def imported(bench, lines):
    (test,) = bench.imported(as_file(lines_of(lines) if isinstance(lines, str) else lines))
    return test


def slipped(bench, name, step, place=0, **fields):
    """The test, and the version of the entry that was mistyped."""
    lines = lines_of(name)
    version = [n for n, line in enumerate(lines, 1) if line["step"] == step][place]
    lines[version - 1] |= fields
    return imported(bench, lines), version


def doubts(test):
    return {each["code"]: each for each in test.findings if each["kind"] == "unlikely"}
