"""Changing the laboratory's settings, details and logo."""

from base64 import b64encode

from pydantic_core import to_jsonable_python

from ...domain.core.events import DetailsChanged, LogoChanged, SettingsChanged
from ...domain.core.fields import is_blank
from ...domain.core.objections import Refusal
from ...domain.core.settings import DAYS_OFF
from ..engine import days_off
from ..engine.metadata import Metadata
from ..search import OPEN, Search
from ..settings import LOGO, SETTINGS, AllSettings, details_of, settings_of
from .context import Context, Fields


def change_settings(context: Context, changes: Fields) -> None:
    """An empty value restores the default. `logo` takes a file's path or its bytes."""
    if not changes:
        return
    typed, store = dict(changes), context.store
    png = None if is_blank(logo := typed.pop("logo", None)) else context.importers.read_logo(logo)
    with store.writing():
        meta, log = context.metadata(), store.events
        values = to_jsonable_python(AllSettings.read_some(typed, meta.here))
        for form, kind in (
            (settings_of(store), SettingsChanged),
            (details_of(store), DetailsChanged),
        ):
            if own := {name: values[name] for name in values if name in form.fields()}:
                form.changed(own).insist()
                log.append(kind(**meta.stamp(SETTINGS, log.version(SETTINGS) + 1), fields=own))
        if not values.keys().isdisjoint(DAYS_OFF):
            _tell_running_tests(context, meta)
        if "logo" in changes:
            text = b64encode(png).decode("ascii") if png else None
            log.append(LogoChanged(**meta.stamp(LOGO, log.version(LOGO) + 1), png=text))
    context.adopt_zone()


def _tell_running_tests(context: Context, meta: Metadata) -> None:
    store, settings = context.store, settings_of(context.store)
    for name in store.worklist.find(Search(state=OPEN), context.zone):
        try:
            test = store.tests.get(name)
            days_off.follow(test, settings, meta)
        except Refusal:
            continue  # A test that is damaged or full must not hold up the settings.
        if test.has_unsaved_events:
            store.tests.save(test)
