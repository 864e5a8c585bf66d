"""The doubts of GOST 22733 alone: its sieving, and the choice between 8.2 and 8.3."""

from decimal import Decimal

from ...core.arithmetic import round_to
from ...core.objections import Objections, doubt
from ...soil.compaction import doubts as shared
from ...soil.compaction.peak import prominence
from . import tables
from .state import StandardCompaction

LEFT_AFTER_DRYING = Decimal("0.65")
"""Air-drying takes less than a third from any soil that can be compacted."""
FEWER_FINER = 3
"""Where stones over 10 mm are few, those of 5 to 10 mm are seldom so many times fewer."""
A_STONE = Decimal("0.005")
"""Of the sample: a stray stone or two say nothing about the grading."""
MOST_COARSE_PCT = 30
"""Beyond this the coarse grains touch, and formula (5) takes them to float in the fine soil."""


def doubts(test: StandardCompaction) -> Objections:
    yield from _sieving(test)
    yield from shared.doubts(test)
    yield from _barely_marked(test)


def _sieving(test: StandardCompaction) -> Objections:
    sieve, receive = test.versions.get("sieve"), test.versions.get("receive")
    if (received := test.received) and (sieved := test.sieved):
        over_g, total_g = sieved.over_10_g, sieved.total_g
        # The other way round is no fault: what looked like stones may have been lumps.
        if not received.has_over_10mm and not sieved.needs_5_mm:
            yield doubt("6.1.5", "doubt.unseen-residue", [sieve, receive], mass=over_g)
        if sieved.needs_5_mm and FEWER_FINER * (sieved.on_5_g or 0) < over_g - total_g * A_STONE:
            amounts = {"finer": sieved.on_5_g or Decimal(0), "coarser": over_g}
            yield doubt("6.1.5", "doubt.few-on-5-mm", [sieve], **amounts)
        if not test.trace_of_coarse and total_g < LEFT_AFTER_DRYING * received.mass_g:
            amounts = {"total": total_g, "received": received.mass_g}
            yield doubt("6.1.4", "doubt.little-sieved", [sieve, receive], **amounts)
    if test.total_g and (share := 100 * test.coarse_g / test.total_g) > MOST_COARSE_PCT:
        suspects, share = [sieve, test.versions.get("journal-head")], round_to(share, "0.1")
        yield doubt("8.4", "doubt.too-coarse", suspects, share=share, most=MOST_COARSE_PCT)


def _barely_marked(test: StandardCompaction) -> Objections:
    """One last digit decides which clause gives the result, so the other reading is given too."""
    if not (test.drains and test.squeezing_moisture is not None and test.moistures_known):
        return
    if tables.MARKED_PEAK <= prominence(test.knots) < tables.MARKED_PEAK + Decimal("0.01"):
        other = test.squeezed_peak()
        weighed = [point for point in test.good_points if test.dry_density(point)]
        highest = sorted(weighed, key=lambda point: -(test.dry_density(point) or 0))
        suspects = [point.weighing for point in (highest[0], weighed[0], weighed[-1])]
        amounts = {"density": other.density, "moisture": other.moisture_pct}
        yield doubt("8.3", "doubt.barely-marked", suspects, **amounts)
