"""Field densities that were recorded, each judged against its test's latest report."""

from decimal import Decimal
from typing import cast

from ...domain.orders.events import DensityRecorded, DensityWithdrawn, densities_of
from ...domain.soil.compaction.field_check import FieldDensity
from ...workflows.engine.aggregate import SoilTest
from ...workflows.ports.store import EventLog
from ..field_check import judged
from ..models.orders import DensityView
from ..plain import plain, revived
from ..translator import Translator


def densities(log: EventLog, test: SoilTest, words: Translator) -> list[DensityView]:
    """With those that were withdrawn."""
    history = log.read(densities_of(test.name)) if test.review.issued else ()
    withdrawn = {e.target: e.reason for e in history if isinstance(e, DensityWithdrawn)}
    found = []
    for event in (each for each in history if isinstance(each, DensityRecorded)):
        given = FieldDensity.model_validate(event.fields)
        report, result = next(
            (each, result)
            for each in reversed(test.review.issued)
            if isinstance(
                (result := revived(each.results["result"]) or {}).get("corrected_max_dry_density"),
                Decimal,
            )
        )
        figures, notices = judged(given, result)
        view = {
            **{"test": test.name, "version": event.version, "number": report.number},
            **{"location": given.location, "measured_on": given.measured_on},
            **figures,
            **{"by": event.by, "recorded_at": event.recorded_at},
            "withdrawn": withdrawn.get(event.version),
            "notices": list(map(words.render, notices)),
        }
        found.append(cast(DensityView, plain(view, words.zone)))
    return found
