"""Recording field densities against an approved test. The test itself does not change."""

from ...domain.core.fields import required_text
from ...domain.core.objections import refuse
from ...domain.orders.events import DensityRecorded, DensityWithdrawn, densities_of
from ...domain.soil.compaction.field_check import FieldDensity
from ..orders.contents import number_in_force
from ..orders.densities import standing_densities
from .context import Context, Fields

MOST_DENSITIES = 2000


def record_density(context: Context, test: str, fields: Fields, key: str | None = None) -> None:
    store = context.store
    with store.writing():
        stored, meta = store.tests.get(test), context.metadata(key=key)
        history = store.events.read(stream := densities_of(stored.name))
        if meta.key and any(event.key == meta.key for event in history):
            return
        if not (number := number_in_force(stored)):
            raise refuse("density.not-approved", test=stored.name)
        if not (stored.review.issued[-1].results["result"] or {}).get("corrected_max_dry_density"):
            raise refuse("test.no-maximum", test=stored.name)
        if len(history) >= MOST_DENSITIES:
            raise refuse("density.too-many", most=MOST_DENSITIES)
        given = FieldDensity.read(fields, meta.here)
        given.insist()
        if given.measured_on and given.measured_on > meta.here.today:
            raise refuse("density.in-the-future", "measured_on", day=given.measured_on)
        stamp = meta.stamp(stream, len(history) + 1)
        store.events.append(DensityRecorded(**stamp, fields=given.as_typed(), number=number))


def withdraw_density(context: Context, test: str, version: int, reason: object) -> None:
    store = context.store
    with store.writing():
        name = store.worklist.full_name(test)
        if version not in (each.version for each in standing_densities(store.events, name)):
            raise refuse("density.not-standing", "version", version=version, test=name)
        stream, why = densities_of(name), required_text("reason", reason)
        stamp = context.metadata().stamp(stream, store.events.version(stream) + 1)
        store.events.append(DensityWithdrawn(**stamp, target=version, reason=why))
