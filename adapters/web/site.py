"""What all the requests to one server share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from starlette.requests import HTTPConnection

from ...projections.session import Session
from ...workflows.ports.accounts import Accounts
from .jobs import Jobs
from .receipts import Receipts


@dataclass
class Site:
    session: Session
    public_url: str | None = None
    """Where users reach the server, if a proxy or a name stands in front of it."""
    stalled: Callable[[], bool] = lambda: False
    jobs: Jobs = field(default_factory=Jobs)
    receipts: Receipts = field(default_factory=Receipts)

    @property
    def accounts(self) -> Accounts:
        return self.session.store.accounts

    def now(self) -> datetime:
        return self.session.here.now


def site_of(request: HTTPConnection) -> Site:
    site: Site = request.app.state.site
    return site
