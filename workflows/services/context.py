"""What every use case is given: who is asking, and the ports."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from functools import partial
from typing import Protocol, TypeAlias

from ...domain.core.events import Approved, Channel
from ...domain.core.fields import optional_text
from ...domain.core.objections import Refusal, refuse
from ...domain.core.times import Here, read_zone, zone_name
from ...domain.orders.events import OrderApproved
from ..engine.aggregate import SoilTest
from ..engine.metadata import KEY, Metadata
from ..orders.contents import Contents
from ..ports.files import Importers
from ..ports.instruments import Instruments
from ..ports.notifications import Clock
from ..ports.store import UnitOfWork
from ..register import Register
from ..rounds import holder
from ..settings import settings_of

Fields: TypeAlias = Mapping[str, object]
When: TypeAlias = datetime | str | None


class Issuer(Protocol):
    def __call__(
        self, store: UnitOfWork, test: SoilTest, approval: Approved, zone: tzinfo
    ) -> Approved:
        """The approval with all that its report says, in each language."""


class OrderIssuer(Protocol):
    def __call__(self, contents: Contents, approval: OrderApproved) -> OrderApproved:
        """The same for an order."""


@dataclass(kw_only=True)
class Context:
    store: UnitOfWork
    importers: Importers
    instruments: Instruments
    issuer: Issuer
    order_issuer: OrderIssuer
    clock: Clock
    program_version: Callable[[], str]
    system_zone: Callable[[], str]
    describe_channel: Callable[[str], str]
    """Checks a channel's address, and says where it leads without its secret."""
    languages: tuple[str, ...]
    by: str | None
    channel: Channel
    signed_in: bool = False
    reviews: bool = True
    administers: bool = True
    """Roles are known only where people sign in."""
    given_zone: str | None = None
    zone_name: str = "+00:00"

    @property
    def zone(self) -> tzinfo:
        return read_zone(self.zone_name)

    @property
    def here(self) -> Here:
        return Here(self.zone, self.clock().astimezone(UTC))

    def adopt_zone(self) -> None:
        """The one that was given, or the laboratory's as it is now, or the system's."""
        own = None
        with suppress(Refusal):  # Damaged settings must not keep `verify` from naming the damage.
            own = self.given_zone or settings_of(self.store).zone
        self.zone_name = zone_name(own) if own else self.system_zone()

    def register(self) -> Register:
        return Register(self.store, self.zone)

    def metadata(self, at: object = None, key: str | None = None) -> Metadata:
        """Asked for once the write lock is held, so that its time is not stale."""
        key = optional_text("key", key, KEY)
        if not self.by:
            raise refuse("input.who", "by")
        lookups = self.register().lookup, self.store.worklist.earlier, partial(holder, self.store)
        return Metadata(self.by, self.channel, self.here, at, key, None, self.signed_in, *lookups)
