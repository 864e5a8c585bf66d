"""What chosen files would give, before anything is stored."""

from collections.abc import Sequence
from dataclasses import dataclass

from markupsafe import Markup

from ....projections.models.tests import Status, TriedFile
from ....projections.queries.files import imported_test, tried_files
from ....projections.queries.layouts import MarkedSheet, marked_sheets
from ....projections.queries.reports import graphs_of
from ....projections.session import Session
from ....projections.status import status
from ....workflows.ports import Upload
from ....workflows.services.context import Fields
from ....workflows.services.importing import Imported, import_files

MOST_FILES_SHOWN = 3
MOST_TESTS_SHOWN = 6
GRAPH_PX = (560, 380)


@dataclass(frozen=True)
class ShownTest:
    test: Status
    outcome: str
    graphs: list[Markup]


@dataclass(frozen=True)
class ShownFile:
    index: int
    tried: TriedFile
    notices: list[str]
    sheets: list[MarkedSheet]
    tests: list[ShownTest]


@dataclass(frozen=True)
class Preview:
    files: list[TriedFile]
    shown: list[ShownFile]
    """Those that need a person come first."""


def previewed(
    session: Session,
    files: Sequence[Upload],
    fields: Fields,
    encoding: str | None,
    pointed_at: Upload | None,
) -> Preview:
    done = import_files(session, files, fields, encoding, dry_run=True, skip_unread=True)
    tried = tried_files(session.words, done.files)

    def rank(index: int) -> tuple[bool, ...]:
        return (
            files[index] is not pointed_at,
            not tried[index]["refusal"],
            not tried[index]["notices"],
        )

    def shown(index: int) -> ShownFile:
        own = [each for each in done.imported if each.unstored and each.unstored.file == index]
        said = (notice.params.get("notice", notice) for notice in done.files[index].notices)
        return ShownFile(
            index,
            tried[index],
            [session.words.value(notice) for notice in said],
            marked_sheets(session, files[index], fields, encoding),
            [_shown(session, each) for each in own[:MOST_TESTS_SHOWN]],
        )

    return Preview(tried, list(map(shown, sorted(range(len(files)), key=rank)[:MOST_FILES_SHOWN])))


def _shown(session: Session, imported: Imported) -> ShownTest:
    test = imported_test(session, imported)
    graphs = [Markup(svg) for _, svg in graphs_of(session, test, GRAPH_PX)[-1:]]
    return ShownTest(status(test, session.words, session.here.now), imported.outcome, graphs)
