"""The result of GOST 22733, and the agreement of parallel tests."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

from ...core.arithmetic import mean, round_to
from ...core.outcome import Figure, Figures
from ...soil.compaction import results
from ...soil.compaction.peak import Peak
from . import tables
from .state import StandardCompaction


def result(test: StandardCompaction, read: Mapping[str, Decimal] | None = None) -> Figures | None:
    peak = results.read_peak(test, read) if read else test.peak()
    if peak is None:
        return None
    whole = results.corrected(test, peak)
    conversions = {
        name: _converted(whole, *factors) if whole else None
        for name, factors in tables.TO_PROCTOR[test.start.soil].items()
    }
    return {**results.result(test, peak), **conversions}


def _converted(peak: Peak, density_factor: str, moisture_factor: str) -> Figures:
    """8.6 and Appendix Д."""
    return {
        "max_dry_density": round_to(peak.density * Decimal(density_factor), "0.01"),
        "optimum_moisture_pct": round_to(peak.moisture_pct * Decimal(moisture_factor), "0.1"),
    }


def parallel(tests: Sequence[Mapping[str, Any]]) -> Figures:
    """4.5, from the results of finished tests: the range over the mean."""
    densities = _difference_pct([each["max_dry_density"] for each in tests])
    moistures = _difference_pct([each["optimum_moisture_pct"] for each in tests])
    agree = densities <= tables.PARALLEL_DENSITY_PCT and moistures <= tables.PARALLEL_MOISTURE_PCT
    figures: dict[str, Figure] = {
        "agree": agree,
        "clause": "4.5",
        "density_difference_pct": round_to(densities, "0.01"),
        "density_limit_pct": tables.PARALLEL_DENSITY_PCT,
        "moisture_difference_pct": round_to(moistures, "0.01"),
        "moisture_limit_pct": tables.PARALLEL_MOISTURE_PCT,
    }
    for prefix in ("", "corrected_"):
        for key, step in (
            (f"{prefix}max_dry_density", "0.01"),
            (f"{prefix}optimum_moisture_pct", "0.1"),
        ):
            figures[key] = round_to(mean(each[key] for each in tests), step) if agree else None
    return figures


def _difference_pct(values: Sequence[Decimal]) -> Decimal:
    spread = max(values) - min(values)
    return 100 * spread * len(values) / sum(values) if spread else spread
