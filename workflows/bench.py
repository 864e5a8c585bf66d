"""The application service: load, decide and save, in one transaction."""

from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from pydantic_core import to_jsonable_python

from ..domain.details import Details
from ..domain.events import DetailsChanged, LogoChanged, SettingsChanged
from ..domain.forms import Form
from ..domain.objections import Objection, Refused
from ..domain.settings import Settings
from . import commands, days_off, staleness
from .act import Act
from .aggregate import SoilTest
from .clock_check import clock_behind
from .ports import Store

SETTINGS = "settings"
LOGO = "logo"
F = TypeVar("F", bound=Form)


class AllSettings(Settings, Details):
    """What `soillab settings` takes."""


@dataclass(frozen=True)
class Answer:
    test: SoilTest
    repeated: bool = False
    """The key was seen before: this is the test as that request left it."""
    warning: Objection | None = None


class Bench:
    """An `Act` is asked for only once the write lock is held, so that its time is not stale."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def start(
        self,
        method: object,
        typed: Mapping[str, object],
        zone: str,
        act_now: Callable[[], Act],
        deviation: object,
    ) -> Answer:
        with self._store.writing():
            act = act_now()
            if act.key and (name := self._store.started_with(act.key)):
                return Answer(self._store.load(name).as_of(1), repeated=True)
            settings = self.settings()
            settings = settings.changed({"zone": settings.zone or zone})
            name = self._store.next_name(act.here.today.year)
            test = commands.start(name, method, typed, settings, act, deviation)
            self._store.save(test)
        return Answer(test)

    def change(
        self,
        name: str,
        command: Callable[[SoilTest, Act], None],
        act_now: Callable[[], Act],
        expected_version: int | None,
    ) -> Answer:
        with self._store.writing():
            test, act = self._store.load(name), act_now()
            if act.key and (
                first := next((e for e in reversed(test.events) if e.key == act.key), None)
            ):
                return Answer(test.as_of(first.version), repeated=True)
            if expected_version is not None and expected_version != test.version:
                raise staleness.conflict(test, expected_version)
            try:
                command(test, act)
            except Refused as refused:
                if refused.kind != "failed" and (behind := clock_behind(test, act.here.now)):
                    refused.objections += (behind,)
                raise
            self._store.save(test)
        return Answer(test, warning=clock_behind(test, act.here.now))

    def settings(self) -> Settings:
        return self._folded(Settings(), SettingsChanged)

    def details(self) -> Details:
        return self._folded(Details(), DetailsChanged)

    def change_settings(self, typed: Mapping[str, object], act: Act) -> None:
        """Takes the fields of both `Settings` and `Details`."""
        changes = to_jsonable_python(AllSettings.read_some(typed, act.here))
        with self._store.writing():
            for form, kind in (
                (self.settings(), SettingsChanged),
                (self.details(), DetailsChanged),
            ):
                if own := {name: changes[name] for name in changes if name in form.fields()}:
                    form.changed(own).insist()
                    version = len(self._store.read(SETTINGS)) + 1
                    self._store.append(kind(**act.stamp(SETTINGS, version), fields=own))
            if not changes.keys().isdisjoint(days_off.FIELDS):
                self._tell_running_tests(act)

    def _tell_running_tests(self, act: Act) -> None:
        settings = self.settings()
        for name in self._store.running():
            try:
                test = self._store.load(name)
                version = test.version
                days_off.follow(test, settings, act)
            except Refused:
                continue  # A test that is damaged or full must not hold up the settings.
            if test.version > version:
                self._store.save(test)

    def logo_version(self) -> int:
        return len(self._store.hashes(LOGO))

    def logo(self, version: int | None = None) -> bytes | None:
        """As a PNG: the present one, or the one of that version."""
        changes = [e for e in self._store.read(LOGO)[:version] if isinstance(e, LogoChanged)]
        return b64decode(changes[-1].png) if changes and changes[-1].png else None

    def change_logo(self, png: bytes | None, act: Act) -> None:
        with self._store.writing():
            text = b64encode(png).decode("ascii") if png else None
            self._store.append(LogoChanged(**act.stamp(LOGO, self.logo_version() + 1), png=text))

    def _folded(self, form: F, kind: type[SettingsChanged | DetailsChanged]) -> F:
        changes = [event for event in self._store.read(SETTINGS) if isinstance(event, kind)]
        return form.changed({name: value for e in changes for name, value in e.fields.items()})
