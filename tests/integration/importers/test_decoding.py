import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soillab import Refusal
from support.places import RECORDS

WESTERN = "test,moisture_pct,dry_density\nRésumé,10,1.7\n".encode("cp1252")
UNUSABLE = {
    "file.empty": b" \r\n",
    "file.workbook-damaged": b"PK\x03\x04" + bytes(50),
    "file.not-text": b"%PDF-1.7\n\xe2\xe3",
    "file.encoding-unclear": WESTERN,
    "file.not-in-encoding": "Журнал испытания\n".encode() + b"\xff",
    "file.too-large": b"x" * (20 * 2**20 + 1),
    "file.too-many-lines": b"x\n" * 200_001,
    "file.line-too-long": b";" * 100_001,
    "file.too-many-columns": b"x;" * 201,
}


@pytest.mark.parametrize("code", UNUSABLE)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(desk, code):
    assert desk.refused(UNUSABLE[code]).code == code
    assert desk.refused(UNUSABLE[code], desk.curve).code == code


def test_a_missing_file_and_an_empty_folder_are_refused(desk, tmp_path):
    for path, code in ((tmp_path / "none.csv", "file.not-found"), (tmp_path, "file.empty-folder")):
        with pytest.raises(Refusal) as caught:
            desk.lab.import_files(path)
        assert caught.value.code == code


def test_an_encoding_can_be_named(desk):
    path = desk.saved(WESTERN)

    assert desk.lab.curve(path, encoding="cp1252")["tests"][0]["test"] == "Résumé"
    with pytest.raises(Refusal, match="not a known encoding"):
        desk.lab.curve(path, encoding="hex")


@pytest.mark.parametrize("name", ["journal-as-saved.csv", "standard-clay.jsonl"])
def test_a_mangled_file_is_read_or_refused_and_never_crashes(desk, name):
    sound = b"\n".join((RECORDS / name).read_bytes().split(b"\n")[:18])
    scraps = st.sampled_from([b"", b";", b'"', b"\n", b",", b"0", b"-", b":", b"[", b"\xe0"])

    @settings(max_examples=100)
    @given(st.randoms(use_true_random=True), st.lists(scraps, min_size=1, max_size=4))
    def check(random, insertions):
        data = bytearray(sound)
        for scrap in insertions:
            place = random.randrange(len(data))
            data[place : place + random.randrange(6)] = scrap
        try:
            assert desk.imported(bytes(data))["tests"]
        except Refusal as refusal:
            assert refusal.kind in ("invalid", "out-of-standard")
            assert refusal.message.startswith("file.txt")

    check()
    assert desk.lab.verify()["ok"]


def test_a_name_that_the_system_rejects_is_refused(desk, tmp_path):
    with pytest.raises(Refusal) as caught:
        desk.lab.import_files(tmp_path / ("x" * 300))

    assert caught.value.code == "file.unreadable"
