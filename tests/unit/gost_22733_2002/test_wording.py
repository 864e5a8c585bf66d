"""The method speaks both languages."""

import pytest

from soillab.workflows.methods.gost_22733_2002 import METHOD
from support.standard import cured, finished, ready
from support.wording import catalogue


def test_a_russian_prompt_has_decimal_commas_and_plural_forms(new_bench):
    bench = new_bench(lang="ru")

    assert "220,6 г воды" in ready(bench).prompt("wet")["prompt"]
    assert "40 ударов" in cured(bench).prompt("layer")["prompt"]
    assert "41 удар," in cured(bench).refused("layer", blows=41).message


@pytest.mark.parametrize(("lang", "words"), [("en", "in 3 h 20 min"), ("ru", "через 3 ч 20 мин")])
def test_a_refusal_says_how_long_is_left_and_cites_the_clause(new_bench, lang, words):
    test = ready(new_bench(lang=lang)).do("wet", at="Mon 17:00", target_pct=11)

    message = test.refused("layer", at="Tue 01:40").message

    assert words in message and "05:00" in message and "6.1.13" in message


def test_every_step_field_state_and_figure_has_a_name(bench):
    test, known = finished(bench), catalogue()
    figures = [*test["points"][0], *test["result"]]
    figures += bench.lab.compare(test.id, finished(bench).id).keys() - {"tests", "notices"}
    wanted = [f"figure.{name}" for name in figures]
    wanted += [f"state.{phase}" for phase in METHOD.machine.phases]
    wanted += [f"step.{step.name}" for step in METHOD.steps]
    for step in (METHOD.start, *METHOD.steps):
        unplaced = [name for name in step.fields() if f"field.{step.name}/{name}" not in known]
        wanted += [f"field.{name}" for name in unplaced]

    assert [key for key in wanted if key not in known] == []
