import pytest

from support.bench import Bench
from support.places import RECORDS

LATER = "2026-12-01T09:00:00+03:00"


@pytest.fixture(scope="package")
def recorded(tmp_path_factory):
    """Every record in one store: the laboratory by language, and the tests' ids by record."""
    db = tmp_path_factory.mktemp("recorded") / "lab.db"
    benches = {lang: Bench(db, lang) for lang in ("en", "ru")}
    ids = {path.stem: benches["en"].imported(path)[0].id for path in RECORDS.glob("*.jsonl")}
    benches["ru"].clock.set(LATER)
    yield {lang: bench.lab for lang, bench in benches.items()}, ids
    for bench in benches.values():
        bench.lab.close()
