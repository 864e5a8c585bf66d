"""Deviations, other findings and equipment."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from ...domain.equipment.instrument import Instrument, Verification
from ..reader import Document
from .model import Block, Items, Paragraph, Section, Value
from .paper import NOTHING, Paper, capital
from .tables import row, table


def findings(paper: Paper) -> Iterator[Section]:
    words, test, doubts = paper.words, paper.test, paper.doubts
    breaches = [each for each in paper.findings if each["kind"] == "breach"]
    others = [each for each in paper.findings if each not in (*breaches, *doubts)]
    if doubts:
        items = Items([f"{_finding(paper, each)} {_suspects(paper, each)}" for each in doubts])
        about = Paragraph(words("report.doubts-about"), "warning")
        yield Section("results", words("report.doubts"), [about, items])
    blocks: list[Block] = [Paragraph(words("report.no-deviations"))]
    if breaches:
        blocks = [Items([f"{_finding(paper, each)} {_reason(paper, each)}" for each in breaches])]
    if test.transcribed:
        clauses = tuple(paper.method.unchecked_in_a_journal)
        text = words("report.unchecked", standard=paper.standard, clauses=clauses)
        blocks.append(Paragraph(text))
    yield Section("remarks", words("report.deviations"), blocks)
    if others:
        items = Items([_finding(paper, each) for each in others])
        yield Section("remarks", words("report.findings"), [items])


def _finding(paper: Paper, found: Document) -> str:
    words, text, version = paper.words, capital(found["fact"]), found["version"]
    place = [words.cite(paper.method.standard, found["clause"])] if found["clause"] else []
    if version and version > 1 and not paper.test.transcribed:
        step = words.step_name(found["step"], paper.method.name)
        place.append(f"{step.lower()}, {words.value(paper.test.entries[version].at)}")
    return f"{text.removesuffix('.')} ({'; '.join(place)})." if place else text


def _suspects(paper: Paper, doubt: Document) -> str:
    steps: dict[str, list[int]] = defaultdict(list)
    for version in doubt["suspects"]:
        steps[paper.test.entries[version].step.name].append(version)
    words, method = paper.words, paper.method.name
    named = [
        f"{words.value(tuple(versions))} ({words.step_name(step, method).lower()})"
        for step, versions in steps.items()
    ]
    return paper.words("report.suspects", entries="; ".join(named))


def _reason(paper: Paper, found: Document) -> str:
    if found["deviation"]:
        return paper.words("report.reason", reason=found["deviation"])
    return paper.words("report.no-reason")


def equipment(paper: Paper) -> Section:
    """Instruments that differ only in their ids, as tins do, share a row."""
    words = paper.words
    ids: dict[tuple[Value, ...], dict[str, None]] = defaultdict(dict)
    for entry in paper.test.entries.values():
        for instrument in entry.instruments:
            ids[_particulars(paper, instrument, paper.day(entry.at))][instrument.id] = None
    block: Block = Paragraph(words("report.no-equipment"))
    if ids:
        keys = ("instrument", "id", "serial", "certificate", "verified", "until", "calibrated")
        body = [
            row(name, ", ".join(own), *(NOTHING if each is None else each for each in rest))
            for (name, *rest), own in ids.items()
        ]
        block = table(paper, "equipment", (5, 3, 3, 4, 3, 3, 3), [paper.headings(*keys)], body)
    return Section("remarks", words("report.equipment"), [block])


def _particulars(paper: Paper, instrument: Instrument, used_on: date) -> tuple[Value, ...]:
    kind = capital(paper.words(f"choice.{instrument.kind.value}"))
    verified = _verification(instrument, used_on)
    return (
        f"{kind}: {instrument.name}" if instrument.name else kind,
        instrument.serial,
        *((verified.certificate, verified.on, verified.until) if verified else (None,) * 3),
        instrument.calibration.on if instrument.calibration else None,
    )


def _verification(instrument: Instrument, day: date) -> Verification | None:
    """The one that held on that day, or else the last that had lapsed."""
    made = [each for each in instrument.verifications if (each.on or day) <= day]
    return max(made, key=lambda each: each.until, default=None)
