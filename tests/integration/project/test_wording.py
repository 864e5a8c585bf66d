import re
from collections import Counter
from string import Formatter

import pytest

from soillab.adapters.i18n import Words
from soillab.workflows.engine.registry import CALIBRATIONS, MODULES, method_named
from support.source import calls, literal
from support.wording import LOCALES, catalogue, entries


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


@pytest.mark.parametrize("file", sorted(LOCALES.glob("*.po")), ids=lambda file: file.stem)
def test_a_catalogue_has_each_key_once_and_translates_todays_english(file):
    keys = Counter(re.findall('^msgctxt "(.*)"', file.read_text(encoding="utf-8"), re.MULTILINE))

    assert [key for key, count in keys.items() if count > 1] == []
    assert {k: e.id for k, e in entries(file.stem).items()} == {
        k: e.id for k, e in entries("en").items()
    }


def test_a_counted_value_names_a_plural_entry_with_all_its_russian_forms():
    named = {
        key for texts in catalogue().values() for key in re.findall(r"{\w+:(.+?)}", "".join(texts))
    }

    assert named == {key for key, entry in entries("ru").items() if entry.pluralizable}
    assert {len(list(filter(None, entries("ru")[key].string))) for key in named} == {3}


def test_each_text_is_in_both_languages_with_the_same_values():
    for key, (english, russian) in catalogue().items():
        assert placeholders(english) == placeholders(russian), key
        words = re.findall("[a-z]{3,} [a-z]{3,}", re.sub("{.*?}|soillab.*", "", english))
        assert not words or re.search("[а-я]", russian, re.IGNORECASE), key


def test_a_findings_fact_asks_only_for_values_that_its_message_has():
    facts = {
        key.removesuffix("/fact"): texts
        for key, texts in catalogue().items()
        if key.endswith("/fact")
    }

    assert facts
    for key, (english, _) in facts.items():
        assert placeholders(english) <= placeholders(catalogue()[key][0]), key


def test_each_key_in_the_code_has_a_text_whose_values_are_given():
    sections = {key.partition(".")[0] for key in catalogue()}
    faults, checked = [], 0
    for name, call in calls():
        for key in filter(None, map(literal, call.args[:2])):
            if re.fullmatch(r"[a-z]+\.[a-z0-9-]+", key) and key.partition(".")[0] in sections:
                if name not in ("say", "invalid", "untimely", "unlikely", "breach", "remark",
                                "doubt", "refuse", "failure", "words", "_words"):  # fmt: skip
                    continue
                checked += 1
                given = {keyword.arg for keyword in call.keywords}
                texts = catalogue().get(key)
                if not texts or not (None in given or placeholders(texts[0]) <= given):
                    faults.append(key)

    assert faults == []
    assert checked > 200


@pytest.mark.parametrize("name", [*MODULES, *CALIBRATIONS])
def test_each_step_field_and_state_of_a_method_has_a_russian_name(name):
    method, words = method_named(name), Words("ru")
    steps = (method.start, *method.steps)

    names = {
        **{step.name: words.step_name(step.name, name) for step in steps},
        **{f"{s.name}/{f}": words.label(f, s.name, name) for s in steps for f in s.fields()},
        **{phase: words.first(f"state.{phase}") or "" for phase in method.machine.phases},
    }

    assert [key for key, text in names.items() if not re.search("[а-я]", text)] == []


@pytest.mark.parametrize(("count", "text"), [(1, "1 знак"), (3, "3 знака"), (11, "11 знаков")])
def test_russian_has_three_plural_forms(count, text):
    assert f" {text}," in Words("ru")("input.too-long", length=count, longest=0)
