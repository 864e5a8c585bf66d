"""The application service: load, decide and save, in one transaction."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from pydantic_core import to_jsonable_python

from ..domain.events import SettingsChanged
from ..domain.objections import Refused, invalid
from ..domain.settings import Settings
from . import commands
from .act import Act
from .aggregate import SoilTest
from .ports import Store

SETTINGS = "settings"


@dataclass(frozen=True)
class Answer:
    test: SoilTest
    repeated: bool = False
    """The key was seen before: this is the test as that request left it."""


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
            if act.key and (first := next((e for e in test.events if e.key == act.key), None)):
                return Answer(test.as_of(first.version), repeated=True)
            if expected_version is not None and expected_version != test.version:
                raise _conflict(test, expected_version)
            command(test, act)
            self._store.save(test)
        return Answer(test)

    def settings(self) -> Settings:
        settings = Settings()
        for event in self._store.read(SETTINGS):
            if isinstance(event, SettingsChanged):
                settings = settings.changed(event.fields)
        return settings

    def change_settings(self, typed: Mapping[str, object], act: Act) -> None:
        changes = to_jsonable_python(Settings.read_some(typed, act.here))
        with self._store.writing():
            self.settings().changed(changes).insist()
            version = len(self._store.read(SETTINGS)) + 1
            self._store.append(SettingsChanged(**act.stamp(SETTINGS, version), fields=changes))


def _conflict(test: SoilTest, expected: int) -> Refused:
    last = test.events[-1]
    objection = invalid(
        "test.conflict",
        test=test.name,
        expected=expected,
        version=test.version,
        by=last.by,
        at=last.recorded_at,
    )
    return Refused("conflict", objection)
