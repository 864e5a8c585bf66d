import pytest

from soillab import Refusal


class Desk:
    """Saves text as a file and hands it to the laboratory."""

    def __init__(self, bench, folder):
        self.lab, self.folder = bench.lab, folder
        bench.clock.set("2026-12-01T09:00:00+03:00")

    def saved(self, content, encoding="utf-8", name="file.txt"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    def imported(self, content, encoding="utf-8", **fields):
        return self.lab.import_files(self.saved(content, encoding), fields=fields)

    def one(self, content, encoding="utf-8", **fields):
        (test,) = self.imported(content, encoding, **fields)["tests"]
        return test

    def curve(self, content, encoding="utf-8"):
        return self.lab.curve(self.saved(content, encoding))

    def refused(self, content, read=None, **fields):
        before = self.lab.verify()["events"]
        with pytest.raises(Refusal) as caught:
            (read or self.imported)(content, **fields)
        assert self.lab.verify()["events"] == before
        assert (caught.value.kind, caught.value.file) == ("invalid", "file.txt")
        return caught.value


@pytest.fixture
def desk(bench, tmp_path):
    return Desk(bench, tmp_path)
