"""A field density, judged against a finished compaction test."""

from decimal import Decimal

from ..domain.compaction.field_check import USUAL_COEFFICIENT, FieldCheck
from ..domain.message import say
from ..domain.objections import refuse
from ..workflows.aggregate import SoilTest
from ..workflows.chart import FINISHED
from . import standing
from .reader import Document, Reader, plain, revived
from .status import cautions, heading


def check(test: SoilTest, given: FieldCheck, reader: Reader) -> Document:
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
    document: Document = plain(heading(test) | dict(figures), reader.zone)
    return document | {"notices": [*map(reader.render, notices), *cautions(test, reader)]}
