"""Checking a store: its chain, and every table that the chain can speak for."""

from ....domain.core.chain import ORIGIN, Verdict, read_seal
from ....workflows.ports import Progress
from ..database.sqlite import any_bytes_as_text, file_faults
from ..unit_of_work import SqlUnitOfWork
from .accounts import check_accounts
from .chain import check_chain
from .rows import check_rows
from .side_tables import spoilt
from .witnesses import hear_witnesses, reserved_in


def verify(store: SqlUnitOfWork, seal: str | None, progress: Progress) -> Verdict:
    """Every test is replayed, which takes nine tenths of the time."""
    with store.reading() as connection, any_bytes_as_text(connection):
        verdict = verify_events(store, seal, lambda done, total: progress(done, 10 * total))
        check_rows(store, verdict, lambda done, total: progress(total + 9 * done, 10 * total))
    return verdict


def verify_events(store: SqlUnitOfWork, seal: str | None, progress: Progress) -> Verdict:
    """All but the rows that are derived from tests, which a rebuild can make again."""
    seal = read_seal(seal)
    verdict = Verdict(sealed_at=0 if seal == ORIGIN else None)
    with store.reading() as connection, any_bytes_as_text(connection):
        for fault in file_faults(connection):
            verdict.add("file", cause=fault)
        check_chain(connection, verdict, seal, progress)
        hear_witnesses(connection, verdict, reserved_in(store))
        check_accounts(store, verdict)
        if tables := tuple(table.name for table in spoilt(connection)):
            verdict.add("side-tables", tables=tables)
    if seal and verdict.sealed_at is None:
        verdict.add("seal", seal=seal)
    return verdict
