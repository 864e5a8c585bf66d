"""Corrections, and the other entries that need a reason."""

from collections.abc import Sequence
from dataclasses import replace

from ...projections.reader import Document
from ...workflows import commands, days_off, mending, reconsidering, reviewing
from ...workflows.act import Act
from ...workflows.aggregate import SoilTest
from .session import Fields, Session


class Mending(Session):
    def correct(
        self,
        test: str,
        version: int | Sequence[int],
        fields: Fields,
        *,
        reason: str,
        deviation: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            versions = [version] if isinstance(version, int) else version
            mending.correct(soil_test, versions, fields, act, reason, deviation)

        return self._change(test, command, key, expect_version)

    def undo(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, act: mending.undo(t, act, reason), key, expect_version)

    def cancel(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, a: mending.cancel(t, a, reason), key, expect_version)

    def reopen(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            mending.reopen(soil_test, act, reason)
            days_off.follow(soil_test, self._bench.settings(), replace(act, key=None))

        return self._change(test, command, key, expect_version)

    def note(
        self, test: str, text: str, *, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        """From someone who could approve the test, it answers what there is to reconsider."""

        def command(soil_test: SoilTest, act: Act) -> None:
            judges = self._reviews and reviewing.may_judge(soil_test, act.by, self._bench.details())
            differences = reconsidering.unanswered(soil_test) if judges else []
            commands.note(soil_test, act, text, [each.key for each in differences])

        return self._change(test, command, key, expect_version)
