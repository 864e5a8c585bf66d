"""Which report of an order is printed, and what is said of its standing."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...domain.core.numbers import shown
from ...domain.core.objections import refuse
from ...domain.core.review import ReviewStatus
from ...domain.core.times import read_zone
from ...domain.orders.events import OrderApproved
from ...domain.orders.order import Order
from ...workflows.orders.contents import Contents, number_in_force
from ...workflows.services.order_review import next_number
from ...workflows.settings import details_of, logo_of
from ..report import kept
from ..report.composing import LETTERHEAD
from ..report.model import Paper, Paragraph
from ..translator import Translator
from .report import body

DRAFT = "draft"


def chosen(order: Order, number: object) -> OrderApproved | None:
    """By default the report in force, or else a draft, which `number` may also ask for."""
    if number is None:
        return order.issued[-1] if order.status is ReviewStatus.APPROVED else None
    wanted = str(number).strip()
    found = [each for each in order.issued if each.number in (wanted, f"{order.name}/{wanted}")]
    if not found and wanted != DRAFT:
        numbers = tuple(each.number for each in order.issued)
        raise refuse("report.no-such-number", "number", typed=shown(wanted), numbers=numbers)
    return found[0] if found else None


def cited(contents: Contents, approval: OrderApproved | None) -> Mapping[str, str | None]:
    """By test, the report that it rests on."""
    if approval:
        return approval.cited
    order = contents.order
    names = [n for n in contents.finished if not order.submitted or n in order.submitted.tests]
    if not names:
        raise refuse("order.nothing-finished", order=order.name)
    return {name: number_in_force(contents.tests[name]) for name in names}


def cover(
    contents: Contents, approval: OrderApproved | None, version: str, words: Translator
) -> Paper:
    store, order = contents.store, contents.order
    if approval:
        words = words.in_zone(read_zone(approval.zone))
        number, sections = approval.number, kept.unpacked(approval.report, words)
        laboratory, logo = approval.laboratory, logo_of(store, approval.logo)
    else:
        number = next_number(store, order) if order.issued else order.name
        sections = body(contents, list(cited(contents, None)), None, words)
        laboratory, logo = details_of(store).model_dump(), logo_of(store)
    seal = store.events.links(order.name)[(approval or order).version - 1].seal
    title = words("report.title", number=number)
    title = title if approval else words("report.draft-title", title=title)
    above = [Paragraph(text, "warning") for text in warnings(contents, approval, words)]
    sections[0] = replace(sections[0], blocks=[*above, *sections[0].blocks])
    end = Paragraph(words("report.end", number=number), "closing")
    sections[-1] = replace(sections[-1], blocks=[*sections[-1].blocks, end])
    stamp = (
        "draft" if approval is None else "superseded" if approval is not order.issued[-1] else None
    )
    return Paper(
        number=number,
        title=title,
        draft=approval is None,
        stamp=stamp and words(f"report.stamp-{stamp}"),
        laboratory=[text for name in LETTERHEAD if (text := laboratory.get(name))],
        logo=logo,
        header=title,
        footer=words("report.footer", version=approval.program if approval else version, seal=seal),
        seal=seal,
        sections=sections,
        laboratory_name=laboratory.get("lab_name"),
    )


def warnings(
    contents: Contents, approval: OrderApproved | None, words: Translator
) -> Iterator[str]:
    """They stand above the report as it was issued, which does not change."""
    order = contents.order
    if approval is None:
        yield words("report.is-draft")
        return
    if (last := order.issued[-1]) is not approval:
        day = last.recorded_at.astimezone(words.zone).date()
        yield words("report.is-superseded", number=last.number, day=day)
    elif order.amended:
        day = order.amended.recorded_at.astimezone(words.zone).date()
        yield words("report.is-being-amended", day=day)
    yield from map(words.render, contents.marks(approval))
