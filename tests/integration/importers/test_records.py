import gc
import json

import pytest

from soillab import Refusal
from soillab.adapters.store import repository
from soillab.workflows.engine.aggregate import SoilTest
from support.places import RECORDS
from support.records import as_file, lines_of

WHOLE = (RECORDS / "standard-loam.jsonl").read_text(encoding="utf-8").splitlines()
EXPECTED = json.loads((RECORDS / "expected.json").read_text(encoding="utf-8"))["standard-loam"]
OPENING = "\n".join(WHOLE[:6]) + "\n"


def first(count):
    return "\n".join(WHOLE[:count])


def exported(lab, name):
    return "\n".join(json.dumps(line, ensure_ascii=False) for line in lab.export(name))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((OPENING, e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((OPENING, e) for e in ("cp1251", "cp866")),
        *((OPENING.replace("\n", end), "utf-8") for end in ("\r\n", "\r", "\r\r\n", "\n \n\n")),
        ("\n" + OPENING.replace("\n", "\n\ufeff") + "\x1a", "utf-8"),
        (OPENING.replace('"19.87"', '"19,87"').replace('"11649"', '"11 649"'), "utf-8"),
        (OPENING.replace('"2.70"', "2.70").replace('"101"', "101"), "utf-8"),
    ],
    ids=range(14),
)
def test_a_record_is_the_same_test_however_it_was_saved(desk, text, encoding):
    test = desk.one(text, encoding)

    assert (test["version"], test["site"]) == (6, "Объект 1")
    assert test["start"]["particle_density"] == "2.70"
    assert desk.one(OPENING)["imported"] == "known"


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ('{"step": "dry", "temperature_c": 55,5}', "file.not-json"),
        ('{"step": "dry"', "file.not-json"),
        ('{"step": "dry", "temperature_c": 1e99999999999999999999}', "file.not-json"),
        ("[1]", "file.not-a-step"),
        ('{"at": "2026-03-03T09:00:00+03:00"}', "file.not-a-step"),
        ('{"step": "dry", "step": "dry"}', "input.given-twice"),
        ('{"step": "dry", "a": ' + "[" * 9 + "]" * 9 + "}", "file.too-deep"),
        ('{"a": ' + "[" * 50_000, "file.too-deep"),
        (WHOLE[2].replace('"55"', "NaN"), "input.not-a-number"),
        (WHOLE[2].replace('"by": "tech1", ', ""), "input.missing"),
        (WHOLE[2].replace("2026", "2027"), "rule.in-the-future"),
        (WHOLE[13], "test.out-of-turn"),
    ],
    ids=range(12),
)
def test_a_bad_line_is_refused_with_its_number(desk, line, code):
    refusal = desk.refused(f"{first(2)}\n\n{line}\n")

    assert (refusal.code, refusal.line) == (code, 4)
    assert refusal.message.startswith("file.txt, line 4: ")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (WHOLE[1], "file.no-start"),
        ("# made on Monday\n" + OPENING, "file.not-json"),
        (f"[\n{WHOLE[0]},\n{WHOLE[1]}\n]", "file.not-a-step"),
    ],
    ids=range(3),
)
def test_a_record_that_does_not_begin_with_a_start_says_so(desk, text, code):
    refusal = desk.refused(text)

    assert (refusal.code, refusal.line) == (code, 1)


def test_a_fault_in_the_last_file_stores_nothing_of_the_first(desk):
    good = desk.saved(OPENING, name="good.jsonl")
    bad = desk.saved(OPENING.replace("П-100", "П-2").replace("51.19", "x"), name="bad.jsonl")

    with pytest.raises(Refusal) as caught:
        desk.lab.import_files(good, bad)

    assert (caught.value.file, caught.value.line, caught.value.field) == ("bad.jsonl", 6, "wet_g")
    assert desk.lab.verify()["events"] == 0


def test_an_import_that_is_interrupted_while_storing_stores_nothing(desk):
    path = desk.saved(OPENING + OPENING.replace("П-100", "П-2"))

    def progress(done, total):
        if done == total:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        desk.lab.import_files(path, progress=progress)

    assert desk.lab.verify()["events"] == 0
    assert [test["id"] for test in desk.lab.import_files(path)["tests"]] == ["26-0001", "26-0002"]


