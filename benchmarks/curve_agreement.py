"""How often `soillab curve` agrees with the laboratories that made the tests.

python benchmarks/curve_agreement.py FOLDER
"""

import argparse
import csv
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from soillab import Laboratory

TOLERANCE = {"max_dry_density": Decimal("0.01"), "optimum_moisture_pct": Decimal(1)}


def agreement(folder: Path, peak: str = "curve") -> tuple[int, int, int]:
    """How many tests agree on both figures, how many got an answer, and how many there are."""
    with (folder / "compaction-reported.csv").open(encoding="utf-8", newline="") as file:
        reported = {row["test"]: row for row in csv.DictReader(file)}
    with TemporaryDirectory() as scratch, Laboratory(Path(scratch) / "lab.db") as lab:
        tests = lab.curve(folder / "compaction-points.csv", peak=peak)["tests"]
    answered = [test for test in tests if all(test[name] for name in TOLERANCE)]
    agreeing = sum(
        all(
            abs(Decimal(test[name]) - Decimal(reported[test["test"]][name])) <= tolerance
            for name, tolerance in TOLERANCE.items()
        )
        for test in answered
    )
    return agreeing, len(answered), len(reported)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="holds compaction-points.csv and compaction-reported.csv"
    )
    folder = parser.parse_args().folder
    for peak in ("curve", "point"):
        agreeing, answered, total = agreement(folder, peak)
        print(f"peak={peak}: {answered} of {total} answered, {agreeing} agree", end=" ")
        print(f"({100 * agreeing / total:.1f} %)")


if __name__ == "__main__":
    main()
