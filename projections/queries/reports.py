"""Reports and blank journals, as bytes or as a file."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from uuid import uuid4

from ...domain.core.objections import failure, refuse
from ...domain.core.times import read_zone
from ...domain.orders.order import Order
from ...workflows.engine.aggregate import SoilTest
from ...workflows.numbering import next_report
from ...workflows.orders.contents import Contents
from ...workflows.orders.parallels import parallels_of
from ...workflows.ports import File, Progress, quiet
from ...workflows.settings import details_of, logo_of, zone_at
from ..models.laboratory import ReportView, SavedReport
from ..orders import issue as of_orders
from ..report.composing import compose, parts
from ..report.formats import MEDIA_TYPES
from ..report.issue import Provenance, choose
from ..report.model import Block, Plot, Report, TestReport
from ..report.on_demand import OnDemand
from ..report.source import ReportSource
from ..session import Session
from ..standing import reconsider
from .orders import order_among
from .restores import lost_report

MOST_TESTS = 500
Number = str | int | None
Composed = tuple[Report, list[ReportView], list[str]]
"""With what is told of it, and its notices."""
OF_TESTS_ALONE = ("ags", "svg")


@dataclass(frozen=True)
class ReportFile:
    data: bytes
    media_type: str
    name: str
    """A name to save it under."""
    notices: Sequence[str]
    reports: Sequence[ReportView]
    """For each test: its id, the report's number, whether it is a draft, and the seal."""


def make_report(
    session: Session,
    tests: Sequence[str],
    format: str = "pdf",
    audit: bool = False,
    number: Number = None,
    progress: Progress = quiet,
    annexes: bool = False,
) -> ReportFile:
    """Of tests, or of one order. `number` names an issued report of one: 26-0042/1, or just 1."""
    extension = str(format).lower().removeprefix(".")
    if extension not in MEDIA_TYPES:
        formats = tuple(f".{each}" for each in MEDIA_TYPES)
        raise refuse("report.unknown-format", "format", formats=formats)
    if len(tests) > MOST_TESTS:
        raise refuse("report.how-many", most=MOST_TESTS)
    if order := order_among(session, tests):
        report, reports, notices = _of_an_order(
            session, order, extension, audit, number, annexes, progress
        )
    elif number is not None and len(set(map(session.store.worklist.full_name, tests))) > 1:
        raise refuse("report.number-of-one", "number")
    else:
        report, reports, notices = _of_tests(
            session, sources_of(session, dict.fromkeys(tests, number)), audit, progress
        )
    written = session.writer.write(report, extension, session.words)
    notices += map(session.words.render, written.notices)
    first, *more = (each["number"].replace("/", "_") for each in reports)
    name = f"{first}+{len(more)}.{extension}" if more else f"{first}.{extension}"
    return ReportFile(
        written.data, MEDIA_TYPES[extension], name, list(dict.fromkeys(notices)), reports
    )


def _of_tests(
    session: Session, sources: Sequence[ReportSource], audit: bool, progress: Progress
) -> Composed:
    reports, notices = list[ReportView](), list[str]()
    for source in sources:
        issue, seal = source.issue, source.provenance.seal
        reports.append(
            ReportView(
                test=issue.test.name, number=issue.number, draft=not issue.approval, seal=seal
            )
        )
        notices += _notices(source)
        notices += map(session.words.render, lost_report(session.store, issue.current))
        progress(len(reports), 10 * len(sources))
    report = compose(
        sources,
        session.here.now,
        session.program_version(),
        audit=audit,
        progress=lambda done, total: progress(total + 9 * done, 10 * total),
    )
    return report, reports, notices


def _of_an_order(
    session: Session,
    order: Order,
    extension: str,
    audit: bool,
    number: Number,
    annexes: bool,
    progress: Progress,
) -> Composed:
    """The annexes are its tests' own reports, in the issues that it cites."""
    words, version = session.words, session.program_version()
    with session.store.reading():
        contents, approval = Contents(session.store, order), of_orders.chosen(order, number)
        cover, cited = (
            of_orders.cover(contents, approval, version, words),
            of_orders.cited(contents, approval),
        )
        notices = list(of_orders.warnings(contents, approval, words))
    annexed: Sequence[TestReport] = ()
    if annexes or audit or extension in OF_TESTS_ALONE:
        annexed = _of_tests(session, sources_of(session, cited), audit, progress)[0].tests
    made_at = (
        approval.recorded_at.astimezone(read_zone(approval.zone))
        if approval
        else session.here.now.astimezone(words.zone)
    )
    report = Report(
        words.language,
        cover.title,
        made_at,
        f"soillab {approval.program if approval else version}",
        annexed,
        cover=cover,
        terms=approval.fields if approval else contents.printed_terms,
    )
    view = ReportView(test=order.name, number=cover.number, draft=cover.draft, seal=cover.seal)
    return report, [view], notices


