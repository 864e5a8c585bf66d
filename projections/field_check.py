"""A field density, judged against a finished compaction test."""

from decimal import Decimal
from typing import cast

from ..domain.core.message import Message, say
from ..domain.core.objections import refuse
from ..domain.core.outcome import Figures
from ..domain.soil.compaction.field_check import USUAL_COEFFICIENT, FieldCheck
from ..workflows.engine.aggregate import SoilTest
from ..workflows.engine.state_machine import FINISHED
from . import standing
from .models.tests import DensityCheck
from .models.values import Values
from .plain import plain, revived
from .status import cautions, heading
from .translator import Translator


def check(test: SoilTest, given: FieldCheck, words: Translator) -> DensityCheck:
    given.insist()
    if test.state != FINISHED:
        raise refuse("test.not-finished", test=test.name)
    result = revived(standing.figures(test)["result"]) or {}
    if not isinstance(result.get("corrected_max_dry_density"), Decimal):
        raise refuse("test.no-maximum", test=test.name)
    figures, notices = judged(given, result)
    said = [*map(words.render, notices), *cautions(test, words)]
    return cast(DensityCheck, plain({**heading(test), **figures, "notices": said}, words.zone))


def judged(given: FieldCheck, result: Values) -> tuple[Figures, list[Message]]:
    """Soil in the field has its coarse particles, so the corrected maximum is the measure."""
    maximum = result["corrected_max_dry_density"]
    figures, share = given.against(maximum), given.dry_density / maximum
    notices = []
    if maximum != result["max_dry_density"]:
        notices.append(say("notice.corrected-maximum"))
    if not USUAL_COEFFICIENT[0] <= share <= USUAL_COEFFICIENT[1]:
        notices.append(say("notice.odd-coefficient"))
    if figures["passes"] and given.required and share < given.required:
        notices.append(say("notice.passes-rounded"))
    return figures, notices
