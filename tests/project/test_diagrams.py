"""With REDRAW=1, this writes the diagrams into the docs before it checks them."""

import os
import re

import pytest

from soillab.workflows.methods import CALIBRATIONS, MODULES, method_named
from support.places import ROOT

CHARTS = {
    f"{name}/{side}".rstrip("/"): chart
    for name in (*MODULES, CALIBRATIONS[1])
    for side, chart in {"": method_named(name).chart, **method_named(name).side_charts}.items()
}


@pytest.mark.parametrize("name", CHARTS)
def test_the_diagram_in_the_docs_is_the_machine_that_runs(name):
    marker = f"<!-- diagram {name} -->"
    block = f"{marker}\n```mermaid\n{CHARTS[name].diagram()}\n```\n<!-- end -->"
    (page,) = [p for p in (ROOT / "docs").glob("*.md") if marker in p.read_text(encoding="utf-8")]
    if os.environ.get("REDRAW"):
        text = page.read_text(encoding="utf-8")
        text = re.sub(f"{marker}.*?<!-- end -->", block, text, flags=re.DOTALL)
        page.write_text(text, encoding="utf-8", newline="\n")

    assert block in page.read_text(encoding="utf-8")