def write_report(
    session: Session,
    tests: Sequence[str],
    file: File,
    audit: bool = False,
    number: Number = None,
    progress: Progress = quiet,
    annexes: bool = False,
) -> SavedReport:
    """The file's extension names the format. It is replaced whole, or not at all."""
    path = Path(file)
    with _writing(path):
        if path.is_dir():
            raise refuse("report.is-a-folder", "file", file=str(path))
        store = session.store.file
        if store and path.exists() and path.samefile(store):
            raise refuse("report.is-the-store", "file", file=str(path))
    made = make_report(session, tests, path.suffix, audit, number, progress, annexes)
    with _writing(path):
        _replace(path, made.data)
    return {
        "file": str(path),
        "bytes": len(made.data),
        "reports": list(made.reports),
        "notices": list(made.notices),
    }


def make_template(session: Session, method: str, file: File | None = None) -> ReportFile:
    """A blank journal. With `file` it is also saved, but never over an existing file."""
    data = session.writer.blank_journal(method, session.words, session.here.now)
    if file is not None:
        _create(Path(file).expanduser(), data)
    return ReportFile(data, MEDIA_TYPES["xlsx"], f"{method}.xlsx", [], [])


def graphs_of(session: Session, test: SoilTest, size: tuple[int, int]) -> list[tuple[str, str]]:
    """The report's own plots, each as its title and an `<svg>` of so many CSS pixels."""
    plots = (each for each in parts(_on_a_page(session, test), "graph") if isinstance(each, Plot))
    return [(each.title, session.writer.plot_svg(each, session.words, *size)) for each in plots]


def journal_blocks(session: Session, test: SoilTest) -> list[Block]:
    return parts(_on_a_page(session, test), "journal")


def _on_a_page(session: Session, test: SoilTest) -> ReportSource:
    return ReportSource(choose(test), Provenance({}, None, "", ()), session.words)


def sources_of(session: Session, numbers: Mapping[str, Number]) -> Sequence[ReportSource]:
    """A test is loaded each time it is wanted, and always as it stood the first time."""
    if not 0 < len(numbers) <= MOST_TESTS:
        raise refuse("report.how-many", most=MOST_TESTS)
    store, versions = session.store, dict[str, int]()
    issues = {store.worklist.full_name(typed): number for typed, number in numbers.items()}
    names = list(issues)

    def source(index: int) -> ReportSource:
        with store.reading():
            test = store.tests.get(names[index])
            version = versions.setdefault(test.name, test.version)
            return _source(
                session, test if version == test.version else test.as_of(version), issues[test.name]
            )

    return OnDemand(len(names), source)


def _source(session: Session, test: SoilTest, number: Number) -> ReportSource:
    """An issued report keeps the zone of its issue, whatever the laboratory's is now."""
    store, issue = session.store, choose(test, number)
    approval, links = issue.approval, store.events.links(test.name)
    last, hashes = links[issue.test.version - 1], [link.hash for link in links]
    if approval is None:
        details = details_of(store).model_dump(exclude_none=True, exclude={"one_person"})
        provenance = Provenance(
            details, logo_of(store), last.seal, hashes, parallels_of(store, test)
        )
        return ReportSource(
            replace(issue, upcoming=next_report(store, test)), provenance, session.words
        )
    provenance = Provenance(approval.laboratory, logo_of(store, approval.logo), last.seal, hashes)
    zone = approval.zone or zone_at(store, last.position) or _zone_of_work(session, test)
    return ReportSource(issue, provenance, session.words.in_zone(read_zone(zone)))


def _zone_of_work(session: Session, test: SoilTest) -> str:
    """With no zone set, a test took the computer's; but an imported one took its file's offset."""
    own = test.settings.zone
    if own is None or (test.started.channel == "import" and own[0] in "+-"):
        return session.given_zone or session.system_zone()
    return own


def _notices(source: ReportSource) -> list[str]:
    words, issue, laboratory = source.words, source.issue, source.provenance.laboratory
    if issue.approval:
        notices = [each["message"] for each in reconsider(issue.current, words)]
        if issue.later:
            notices.append(words("report.was-replaced", number=issue.number, by=issue.later.number))
        return notices
    named = laboratory.get("lab_name") and laboratory.get("lab_address")
    notices = [words("report.only-a-draft", test=source.test.name)]
    return notices if named else [*notices, words("review.no-details")]


def _create(path: Path, workbook: bytes) -> None:
    if path.suffix.lower() != ".xlsx":
        raise refuse("sheets.template-name", "file")
    try:
        with path.open("xb") as file:
            file.write(workbook)
    except FileExistsError:
        raise refuse("sheets.template-exists", "file", file=str(path)) from None
    except (OSError, ValueError) as error:
        raise failure("report.cannot-write", file=str(path)) from error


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
