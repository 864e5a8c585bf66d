"""What a report tells of a test's history: corrections, amendments and the audit trail."""

from collections.abc import Iterator, Sequence

from ...domain.core import events
from ...domain.core.settings import Settings
from ...domain.numbering import issue_of
from ..history import history, is_mending
from ..models.history import ChangeView, EventView
from ..models.values import Values
from ..plain import revived
from . import results
from .journal import journal_of
from .model import Block, Cell, Items, Paragraph, Section
from .source import NOTHING, ReportSource, capital
from .tables import row, table


def _mends(source: ReportSource, event: EventView) -> bool:
    unprinted = source.issue.of_the_first_release and event["step"] == "days-off"
    return not unprinted and is_mending(source.test.events[event["version"] - 1], source.test)


def _events(source: ReportSource, *, whole: bool = False) -> list[EventView]:
    test = source.issue.current if whole else source.test
    found: list[EventView] = history(test, source.provenance.hashes, [], source.words)["events"]
    return found


def corrections_and_notes(source: ReportSource) -> Iterator[Section]:
    words = source.words
    trail = _events(source)
    if items := [_sentence(source, e, trail) for e in trail if _mends(source, e)]:
        about = [Paragraph(words("report.corrections-about"), "small")] * bool(source.mended_fields)
        yield Section("remarks", words("report.corrections"), [Items(items), *about])
    if items := [_sentence(source, e, trail) for e in trail if e["step"] == "note"]:
        yield Section("remarks", words("report.notes"), [Items(items)])


def amendment(source: ReportSource) -> Iterator[Section]:
    """ISO/IEC 17025, 7.8.8: the report that is replaced, why, and what changed."""
    words, earlier, number = source.words, source.issue.earlier, source.issue.number
    if issue_of(number) > (issue_of(earlier.number) if earlier else 0) + 1:
        last = f"{source.test.name}/{issue_of(number) - 1}"
        yield Section("head", None, [Paragraph(words("report.after-restore", last=last))])
    if earlier is None:
        return
    since = source.test.events[earlier.version :]
    reason = next(e.reason for e in since if isinstance(e, events.Amended))
    day, trail = source.day(earlier.recorded_at), _events(source)
    changes = [
        _sentence(source, event, trail)
        for event in trail[earlier.version :]
        if _mends(source, event) or event["step"] in source.method.step_named
    ]
    old = {
        line.caption: line
        for line in results.lines(source, revived(earlier.results)["result"] or {})
    }
    new = {line.caption: line for line in results.lines(source, source.result)}
    moved = [
        _change(
            source,
            caption,
            *(source.text(s[caption].value if caption in s else None) for s in (old, new)),
        )
        for caption in old | new
        if old.get(caption) != new.get(caption)
    ]
    changes += moved or [words("report.results-same")]
    for name in earlier.laboratory | source.provenance.laboratory:
        before, after = earlier.laboratory.get(name), source.provenance.laboratory.get(name)
        if before != after:
            label = capital(words.label(name))
            changes.append(_change(source, label, before or NOTHING, after or NOTHING))
    text = words("report.replaces", number=earlier.number, day=day, reason=reason)
    yield Section("head", words("report.amendment"), [Paragraph(text), Items(changes)])


def audit(source: ReportSource) -> Section:
    words, trail = source.words, _events(source, whole=True)
    body = []
    for event in trail:
        digest, struck = event["hash"], "withdrawn_by" in event
        body.append(
            [
                Cell(event["version"]),
                *(Cell(source.typed("", "at", event[n]) or NOTHING) for n in ("at", "recorded_at")),
                Cell(_who(source, event)),
                *row(_step(source, event), "\n".join(_values(source, event, trail)), struck=struck),
                Cell("\n".join(_marks(source, event))),
                Cell(f"{digest[:32]}\n{digest[32:]}"),
            ]
        )
    keys = ("entry", "done-at", "entered-at", "who", "step", "values", "marks", "hash")
    blocks: list[Block] = [
        Paragraph(words("audit.about", zone=str(words.zone), version=source.test.version), "small"),
        table(source, "history", (4, 9, 9, 18, 17, 42, 11, 27), [source.headings(*keys)], body),
    ]
    return Section("audit", words("audit.title"), blocks, new_page=True, landscape=True)


def _sentence(source: ReportSource, event: EventView, trail: Sequence[EventView]) -> str:
    when = source.text(source.typed("", "at", event["recorded_at"]))
    parts = list(_values(source, event, trail))
    if event["step"] not in ("correct", "undo", "note"):
        parts.insert(0, _step(source, event))
    by = event["by"] if source.issue.of_the_first_release else event["by"].removesuffix(".")
    return f"{when}, {by}. " + " ".join(part.removesuffix(".") + "." for part in parts)


def _step(source: ReportSource, event: EventView | ChangeView) -> str:
    return capital(source.words.step_name(event["step"], source.method.name))


def _change(source: ReportSource, what: str, before: str, after: str) -> str:
    return source.words("audit.change", what=what, before=before, after=after)


def _who(source: ReportSource, event: EventView) -> str:
    channel = source.words(f"audit.by-{event['channel']}")
    return f"{event['by']}\n{channel}; {event['origin']}"


def _values(source: ReportSource, event: EventView, trail: Sequence[EventView]) -> Iterator[str]:
    words, step = source.words, event["step"]
    for change in event.get("changes", ()):
        place = change["step"], change["field"]
        entry = words("audit.entry", version=change["version"], step=_step(source, change))
        values = (source.text(source.typed(*place, change[side])) for side in ("before", "after"))
        yield _change(source, f"{entry}. {source.field_name(*place)}", *values)
    if version := event.get("withdraws"):
        yield words("audit.withdraws", version=version, step=_step(source, trail[version - 1]))
    for name, value in () if "changes" in event else event["fields"].items():
        if name == "method":
            yield source.method_name
        elif name == "text":
            yield value
        elif name not in ("reason", "transcribed"):
            yield f"{source.field_name(step, name)}: {source.text(source.typed(step, name, value))}"
    for each in event.get("readings", {}).values():
        yield words(
            "reading.of",
            id=each["instrument"],
            raw=each["raw"],
            at=source.text(source.typed("", "at", each["at"])),
        )
    if settings := event.get("settings"):
        yield words("audit.settings", settings=_settings(source, settings))
    if issued := event.get("issued"):
        result = revived(issued["results"])["result"] or {}
        for key in journal_of(source.method.name).main or result:
            yield f"{source.figure_name(key)}: {source.text(source.figure(result.get(key)))}"
        yield f"soillab {issued['program']}"
    if reason := event["reason"]:
        yield words("report.reason", reason=reason)
    if deviation := event["deviation"]:
        yield words("audit.deviation", reason=deviation)


def _settings(source: ReportSource, stored: Values) -> str:
    """Those that were not the program's defaults."""
    usual, words = Settings().model_dump(mode="json"), source.words
    return "; ".join(
        f"{words.label(name)} {NOTHING} "
        + words.value(tuple(revived(value)) if isinstance(value, list) else revived(value))
        for name, value in stored.items()
        if value != usual.get(name) and value is not None
    )


def _marks(source: ReportSource, event: EventView) -> Iterator[str]:
    words = source.words
    if event["late"]:
        yield words("audit.late")
    if event["together"]:
        yield words("audit.together")
    if versions := event.get("corrected_by"):
        yield words("audit.corrected-by", versions=tuple(versions))
    if version := event.get("withdrawn_by"):
        yield words("audit.withdrawn-by", version=version)
    if isinstance(source.issue.current.events[event["version"] - 1], events.ReviewCited):
        yield words("audit.cited")
