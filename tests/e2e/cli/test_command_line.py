import shlex

import pytest

from soillab.adapters.cli import command_line, escaping
from soillab.adapters.cli.registry import COMMANDS
from soillab.adapters.i18n import Words
from support.places import ROOT


@pytest.mark.parametrize(
    ("line", "named"),
    [
        ("nxt", "next"),
        ("--colour next", "--colour"),
        ("list --limt 3", "--limit"),
        ("do 26-0001", "STEP"),
        ("undo 26-0001", "--reason"),
        ("undo 26-0001 --reason --by x", "--reason"),
        ("undo 26-0001 --reason …", "--reason"),
        ("history 26-0001 more", "more"),
        ("watch --once=yes", "--once"),
        ("do 26-0001 receive mass_g 7000", "mass_g"),
        ("do 26-0001 receive mass_g=7000 mass_g=7100", "mass_g"),
        ("do 26-0001 receive mass_g=… has_over_10mm=no", "mass_g"),
        ("do 26-0001 receive --at 08:00 --at 08:30", "--at"),
        ("do 26-0001 receive --expect-version last", "last"),
        ("correct 26-0001 first sample=1 --reason r", "first"),
        ("list --limit -1", "limit"),
        ("start", "standard-compaction"),
        ("start sample=1", "standard-compaction"),
        ("methods nonesuch", "standard-compaction"),
        ("--db", "--db"),
    ],
)
@pytest.mark.parametrize("lang", ["en", "ru"])
def test_a_slip_on_the_command_line_is_an_invalid_refusal_that_names_it(started, line, named, lang):
    outcome = started(f"--json --lang {lang} {line}")

    error = outcome.json["error"]
    assert (outcome.code, error["kind"], outcome.err) == (2, "invalid", "")
    assert {"clause", "field", "line"} <= error.keys()
    assert named in error["message"]
    assert any("а" <= letter <= "я" for letter in error["message"]) == (lang == "ru")
    assert len(started.events()) == 1


def test_an_unknown_language_is_refused_with_the_known_ones(soillab):
    outcome = soillab("next --lang de --json")

    assert (outcome.code, outcome.json["error"]["field"]) == (2, "lang")


def test_the_common_options_work_on_either_side_of_the_command(soillab, tmp_path):
    other = tmp_path / "other.db"
    options = ["--db", other, "--by", "Анна", "--tz", "+07:00", "--lang=ru", "--json"]
    soillab("", *options, "start", "standard-compaction", "sample=1", "soil=глина")

    (event,) = soillab("history 26-0001", *options).json["events"]

    assert (event["by"], event["channel"]) == ("Анна", "terminal")
    assert event["at"] == "2026-03-02T13:00:00+07:00"
    assert soillab("list --json").json["tests"] == []


@pytest.mark.parametrize(
    ("typed", "stored"),
    [("'-5 °C outside'", "-5 °C outside"), ("-- --json", "--json"), ("two words", "two words")],
)
def test_a_note_is_stored_as_it_was_typed(started, typed, stored):
    assert started(f"note 26-0001 {typed}").text.startswith("Recorded")
    assert started.events()[-1]["fields"] == {"text": stored}


@pytest.mark.parametrize("lang", ["en", "ru"])
@pytest.mark.parametrize("name", ["", *COMMANDS])
def test_help_fits_eighty_columns(soillab, name, lang):
    outcome = soillab(f"{name} --help --lang {lang}")

    assert outcome.code == 0
    assert ("Вызов" if lang == "ru" else "Usage") in outcome.out
    assert [line for line in outcome.out.splitlines() if len(line) > 80] == []


@pytest.mark.parametrize("name", COMMANDS)
def test_every_parameter_has_help_and_every_option_is_in_the_reference(name):
    reference = (ROOT / "docs" / "reference" / "commands.md").read_text(encoding="utf-8")
    assert f"## {name}\n" in reference
    for each in command_line.parser(name).params:
        assert Words("en").first(
            *(f"{s}{each.name}" for s in (f"about.{name}/", "about.", "common."))
        )
        assert not command_line.is_option(each) or each.opts[0] in reference


def test_the_version_is_printed(soillab):
    assert soillab("--version").out.startswith("soillab 0.")


@pytest.mark.parametrize(
    "value", ["a b", "4;5,5", "$(x)", "it's", 'say "so"', "a\\", "`x`", "", "№7"]
)
def test_a_quoted_value_comes_back_from_a_shell_unchanged(value, monkeypatch):
    monkeypatch.setattr(escaping.sys, "platform", "linux")
    quoted = escaping.quoted(value)

    assert shlex.split(f"tin={quoted}") == [f"tin={value}"]
    assert quoted.startswith("'") or not set("$`") & set(value)


def test_a_fault_of_the_program_is_a_refusal_and_no_traceback(soillab, monkeypatch):
    monkeypatch.delenv("SOILLAB_DEBUG")
    soillab.clock = lambda: 1 / 0

    outcome = soillab("next --json")

    assert (outcome.code, outcome.json["error"]["kind"]) == (1, "failed")
