"""The laboratory's settings, details and logo, as their streams leave them."""

from base64 import b64decode
from typing import TypeVar

from ..domain.core.details import Details
from ..domain.core.events import DetailsChanged, LogoChanged, SettingsChanged
from ..domain.core.forms import Form
from ..domain.core.settings import Settings
from .ports.store import UnitOfWork

SETTINGS, LOGO = "settings", "logo"
F = TypeVar("F", bound=Form)


class AllSettings(Settings, Details):
    """What `soillab settings` takes."""


def settings_of(store: UnitOfWork) -> Settings:
    return _folded(store, Settings(), SettingsChanged)


def details_of(store: UnitOfWork) -> Details:
    return _folded(store, Details(), DetailsChanged)


def logo_of(store: UnitOfWork, version: int | None = None) -> bytes | None:
    """As a PNG: the present one, or the one of that version."""
    changes = [e for e in store.events.read(LOGO)[:version] if isinstance(e, LogoChanged)]
    return b64decode(changes[-1].png) if changes and changes[-1].png else None


def _folded(store: UnitOfWork, form: F, kind: type[SettingsChanged | DetailsChanged]) -> F:
    changes = [event for event in store.events.read(SETTINGS) if isinstance(event, kind)]
    return form.changed({name: value for e in changes for name, value in e.fields.items()})


def zone_at(store: UnitOfWork, position: int) -> str | None:
    """The laboratory's, when the store held so many events."""
    placed = zip(store.events.read(SETTINGS), store.events.links(SETTINGS), strict=True)
    changes = (e for e, k in placed if k.position < position and isinstance(e, SettingsChanged))
    zones: list[str | None] = [e.fields["zone"] for e in changes if "zone" in e.fields]
    return zones[-1] if zones else None
