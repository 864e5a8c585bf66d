"""Results, histories and searches."""

from ...projections import history, reference, status, worklist
from ...projections.reader import Document
from .session import Session, When, refusing


class Reading(Session):
    @refusing
    def result(self, test: str, *, as_of: int | When = None) -> Document:
        soil_test, here = self._store.load(test), self._here()
        if as_of is None:
            return status.with_graph(soil_test, self._words, here.now)
        past, then = history.as_of(soil_test, as_of, here)
        return status.with_graph(past, self._words, then)

    @refusing
    def history(self, test: str) -> Document:
        with self._store.database.reading():
            soil_test = self._store.load(test)
            hashes, rung = (
                self._store.hashes(soil_test.name),
                self._store.deliveries(soil_test.name),
            )
        return history.history(soil_test, hashes, rung, self._words)

    @refusing
    def replay(self, test: str) -> Document:
        soil_test = self._store.load(test)
        return history.replay(soil_test, self._store.hashes(soil_test.name), self._words)

    @refusing
    def list(
        self,
        *,
        sample: str | None = None,
        site: str | None = None,
        method: str | None = None,
        state: str | None = None,
        review: str | None = None,
        since: str | None = None,
        until: str | None = None,
        limit: int | None = None,
    ) -> Document:
        typed = {"sample": sample, "site": site, "method": method, "state": state}
        dated = {**typed, "review": review, "since": since, "until": until, "limit": limit}
        return self._summaries(worklist.read_search(dated, self._here()))

    def methods(self) -> Document:
        """Each method's steps and fields."""
        return reference.methods(self._words)

    @refusing
    def compare(self, *tests: str) -> Document:
        return status.comparison([self._store.load(test) for test in tests], self._words)

    @refusing
    def check(self, test: str, dry_density: object, *, required: object = None) -> Document:
        from ...domain.compaction.field_check import FieldCheck
        from ...projections.field_check import check

        given = FieldCheck.read({"dry_density": dry_density, "required": required}, self._here())
        return check(self._store.load(test), given, self._words)