def test_the_same_file_again_adds_nothing_even_with_twin_tests_in_it(desk):
    path = desk.saved(OPENING * 2)

    tests = desk.lab.import_files(path, path)["tests"] + desk.lab.import_files(path)["tests"]

    assert [test["id"] for test in tests] == ["26-0001", "26-0002"] * 3
    assert [test["imported"] for test in tests] == ["new"] * 2 + ["known"] * 4
    assert desk.lab.verify()["events"] == 12


def test_an_unfinished_test_goes_on_live_with_its_timers(desk, bench):
    name = desk.one(OPENING)["id"]

    assert [timer["step"] for timer in bench.rung()] == ["tin-dry"]
    assert desk.lab.do(name, "tin-dry", {"tin": "101", "dry_g": "50.31"})["version"] == 7
    assert desk.one(OPENING)["imported"] == "known"


def test_a_longer_record_continues_the_test(desk):
    name = desk.one(first(20))["id"]

    test = desk.one(first(None))

    assert (test["id"], test["imported"], test["version"]) == (name, "continued", len(WHOLE))
    assert EXPECTED["result"].items() <= test["result"].items()
    assert desk.lab.verify()["ok"]


def test_a_record_that_starts_alike_and_then_differs_is_a_new_test_with_a_notice(desk):
    desk.one(OPENING)

    answer = desk.imported(OPENING.replace("51.19", "51.91"))

    assert answer["tests"][0]["id"] == "26-0002"
    assert "26-0001" in answer["notices"][0]


def test_a_given_field_outranks_the_records_own(desk):
    assert desk.one(OPENING, site="Мост")["site"] == "Мост"


def test_an_export_with_every_kind_of_mending_imports_elsewhere_as_the_same_test(desk, new_bench):
    lab = desk.lab
    lab.settings({"constant_mass_g": "0.03"})
    name = desk.one(first(None))["id"]
    lab.reopen(name, reason="a mass was misread")
    lab.correct(name, 18, {"mass_g": "3820"}, reason="misread")
    lab.correct(name, 2, {"at": "02.03.2026 09:06"}, reason="by the log")
    lab.correct(name, 1, {"site": ""}, reason="not known")
    lab.note(name, 'two\nlines, "quoted"\u2028')
    lab.remind(name, "oven", after="1h")
    lab.cancel(name, reason="slip"), lab.reopen(name, reason="slip")
    lab.do(name, "finish"), lab.undo(name, reason="too soon")
    ours = lab.do(name, "finish")
    elsewhere = new_bench(lang="en", tz="Asia/Omsk")
    path = desk.saved(exported(lab, name))

    (theirs,) = elsewhere.imported(path)

    assert ours["points"][0]["wet_density"] == "1.916"  # (3820 - 1904) / 1000
    for key in ("version", "start", "points", "result"):
        assert theirs[key] == ours[key]
    assert elsewhere.lab.history(theirs.id)["events"][0]["settings"]["constant_mass_g"] == "0.03"
    assert lab.import_files(path)["tests"][0]["imported"] == "known"


def test_the_export_of_a_transcribed_journal_imports_elsewhere(desk, new_bench):
    (ours,) = desk.lab.import_files(RECORDS / "journal-as-saved.csv")["tests"]

    (theirs,) = new_bench().imported(desk.saved(exported(desk.lab, ours["id"])))

    assert (theirs["transcribed"], theirs["result"]) == (True, ours["result"])


def test_a_long_record_is_never_in_memory_as_tests_all_at_once(bench, monkeypatch):
    monkeypatch.setattr(repository, "KEPT", 2)
    start, *steps = lines_of("free-swell")
    lines = [line for n in range(12) for line in (start | {"sample": str(n)}, *steps)]
    bench.clock.set("2026-12-01T09:00:00+03:00")
    alive = []

    def count(done, total):
        gc.collect()
        alive.append(sum(isinstance(each, SoilTest) for each in gc.get_objects()))

    assert len(bench.lab.import_files(as_file(lines), progress=count)["tests"]) == 12
    assert max(alive) - alive[0] <= 3


def test_too_many_tests_are_refused_before_any_is_judged(bench):
    with pytest.raises(Refusal) as caught:
        bench.lab.import_files(as_file([{"step": "start"}] * 20_001))

    assert (caught.value.code, caught.value.line) == ("file.too-many-tests", 20_001)
