"""Prints, as pip constraints, the lowest versions that pyproject.toml allows a user to have."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["postgresql"]):
    if floor := re.match(r"([\w-]+)(?:\[\w+])?>=([\w.]+)", requirement):
        print(f"{floor[1]}=={floor[2]}")
