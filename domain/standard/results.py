"""The result of GOST 22733, and the agreement of parallel tests."""

from collections.abc import Sequence
from decimal import Decimal

from ..arithmetic import mean, round_to
from ..compaction import results
from ..compaction.peak import Peak
from ..outcome import Figure, Figures
from . import tables
from .state import StandardCompaction


def result(test: StandardCompaction) -> Figures | None:
    peak = test.peak()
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


def parallel(tests: Sequence[StandardCompaction]) -> Figures:
    """4.5, for finished tests: the range over the mean."""
    peaks = [(peak, results.corrected(t, peak) or peak) for t in tests if (peak := t.peak())]
    densities = _difference_pct([plain.density for plain, _ in peaks])
    moistures = _difference_pct([plain.moisture_pct for plain, _ in peaks])
    agree = densities <= tables.PARALLEL_DENSITY_PCT and moistures <= tables.PARALLEL_MOISTURE_PCT
    figures: dict[str, Figure] = {
        "agree": agree,
        "clause": "4.5",
        "density_difference_pct": round_to(densities, "0.01"),
        "density_limit_pct": tables.PARALLEL_DENSITY_PCT,
        "moisture_difference_pct": round_to(moistures, "0.01"),
        "moisture_limit_pct": tables.PARALLEL_MOISTURE_PCT,
    }
    for prefix, group in zip(("", "corrected_"), zip(*peaks, strict=True), strict=True):
        density = round_to(mean(peak.density for peak in group), "0.01")
        moisture = round_to(mean(peak.moisture_pct for peak in group), "0.1")
        figures[f"{prefix}max_dry_density"] = density if agree else None
        figures[f"{prefix}optimum_moisture_pct"] = moisture if agree else None
    return figures


def _difference_pct(values: Sequence[Decimal]) -> Decimal:
    spread = max(values) - min(values)
    return 100 * spread * len(values) / sum(values) if spread else spread
