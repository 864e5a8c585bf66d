"""Whatever is typed or uploaded gives an answer or a worded refusal.

SOILLAB_FUZZ=100 tries a hundred times as many inputs.
"""

import io
import json
import os
import zipfile
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soillab import Refusal
from soillab.adapters.i18n import Words
from soillab.domain.core.times import Here, read_moment, read_span, read_zone
from soillab.domain.equipment.card import CardFields
from soillab.projections.refusals import worded
from soillab.workflows.engine.registry import MODULES, method_named
from soillab.workflows.settings import AllSettings
from support.places import RECORDS

MORE = int(os.environ.get("SOILLAB_FUZZ", 1))
HERE = Here(ZoneInfo("Europe/Berlin"), datetime(2026, 12, 1, tzinfo=UTC))
PIECES = [
    *"0159.,;/:-+ eTZ\"'\\\n\r\t\0\ud800\u202e\u00a0٣²%=",
    *("00", "24:00", "31.12.9999", "01.01.0001", "1e999", "1e-12", "9" * 40, "nan", "мар", "ч"),
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12)
EXTREMES = st.sampled_from(["0", "0.0000001", "0.001", "0.01", "1", "99", "999", "99999", "-1"])
VALUES = st.recursive(
    EXTREMES | TEXTS | st.none() | st.booleans() | st.integers() | st.floats(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner, max_size=2),
    max_leaves=4,
)
METHODS = [method_named(name) for name in MODULES]
FORMS = [AllSettings, CardFields, *(step for m in METHODS for step in (m.start, *m.steps))]
KINDS = list({repr(f.kind): f.kind for form in FORMS for f in form.fields().values()}.values())
SHORT_RECORDS = ("free-swell", "shrinkage", "proctor-c-mix", "standard-sand-squeezed")
JOURNAL = (RECORDS / "journal-as-saved.csv").read_bytes()
POINTS = b"test,moisture_pct,dry_density,particle_density\n" + b"".join(
    b"A,%d,1.%d,2.7\n" % pair for pair in ((8, 70), (10, 78), (12, 82), (14, 79), (16, 71))
)


def spoiled(data, original):
    spoilt = bytearray(original)
    for _ in range(data.draw(st.integers(1, 3))):
        start, length = data.draw(st.integers(0, len(spoilt))), data.draw(st.integers(0, 6))
        text = TEXTS.map(lambda text: text.encode("utf-8", "replace"))
        spoilt[start : start + length] = data.draw(text | st.binary(max_size=3))
    return bytes(spoilt)


def imports_whole_or_not_at_all(lab, name, content):
    before = lab.list(limit=1)["tests"]
    try:
        for test in lab.import_files((name, content))["tests"]:
            json.dumps(lab.result(test["id"]), ensure_ascii=False).encode("utf-8")
    except Refusal as refusal:
        assert refusal.kind in ("invalid", "out-of-standard"), refusal.message
        assert refusal.file == name
        assert lab.list(limit=1)["tests"] == before


@pytest.fixture
def lab(new_bench):
    bench = new_bench(lang="ru")
    bench.clock.set("2026-12-01T09:00:00+03:00")
    return bench.lab


@settings(max_examples=150 * MORE)
@given(VALUES)
def test_every_kind_of_field_reads_or_refuses_any_value(value):
    readers = [read_moment, lambda v, _: read_span(v), lambda v, _: read_zone(str(v))]
    for read in (*readers, *(kind.read for kind in KINDS)):
        try:
            assert read(value, HERE) is not None
        except Refusal as refusal:
            assert worded(refusal, Words("ru")).kind == "invalid"


@settings(max_examples=60 * MORE)
@given(data=st.data())
def test_a_record_with_wild_values_imports_whole_or_not_at_all(lab, data):
    text = (RECORDS / f"{data.draw(st.sampled_from(SHORT_RECORDS))}.jsonl").read_text("utf-8")
    lines = [json.loads(line) | {"deviation": "made up"} for line in text.splitlines()]
    for _ in range(data.draw(st.integers(1, 3))):
        line = data.draw(st.sampled_from(lines))
        names = [*line, "settings", "instruments", "equipment", "specimen", "point"]
        line[data.draw(st.sampled_from(names))] = data.draw(EXTREMES | VALUES)

    imports_whole_or_not_at_all(lab, "a.jsonl", "\n".join(map(json.dumps, lines)).encode())


@settings(max_examples=60 * MORE)
@given(data=st.data())
def test_a_spoiled_record_or_journal_imports_whole_or_not_at_all(lab, data):
    original = data.draw(st.sampled_from([JOURNAL, (RECORDS / "free-swell.jsonl").read_bytes()]))

    imports_whole_or_not_at_all(lab, "a.txt", spoiled(data, original))


@settings(max_examples=60 * MORE)
@given(data=st.data())
def test_a_spoiled_table_of_points_gives_peaks_or_a_refusal(lab, data):
    try:
        tests = lab.curve(("a.csv", spoiled(data, POINTS)))["tests"]
    except Refusal as refusal:
        assert refusal.kind == "invalid"
    else:
        assert tests and all(test["max_dry_density"] for test in tests)


def test_a_spoiled_workbook_imports_whole_or_not_at_all(lab):
    (test,) = lab.import_files(("a.csv", JOURNAL))["tests"]
    with zipfile.ZipFile(io.BytesIO(lab.report(test["id"], format="xlsx").data)) as book:
        parts = {name: book.read(name) for name in book.namelist()}

    @settings(max_examples=20 * MORE)
    @given(st.data())
    def spoil(data):
        chosen, packed = data.draw(st.sampled_from(sorted(parts))), io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as book:
            for name, part in parts.items():
                book.writestr(
                    zipfile.ZipInfo(name), spoiled(data, part) if name == chosen else part
                )
        whole = packed.getvalue()
        imports_whole_or_not_at_all(
            lab, "a.xlsx", spoiled(data, whole) if data.draw(st.booleans()) else whole
        )

    spoil()
