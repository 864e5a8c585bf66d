import re
import tomllib
from collections import Counter
from string import Formatter

import pytest

from soillab.adapters.wording import Words, catalogue
from soillab.workflows.methods import CALIBRATIONS, MODULES, method_named
from support.places import ROOT
from support.source import calls, literal


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_a_key_is_defined_once():
    files = [p.read_text(encoding="utf-8") for p in (ROOT / "adapters/wording").glob("*.toml")]
    keys = Counter(
        f"{section}.{key}"
        for text in files
        for section, entries in tomllib.loads(text).items()
        for key in entries
    )

    assert [key for key, count in keys.items() if count > 1] == []
    assert set(keys) == set(catalogue())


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
        **{phase: words.first(f"state.{phase}") or "" for phase in method.chart.phases},
    }

    assert [key for key, text in names.items() if not re.search("[а-я]", text)] == []


@pytest.mark.parametrize(("count", "text"), [(1, "1 знак"), (3, "3 знака"), (11, "11 знаков")])
def test_russian_has_three_plural_forms(count, text):
    assert f" {text}," in Words("ru")("input.too-long", length=count, longest=0)
