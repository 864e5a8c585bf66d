"""What all the requests to one server share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from starlette.requests import HTTPConnection

from ..accounts import Accounts
from ..laboratory import Laboratory


@dataclass
class Site:
    lab: Laboratory
    public_url: str | None = None
    """Where users reach the server, if a proxy or a name stands in front of it."""
    stalled: Callable[[], bool] = lambda: False
    accounts: Accounts = field(init=False)

    def __post_init__(self) -> None:
        self.accounts = Accounts(self.lab._store)

    def now(self) -> datetime:
        return self.lab._here().now


def site_of(request: HTTPConnection) -> Site:
    site: Site = request.app.state.site
    return site
