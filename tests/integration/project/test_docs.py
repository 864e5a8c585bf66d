import re
import runpy

import pytest

from support.places import ROOT

PAGES = [*ROOT.glob("*.md"), *(ROOT / "docs").rglob("*.md")]


def test_the_reference_is_what_the_declarations_give():
    generated = runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]()
    written = {
        p.name: p.read_text(encoding="utf-8") for p in (ROOT / "docs/reference").glob("*.md")
    }

    assert written == generated, "run python docs/generate.py"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for link in re.findall(r"]\((?!http)([^)\s]+)\)", page.read_text(encoding="utf-8")):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        if anchor:
            headings = re.findall("^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_functions_that_one_step_passes_through_are_there():
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    named = re.findall(r"^\| \d \| `(?:\w+\.)?(\w+)` \| `(\S+)` ", text, re.MULTILINE)

    assert 0 < len(named) <= 7
    for function, file in named:
        assert f"def {function}(" in (ROOT / file).read_text(encoding="utf-8")
