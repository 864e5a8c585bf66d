"""A translator adds a file, and nothing else."""

import pytest

from made_up import with_catalogues
from soillab import Laboratory, Refusal
from support.web import PAGE, serving

POLISH = """\ufeffmsgid ""
msgstr ""
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<12 || n%100>14) ? 1 : 2);\\n"

msgctxt "language.name"
msgid "English"
msgstr "Polski"

msgctxt "counted.characters"
msgid "{count} character"
msgid_plural "{count} characters"
msgstr[0] "{count} znak"
msgstr[1] "{count} znaki"
msgstr[2] "{count} znaków"
"""  # noqa: E501


@pytest.fixture(autouse=True)
def polish(tmp_path):
    (tmp_path / "pl.po").write_text(POLISH, encoding="utf-8", newline="\r\n")
    with with_catalogues(tmp_path):
        yield


@pytest.mark.parametrize(("length", "counted"), [(82, "82 znaki"), (91, "91 znaków")])
def test_it_has_its_own_plurals_and_english_for_what_it_lacks(bench, length, counted):
    with Laboratory(bench.db, by="t", lang="pl") as lab, pytest.raises(Refusal) as caught:
        lab.start("shrinkage", {"sample": "x" * length})

    assert caught.value.message == f"sample: The text has {counted}; the limit is 80."


def test_the_pages_offer_it(bench):
    with serving(bench, users=()) as web:
        client = web.client()

        assert ">Polski</a>" in client.get("/sign-in", headers=PAGE).text
        assert '<html lang="pl"' in client.get("/sign-in?lang=pl", headers=PAGE).text
