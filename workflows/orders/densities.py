"""The field densities that stand against a test."""

from ...domain.orders.events import DensityRecorded, DensityWithdrawn, densities_of
from ..ports.store import EventLog


def standing_densities(log: EventLog, test: str) -> list[DensityRecorded]:
    history = log.read(densities_of(test))
    withdrawn = {event.target for event in history if isinstance(event, DensityWithdrawn)}
    return [e for e in history if isinstance(e, DensityRecorded) and e.version not in withdrawn]
