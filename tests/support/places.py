import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
FROZEN = ROOT / "tests" / "frozen"
RECORDS = ROOT / "tests" / "records"


def outside_data(name):
    """A file of real laboratory data, which is kept beside the checkout and never in it."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is not in ../shared/data")
    return path


def lacking(reason):
    """A program that `.ci/run` installs."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
