"""The doubts of GOST R 70456 alone: its weighed layers, and its two sievings."""

from decimal import Decimal

from ...core.arithmetic import mean, round_to
from ...core.message import Param
from ...core.objections import Objections, doubt
from ...core.typos import perhaps
from ...soil.compaction import doubts as shared
from . import tables
from .sample_rules import USUAL_GRADING_GAP_PCT
from .state import Filling, Proctor

UNLIKE_ITS_LAYERS = Decimal("0.055")
"""Of the soil in the mould. Three heights tell the trimmed soil to about 3 mm in 120."""
UNLIKE_ON_AVERAGE = Decimal("0.032")
UNLIKE_GRADING_PCT = 5
"""A few stones more or less in the 10 kg that are graded make this much."""


def doubts(test: Proctor) -> Objections:
    yield from _oversize(test)
    yield from _layers(test)
    yield from shared.doubts(test)


def _oversize(test: Proctor) -> Objections:
    if not test.sieved:
        return
    share, most = test.oversize_pct, tables.MOST_OVERSIZE_PCT
    suspects = [test.versions.get(step) for step in ("sieve", "journal-head", "grade")]
    graded = test.grading.over(test.mould_type.sieve_mm) if test.grading else share
    counts = max(share, graded) >= tables.LEAST_OVERSIZE_PCT
    if counts and UNLIKE_GRADING_PCT < abs(share - graded) <= USUAL_GRADING_GAP_PCT:
        clause = test.preparation.sieving
        yield doubt(clause, "doubt.unlike-grading", suspects, share=share, graded=graded)
    elif share > most:
        yield doubt("10.5", "doubt.too-coarse", suspects, share=share, most=most)


def _by_layers_g(test: Proctor, filling: Filling) -> Decimal:
    """What the layers put into the mould, less what stood above the rim."""
    height = test.mould_type.height_mm
    laid = sum((layer.mass_g for layer in filling.layers), Decimal(0))
    return round_to(laid * height / (height + mean(filling.excess_mm)), "1")


def _layers(test: Proctor) -> Objections:
    """If every point is off the same way, the fault is the empty mould's."""
    weighed = [
        (point, point.mass_g - point.mould.mass_g, _by_layers_g(test, filling))
        for filling in test.fillings
        if (point := filling.point).mass_g and filling.excess_mm and not point.discarded
    ]
    shares = [soil_g / laid_g - 1 for _, soil_g, laid_g in weighed if laid_g]
    alike = len(shares) > 2 and (min(shares) > 0 or max(shares) < 0)
    if alike and abs(sorted(shares)[len(shares) // 2]) > UNLIKE_ON_AVERAGE:
        point, off_g = weighed[0][0], mean(soil_g - laid_g for _, soil_g, laid_g in weighed)
        mould_g, within = point.mould.mass_g, weighed[0][2] / 80
        likely = perhaps(point.mould_version, mould_g, mould_g + off_g, within)
        suspects, by = [point.mould_version], round_to(abs(off_g), "1")
        yield doubt(test.clauses.mould, "doubt.all-unlike-layers", suspects, likely, by=by)
        return
    for point, soil_g, laid_g in weighed:
        if abs(soil_g - laid_g) > UNLIKE_ITS_LAYERS * laid_g:
            gross_g = soil_g + point.mould.mass_g
            likely = perhaps(point.weighing, gross_g, gross_g - soil_g + laid_g, laid_g / 80)
            suspects = [point.weighing, point.mould_version, *point.versions[::-1]]
            amounts: dict[str, Param] = {"point": point.number, "soil": soil_g, "layers": laid_g}
            yield doubt(test.clauses.weigh, "doubt.unlike-layers", suspects, likely, **amounts)
