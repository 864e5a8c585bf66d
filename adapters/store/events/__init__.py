"""The event store: the parts that eventsourcing is put together from."""
