"""Importing this loads and exercises the program once, so that each fork starts warm."""

import gc
import tempfile
from contextlib import suppress
from pathlib import Path

import soillab.adapters.store.backup.restore  # noqa: F401
from support.places import RECORDS
from support.workloads import opened

with suppress(ImportError):
    import psycopg  # noqa: F401
    import sqlalchemy.dialects.postgresql  # noqa: F401

with tempfile.TemporaryDirectory() as folder, opened(Path(folder, "warm.db")) as lab:
    names = ("standard-clay", "free-swell", "shrinkage")
    lab.import_files(*(RECORDS / f"{name}.jsonl" for name in names))
gc.freeze()
