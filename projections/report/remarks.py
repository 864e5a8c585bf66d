"""Deviations, other findings and equipment."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from ...domain.equipment.instrument import Instrument, Verification
from ...domain.objections import Severity
from ...workflows.course import Finding
from ..status import objection_text
from .model import Block, Items, Paragraph, Section, Value
from .paper import NOTHING, Paper, Wording, capital
from .tables import row, table

REWORDED = ("rule.still-curing", "shrinkage.still-curing", "shrinkage.short-days")
"""Findings whose wording for the screen speaks of work that is still going on."""


def findings(paper: Paper) -> Iterator[Section]:
    words, test, found = paper.words, paper.test, paper.test.course.findings()
    breaches = [f for f in found if f.objection.severity is Severity.BREACH]
    others = [f for f in found if f.objection.severity is not Severity.BREACH]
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


def _finding(paper: Paper, found: Finding) -> str:
    words, objection, entry = paper.words, found.objection, found.entry
    reworded = f"finding.{objection.message.key}"
    if objection.message.key in REWORDED:
        objection = replace(objection, message=replace(objection.message, key=reworded))
    text = objection_text(objection, words, entry.step.name if entry else None, paper.method.name)
    text = without_advice(text, words)
    place = [words.cite(paper.method.standard, objection.clause)] if objection.clause else []
    if entry and entry.version > 1 and not paper.test.transcribed:
        step = words.step_name(entry.step.name, paper.method.name)
        place.append(f"{step.lower()}, {words.value(entry.at)}")
    return f"{capital(text).removesuffix('.')} ({'; '.join(place)})." if place else capital(text)


def without_advice(text: str, words: Wording) -> str:
    """A message tells the technician what to do next. A report says only what was found."""
    first, *later = re.split(r"(?<=\.) ", text)
    openings = tuple(words("report.advice-openings").split("|"))
    return " ".join([first, *(each for each in later if not each.startswith(openings))])


def _reason(paper: Paper, found: Finding) -> str:
    if found.deviation:
        return paper.words("report.reason", reason=found.deviation)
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
