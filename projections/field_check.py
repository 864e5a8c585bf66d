"""A field density, judged against a finished compaction test."""

from decimal import Decimal
from typing import cast

from ..domain.core.message import say
from ..domain.core.objections import refuse
from ..domain.soil.compaction.field_check import USUAL_COEFFICIENT, FieldCheck
from ..workflows.engine.aggregate import SoilTest
from ..workflows.engine.state_machine import FINISHED
from . import standing
from .models.tests import DensityCheck
from .plain import plain, revived
from .status import cautions, heading
from .translator import Translator


def check(test: SoilTest, given: FieldCheck, words: Translator) -> DensityCheck:
    """Soil in the field has its coarse particles, so the corrected maximum is the measure."""
    given.insist()
    if test.state != FINISHED:
        raise refuse("test.not-finished", test=test.name)
    result = revived(standing.figures(test)["result"]) or {}
    maximum = result.get("corrected_max_dry_density")
    if not isinstance(maximum, Decimal):
        raise refuse("test.no-maximum", test=test.name)
    figures, share = given.against(maximum), given.dry_density / maximum
    notices = []
    if maximum != result["max_dry_density"]:
        notices.append(say("notice.corrected-maximum"))
    if not USUAL_COEFFICIENT[0] <= share <= USUAL_COEFFICIENT[1]:
        notices.append(say("notice.odd-coefficient"))
    if figures["passes"] and given.required and share < given.required:
        notices.append(say("notice.passes-rounded"))
    said = [*map(words.render, notices), *cautions(test, words)]
    return cast(DensityCheck, plain({**heading(test), **figures, "notices": said}, words.zone))
