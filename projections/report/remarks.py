"""Deviations, other findings and equipment."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from ...domain.core.instrument import Instrument
from ..models.tests import FindingView
from .model import Block, Items, Paragraph, Section, Value
from .source import NOTHING, ReportSource, capital
from .tables import row, table


def findings(source: ReportSource) -> Iterator[Section]:
    words, test, doubts = source.words, source.test, source.doubts
    breaches = [each for each in source.findings if each["kind"] == "breach"]
    others = [each for each in source.findings if each not in (*breaches, *doubts)]
    if doubts:
        items = Items([f"{_finding(source, each)} {_suspects(source, each)}" for each in doubts])
        about = Paragraph(words("report.doubts-about"), "warning")
        yield Section("results", words("report.doubts"), [about, items])
    blocks: list[Block] = [Paragraph(words("report.no-deviations"))]
    if breaches:
        blocks = [Items([f"{_finding(source, each)} {_reason(source, each)}" for each in breaches])]
    if test.transcribed:
        clauses = tuple(source.method.unchecked_in_a_journal)
        key = "report.unchecked-with-times" if test.timed else "report.unchecked"
        text = words(key, standard=source.standard, clauses=clauses)
        blocks.append(Paragraph(text))
    yield Section("remarks", words("report.deviations"), blocks)
    if others:
        items = Items([_finding(source, each) for each in others])
        yield Section("remarks", words("report.findings"), [items])


def _finding(source: ReportSource, found: FindingView) -> str:
    words, text, version = source.words, capital(found["fact"]), found["version"]
    place = [words.cite(source.method.standard, found["clause"])] if found["clause"] else []
    if version and version > 1 and source.test.time_given(version):
        step = words.step_name(found["step"] or "", source.method.name)
        place.append(f"{step.lower()}, {words.value(source.test.entries[version].at)}")
    return f"{text.removesuffix('.')} ({'; '.join(place)})." if place else text


def _suspects(source: ReportSource, doubt: FindingView) -> str:
    steps: dict[str, list[int]] = defaultdict(list)
    for version in doubt["suspects"]:
        steps[source.test.entries[version].step.name].append(version)
    words, method = source.words, source.method.name
    named = [
        f"{words.value(tuple(versions))} ({words.step_name(step, method).lower()})"
        for step, versions in steps.items()
    ]
    return source.words("report.suspects", entries="; ".join(named))


def _reason(source: ReportSource, found: FindingView) -> str:
    if found["deviation"]:
        return source.words("report.reason", reason=found["deviation"])
    return source.words("report.no-reason")


def equipment(source: ReportSource) -> Section:
    """Instruments that differ only in their ids, as tins do, share a row."""
    words = source.words
    ids: dict[tuple[Value, ...], dict[str, None]] = defaultdict(dict)
    for entry in source.test.entries.values():
        for instrument in entry.instruments:
            ids[_particulars(source, instrument, source.day(entry.at))][instrument.id] = None
    block: Block = Paragraph(words("report.no-equipment"))
    if ids:
        keys = ("instrument", "id", "serial", "certificate", "verified", "until", "calibrated")
        body = [
            row(name, ", ".join(own), *(NOTHING if each is None else each for each in rest))
            for (name, *rest), own in ids.items()
        ]
        block = table(source, "equipment", (5, 3, 3, 4, 3, 3, 3), [source.headings(*keys)], body)
    return Section("remarks", words("report.equipment"), [block, *_readings(source)])


def _readings(source: ReportSource) -> Iterator[Paragraph]:
    entries: dict[str, dict[int, None]] = defaultdict(dict)
    for entry in source.test.entries.values():
        for reading in entry.readings.values():
            entries[reading.instrument][entry.version] = None
    if entries:
        each = (
            source.words("report.read-from", id=id, entries=tuple(own))
            for id, own in entries.items()
        )
        yield Paragraph(source.words("report.readings", each="; ".join(each)), "small")


def _particulars(source: ReportSource, instrument: Instrument, used_on: date) -> tuple[Value, ...]:
    kind = capital(source.words(f"choice.{instrument.kind.value}"))
    verified = instrument.verification_on(used_on)
    return (
        f"{kind}: {instrument.name}" if instrument.name else kind,
        instrument.serial,
        *((verified.certificate, verified.on, verified.until) if verified else (None,) * 3),
        instrument.calibration.on if instrument.calibration else None,
    )
