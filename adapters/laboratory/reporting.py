"""Reports, as bytes or as a file."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING
from uuid import uuid4

from ...domain.objections import failure, refuse
from ...projections import standing
from ...projections.reader import Document
from .. import environment
from .session import File, Session, refusing

if TYPE_CHECKING:
    from ...projections.report.model import Report
    from ...projections.report.paper import Paper

MOST_TESTS = 200
Number = str | int | None


@dataclass(frozen=True)
class ReportFile:
    data: bytes
    media_type: str
    name: str
    """A name to save it under."""
    notices: Sequence[str]
    reports: Sequence[Document]
    """For each test: its id, the report's number, whether it is a draft, and the seal."""


class Reporting(Session):
    @refusing
    def report(
        self, *tests: str, format: str = "pdf", audit: bool = False, number: Number = None
    ) -> ReportFile:
        """`number` names an issued report of one test: 26-0042/1, or just 1."""
        from .. import reports

        extension = str(format).lower().removeprefix(".")
        if extension not in reports.MEDIA_TYPES:
            formats = tuple(f".{each}" for each in reports.MEDIA_TYPES)
            raise refuse("report.unknown-format", "format", formats=formats)
        papers = self._papers(tests, number)
        report = self._composed(papers, audit)
        written = reports.write(report, extension, self._words)
        notices = [notice for paper in papers for notice in self._notices(paper)]
        notices += map(self._words.render, written.notices)
        first, *more = (each.number.replace("/", "_") for each in report.tests)
        return ReportFile(
            written.data,
            reports.MEDIA_TYPES[extension],
            f"{first}+{len(more)}.{extension}" if more else f"{first}.{extension}",
            list(dict.fromkeys(notices)),
            [
                {"test": t.test.name, "number": t.number, "draft": t.draft, "seal": t.seal}
                for t in report.tests
            ],
        )

    @refusing
    def write_report(
        self, *tests: str, file: File, audit: bool = False, number: Number = None
    ) -> Document:
        """The file's extension names the format. It is replaced whole, or not at all."""
        path = Path(file)
        with _writing(path):
            if path.is_dir():
                raise refuse("report.is-a-folder", "file", file=str(path))
            store = self._store.database.file
            if store and path.exists() and path.samefile(store):
                raise refuse("report.is-the-store", "file", file=str(path))
        made = self.report(*tests, format=path.suffix, audit=audit, number=number)
        with _writing(path):
            _replace(path, made.data)
        return {
            "file": str(path),
            "bytes": len(made.data),
            "reports": list(made.reports),
            "notices": list(made.notices),
        }

    @refusing
    def _compose(
        self, tests: Sequence[str], audit: bool = False, number: Number = None
    ) -> "Report":
        return self._composed(self._papers(tests, number), audit)

    def _composed(self, papers: Sequence["Paper"], audit: bool) -> "Report":
        from ...projections.report.composing import compose

        return compose(papers, self._here().now, environment.program_version(), audit=audit)

    def _papers(self, names: Sequence[str], number: Number) -> list["Paper"]:
        from ...projections.report.issue import Vouchers, choose
        from ...projections.report.paper import Paper

        if not 0 < len(names) <= MOST_TESTS:
            raise refuse("report.how-many", most=MOST_TESTS)
        papers = []
        with self._store.database.reading():
            tests = {test.name: test for test in map(self._store.load, names)}
            if number is not None and len(tests) > 1:
                raise refuse("report.number-of-one", "number")
            for name, test in tests.items():
                issue = choose(test, number)
                approval = issue.approval
                vouchers = Vouchers(
                    approval.laboratory if approval else self._letterhead(),
                    self._bench.logo(approval.logo if approval else None),
                    self._store.seal_at(name, issue.test.version),
                    self._store.hashes(name),
                )
                papers.append(Paper(issue, vouchers, self._words))
        return papers

    def _letterhead(self) -> Document:
        return self._bench.details().model_dump(exclude_none=True, exclude={"one_person"})

    def _notices(self, paper: "Paper") -> list[str]:
        words, issue, laboratory = self._words, paper.issue, paper.vouchers.laboratory
        if issue.approval:
            notices = [each["message"] for each in standing.reconsider(issue.current, words)]
            if issue.later:
                notices.append(
                    words("report.was-replaced", number=issue.number, by=issue.later.number)
                )
            return notices
        named = laboratory.get("lab_name") and laboratory.get("lab_address")
        notices = [words("report.only-a-draft", test=paper.test.name)]
        return notices if named else [*notices, words("review.no-details")]


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:
        raise failure("report.cannot-write", file=str(path)) from error


def _replace(path: Path, data: bytes) -> None:
    target = path.resolve()
    beside = target.with_name(f".{uuid4().hex}.part")
    try:
        with beside.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        beside.replace(target)
    finally:
        beside.unlink(missing_ok=True)
