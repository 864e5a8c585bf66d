"""Events to stored bytes and back, under stable topics."""

import json
from typing import Any
from uuid import UUID

from eventsourcing.persistence import JSONTranscoder, Mapper, StoredEvent

from ....domain.core.events import Event
from ....domain.core.objections import failure
from ....domain.orders import events as _of_orders  # noqa: F401 - they are looked for below

_EVENT_TYPES = {kind.topic: kind for kind in Event.__subclasses__()}


def topic_of(kind: type[Event]) -> str:
    return f"{kind.topic}/{kind.schema_version}"


class EventMapper(Mapper[UUID]):
    """The stored topic ends in the schema version. Loading upcasts, then validates."""

    def __init__(self) -> None:
        super().__init__(JSONTranscoder())

    def to_stored_event(self, domain_event: Any) -> StoredEvent:
        event: Event = domain_event
        state = event.model_dump_json(exclude={n for n, v in event if v is None} - {"at"})
        return StoredEvent(
            event.originator_id, event.version, topic_of(type(event)), state.encode("utf-8")
        )

    def to_domain_event(self, stored_event: StoredEvent) -> Event:
        name, _, written = stored_event.topic.partition("/")
        kind = _EVENT_TYPES.get(name)
        if kind is None or not written.isdecimal() or int(written) > kind.schema_version:
            raise failure("store.unknown-event", topic=stored_event.topic)
        if int(written) == kind.schema_version:
            return kind.model_validate_json(stored_event.state)
        fields = json.loads(stored_event.state)
        for version in range(int(written), kind.schema_version):
            fields = kind.upcast(fields, version)
        return kind.model_validate(fields)
