"""From a finished test to an issued report."""

from functools import partial

from ...projections import review
from ...projections.reader import Document
from ...workflows import reviewing
from ...workflows.act import Act
from ...workflows.aggregate import SoilTest
from .. import environment
from ..wording import LANGUAGES, Words
from .session import Session, refusing


class Reviewing(Session):
    @refusing
    def review(self, test: str) -> Document:
        """The test with its findings, deviations, corrections and late entries."""
        with self._store.database.reading():
            soil_test, details = self._store.load(test), self._bench.details()
            hashes = self._store.hashes(soil_test.name)
        unnamed = not (details.lab_name and details.lab_address)
        notices = [self._words("review.no-details")] if unnamed else []
        if not soil_test.start.customer:
            notices.append(self._words("review.no-customer"))
        dossier = review.dossier(soil_test, hashes, self._words, self._here().now)
        allowed = reviewing.bar_to_approval(soil_test, self._act().by, details) is None
        return dossier | {"may_approve": allowed, "notices": notices}

    def submit(
        self, test: str, *, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, reviewing.submit, key, expect_version)

    def return_(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        def command(soil_test: SoilTest, act: Act) -> None:
            reviewing.give_back(soil_test, act, reason)

        return self._change(test, command, key, expect_version)

    def approve(
        self,
        test: str,
        *,
        position: str | None = None,
        key: str | None = None,
        expect_version: int | None = None,
    ) -> Document:
        from ...projections.report.composing import with_report

        readers = [Words(language, self._words.zone) for language in LANGUAGES]

        def command(soil_test: SoilTest, act: Act) -> None:
            details, logo = self._bench.details(), self._bench.logo_version()
            program = environment.program_version()
            hashes = self._store.hashes(soil_test.name)
            reviewing.approve(
                soil_test,
                act,
                details,
                logo=logo,
                program=program,
                position=position,
                with_report=partial(with_report, hashes=hashes, readers=readers),
            )

        return self._change(test, command, key, expect_version)

    def amend(
        self, test: str, *, reason: str, key: str | None = None, expect_version: int | None = None
    ) -> Document:
        return self._change(test, lambda t, a: reviewing.amend(t, a, reason), key, expect_version)
