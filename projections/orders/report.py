"""An order's report: the signed table of results."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from ...domain.core.fields import folded
from ...domain.core.message import Param
from ...domain.core.review import authors
from ...domain.orders.events import OrderAmended, OrderApproved
from ...workflows.orders.book import sample_at
from ...workflows.orders.contents import Contents, number_in_force
from ...workflows.orders.parallels import Parallels, judged
from .. import parallels as of_parallels
from ..names import origin
from ..report import kept
from ..report.issue import Provenance, choose
from ..report.model import Block, Items, Line, Lines, Paragraph, Section, Signature, Signatures
from ..report.source import ReportSource, capital
from ..translator import Translator
from . import results, views
from .densities import densities


def with_report(
    contents: Contents, approval: OrderApproved, translators: Sequence[Translator]
) -> OrderApproved:
    names = list(approval.cited)
    report = {words.language: body(contents, names, approval, words) for words in translators}
    return approval.model_copy(update={"report": kept.packed(report)})


def body(
    contents: Contents, names: Sequence[str], approval: OrderApproved | None, words: Translator
) -> list[Section]:
    """Of those tests. With no approval it is a draft."""
    samples = list(_tested(contents, names, words))
    sources = [source for each in samples for source in each.sources]
    groups = list(_parallels(contents, names))
    remarks, notes = _remarks(sources, groups, words)
    field = [
        (tested.sample, each)
        for tested in samples
        for source in tested.sources
        for each in densities(contents.store.events, source.issue.current, words)
        if not each["withdrawn"]
    ]
    tables: list[Block] = [*results.of_results(samples, groups, notes, words)]
    sections = [
        Section(
            "head",
            None,
            [
                Lines(list(_head(contents, sources, approval, words))),
                *_scope(contents, names, words),
            ],
        ),
        Section("results", None, tables + ([results.of_densities(field, words)] if field else [])),
        *[Section("remarks", words("order.remarks"), [Items(remarks)])] * bool(remarks),
        _foot(sources, [each["by"] for _, each in field], approval, words),
    ]
    return [replace(each, landscape=True) for each in sections]


def _tested(
    contents: Contents, names: Sequence[str], words: Translator
) -> Iterator[results.Tested]:
    order = contents.order
    for place, listed in order.samples.items():
        tests = (contents.tests[name] for name in order.tests_of(place) if name in names)
        sources = [
            ReportSource(choose(test), Provenance({}, None, "", ()), words) for test in tests
        ]
        known = sample_at(contents.store.events, order, place).fields
        soil = known.get("soil_name") or words.first(f"choice.{known.get('soil')}")
        yield results.Tested(listed.sample, soil, sources)


def _parallels(contents: Contents, names: Sequence[str]) -> Iterator[Parallels]:
    """A test that is neither in this report nor approved gives it no figure."""
    for found in views.parallels(contents):
        signed = [t for t in found.finished if t.name in names or number_in_force(t)]
        waited = [t.name for t in found.finished if t not in signed]
        if any(test.name in names for test in signed):
            yield replace(judged(signed), running=[*waited, *found.running])


def _remarks(
    sources: Sequence[ReportSource], groups: Sequence[Parallels], words: Translator
) -> tuple[list[str], dict[str, list[int]]]:
    """What a reader of the table alone must know. The same words about several tests stand once."""
    said: dict[str, list[str]] = {}
    for source in sources:
        for text in _of_a_test(source, words):
            said.setdefault(text, []).append(source.test.name)
    for group in groups:
        if message := of_parallels.view(group, words)["message"]:
            said[message] = [test.name for test in group.finished]
    notes: dict[str, list[int]] = {}
    for number, tests in enumerate(said.values(), start=1):
        for name in dict.fromkeys(tests):
            notes.setdefault(name, []).append(number)
    return list(said), notes


def _of_a_test(source: ReportSource, words: Translator) -> Iterator[str]:
    if source.issue.approval is None:
        yield words("order.test-not-approved")
    for found in source.findings:
        fact = found.get("fact") or found["message"]
        if found["clause"]:
            fact = words(
                "source.cited",
                text=fact,
                source=words.cite(source.method.standard, found["clause"]),
            )
        if found["deviation"]:
            yield words("order.deviation", fact=fact, reason=found["deviation"])
        elif found["kind"] != "remark":
            yield fact
    for key, holds in (
        ("read-off", "computed" in source.result),
        ("extrapolated", source.result.get("extrapolated")),
    ):
        if holds:
            yield words(f"order.{key}")


def _head(
    contents: Contents,
    sources: Sequence[ReportSource],
    approval: OrderApproved | None,
    words: Translator,
) -> Iterator[Line]:
    order, terms = contents.order, contents.printed_terms
    for name in ("customer", "site"):
        yield Line(capital(words.label(name)), terms.get(name) or words("report.not-given"))
    opened = order.events[0].recorded_at.astimezone(words.zone).date()
    yield Line(words("order.order"), words("order.of-day", order=order.name, day=opened))
    days: list[date] = [day for source in sources for day in source.days if day]
    period = words("report.range", first=min(days), last=max(days)) if days else None
    yield Line(words("report.tested-on"), period or words("report.not-in-journal"))
    yield Line(
        words("order.standards"), "; ".join(dict.fromkeys(each.standard for each in sources))
    )
    if approval:
        yield Line(words("report.issued-on"), approval.recorded_at.astimezone(words.zone).date())


def _scope(contents: Contents, names: Sequence[str], words: Translator) -> Iterator[Paragraph]:
    order = contents.order
    if len(names) < contents.wanted:
        yield Paragraph(words("order.in-part", count=len(names), wanted=contents.wanted))
    if order.issued:
        last = order.issued[-1]
        earlier: dict[str, Param] = {
            "number": last.number,
            "day": last.recorded_at.astimezone(words.zone).date(),
        }
        reasons = [e.reason for e in order.events[last.version :] if isinstance(e, OrderAmended)]
        key = "report.replaces" if reasons else "order.includes"
        yield Paragraph(words(key, reason="; ".join(reasons), **earlier))


def _foot(
    sources: Sequence[ReportSource],
    measurers: Sequence[str],
    approval: OrderApproved | None,
    words: Translator,
) -> Section:
    """Each test's own report has its performers' signatures."""
    people = {
        folded(n): n
        for n in (*(n for each in sources for n in authors(each.test.events)), *measurers)
    }
    small = [words("order.only-these"), words("order.performers", names=tuple(people.values()))]
    signature = Signature(words("report.approver"))
    if approval:
        role = ": ".join(filter(None, (signature.role, approval.position)))
        signature = Signature(role, approval.by, approval.recorded_at.astimezone(words.zone).date())
        small.append(words("order.approver", name=approval.by, proof=origin(approval)))
        small += [words("report.own-work")] * approval.own_work
    return Section(
        "signatures", None, [Paragraph(" ".join(small), "small"), Signatures([signature])]
    )
