"""Making the derived tables again from the events."""

from ...domain.objections import failure
from ...workflows.importing import Progress
from .sql_store import SqlStore
from .tables import DERIVED, head
from .verifying import verify
from .witnesses import started_tests


def rebuild(store: SqlStore, progress: Progress) -> tuple[int, int]:
    """Returns how many tests and events there are.

    A damaged store is refused: the derived tables are the evidence of what is missing from it.
    """
    with store.database.writing() as connection:
        verdict = verify(store.database, None, lambda done, total: progress(done, 10 * total))
        if verdict.damage:
            raise failure("store.damaged", problem=verdict.damage[0].message)
        for table in DERIVED:
            # On PostgreSQL, dropping would block readers and then empty their snapshots.
            if store.database.file:
                table.drop(connection, checkfirst=True)
            table.create(connection, checkfirst=True)
            connection.execute(table.delete())
        connection.execute(head.insert().values(id=1, position=verdict.position, seal=verdict.seal))
        names = started_tests(connection)
        for done, name in enumerate(names, start=1):
            store.project(store.load(name), connection)
            progress(len(names) + 9 * done, 10 * len(names))
    return len(names), verdict.events
