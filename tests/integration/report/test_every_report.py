import re
from random import Random

import pytest

from soillab import Refusal
from soillab.adapters.i18n import Words
from soillab.projections.report.composing import compose
from soillab.projections.report.issue import Issue, Provenance
from soillab.projections.report.model import Table
from soillab.projections.report.source import ReportSource
from support import standard
from support.inside import composed
from support.places import RECORDS
from support.reports import Pages, approve, is_rectangular, shown

NAMES = sorted(path.name for path in RECORDS.iterdir() if path.suffix in (".jsonl", ".csv"))
IN_LATIN = (
    r"soillab|tech1|chief|head of the laboratory|Europe/Moscow|w′?opt|max|[0-9a-f]{32}|SHA|UTC"
)


@pytest.mark.parametrize("name", NAMES)
def test_a_report_at_any_stage_has_whole_tables_and_no_english_or_key_in_russian(new_bench, name):
    bench = new_bench(lang="ru")
    (test,) = bench.imported(RECORDS / name)
    whole = bench.lab._session.store.tests.get(approve(test).id)
    versions = {*range(1, 7), *Random(1).sample(range(1, whole.version), 6), whole.version}

    for version in sorted(versions):
        past, last = whole.as_of(version), version == whole.version
        issue = Issue(past, past, past.review.issued[0] if last else None)
        source = ReportSource(issue, Provenance({}, None, "", ["0" * 64] * version), Words("ru"))
        report = Pages(compose([source], bench.clock(), "0", audit=last).tests[0])

        assert all(map(is_rectangular, report.of(Table)))
        assert all(any(series.points for series in plot.series) for plot in report.plots)
        assert re.findall("[A-Za-z_]{3,}", re.sub(IN_LATIN, "", report.text)) == []


def test_several_tests_get_a_summary_with_a_row_each(bench):
    done, running = approve(standard.finished(bench, sample="A")), standard.weighed(bench)
    report = composed(bench.lab, [done.id, running.id, done.id])
    rows = [list(map(shown, row)) for row in report.summary.body]

    assert [each.number for each in report.tests] == ["26-0001/1", "26-0002"]
    assert (rows[0][:2], rows[0][6:8]) == (["26-0001/1", "A"], ["1.72", "16.0"])
    assert rows[1][5:7] == ["not finished; provisional", ""]
    assert composed(bench.lab, [done.id]).summary is None


def test_a_summary_of_many_methods_has_a_row_for_each_figure(bench):
    tests = [bench.imported(RECORDS / f"{n}.jsonl")[0].id for n in ("standard-clay", "shrinkage")]
    summary = composed(bench.lab, tests).summary

    assert is_rectangular(summary) and len(summary.body) == 8
    # (20.40 − 18.25) / 20.40
    assert list(map(shown, summary.body[4][-2:])) == ["Shrinkage by height, fraction", "0.105"]


def test_a_file_is_written_in_the_format_of_its_extension(bench, tmp_path):
    test, file = approve(standard.finished(bench)), tmp_path / "Протокол.HTML"
    file.write_bytes(b"old")

    written, made = (
        bench.lab.write_report(test.id, file=file),
        bench.lab.report(test.id, format="html"),
    )

    assert file.read_bytes() == made.data
    assert (made.name, made.media_type) == ("26-0001_1.html", "text/html; charset=utf-8")
    assert [(r["number"], r["draft"]) for r in written["reports"]] == [("26-0001/1", False)]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("report.doc", "unknown-format"),
        ("pdf", "unknown-format"),
        (".", "is-a-folder"),
        ("lab0.db", "is-the-store"),
        ("missing/report.html", "cannot-write"),
        ("a\0.html", "cannot-write"),
    ],
)
def test_a_file_that_cannot_be_a_report_is_refused_and_nothing_is_left(bench, tmp_path, name, code):
    test = standard.started(bench)
    before = set(tmp_path.iterdir())

    with pytest.raises(Refusal) as caught:
        bench.lab.write_report(test.id, file=tmp_path / name)

    assert caught.value.code == f"report.{code}"
    assert set(tmp_path.iterdir()) == before


def test_a_write_that_fails_leaves_the_old_file_whole(bench, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError("no space left")

    test, file = standard.started(bench), tmp_path / "out" / "report.html"
    file.parent.mkdir()
    file.write_bytes(b"old")
    monkeypatch.setattr("os.fsync", full)

    with pytest.raises(Refusal, match="Cannot write"):
        bench.lab.write_report(test.id, file=file)

    assert [each.read_bytes() for each in file.parent.iterdir()] == [b"old"]


def test_no_test_too_many_tests_or_one_number_for_two_is_refused(bench):
    one, two = standard.started(bench).id, standard.started(bench).id

    for tests, number in (((), None), ((one,) * 501, None), ((one, two), 1)):
        with pytest.raises(Refusal, match=r"from 1 to 500|belongs to one test"):
            bench.lab.report(*tests, number=number)
