"""However a journal is laid out, it gives what it says, and names the numbers that it leaves."""

import os
from decimal import Decimal

import pytest

from soillab.adapters.i18n import Words
from soillab.adapters.importers import read_source
from support.layouts import drawn

SEEDS = int(os.environ.get("LAYOUTS", 300))


def as_read(lines):
    tests = []
    for line in (each.values for each in lines):
        number = {
            name: Decimal(str(v).replace(",", ".")) for name, v in line.items() if name[-2:] == "_g"
        }
        if line["step"] == "start":
            depth = line.get("depth_m") and Decimal(line["depth_m"].replace(",", "."))
            tests.append((line["sample"], line.get("site"), depth, line["method"], points := []))
        elif line["step"] == "journal-point":
            assert (number["mould_g"], int(line["volume_cm3"])) == (2027, 1000)
            points.append((number["mould_with_soil_g"], []))
        elif line["step"] == "journal-tin":
            points[-1][1].append((number["empty_g"], number["wet_g"], number["dry_g"]))
    return tests


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_drawn_layout_is_read_as_it_was_written(seed):
    sheet = drawn(seed)

    lines, notices = read_source(("journal", sheet.data), None, {})[:2]

    assert as_read(lines) == [
        (t.sample, t.site, t.depth and Decimal(t.depth), "standard-compaction", t.points)
        for t in sheet.tests
    ], sheet.choices
    said = " ".join(map(Words("en").render, notices))
    assert [text for text in sheet.named if text not in said] == []
