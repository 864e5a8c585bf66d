"""What a report tells of a test's history: corrections, amendments and the audit trail."""

from collections.abc import Iterator, Sequence

from ...domain import events
from ...domain.settings import Settings
from ..history import history
from ..reader import Document, revived
from . import results
from .methods import journal_of
from .model import Block, Cell, Items, Paragraph, Section
from .paper import NOTHING, Paper, capital
from .tables import row, table

_MENDING = ("correct", "undo", "reopen")


def _events(paper: Paper, *, whole: bool = False) -> list[Document]:
    test = paper.issue.current if whole else paper.test
    found: list[Document] = history(test, paper.vouchers.hashes, [], paper.words)["events"]
    return found


def corrections_and_notes(paper: Paper) -> Iterator[Section]:
    words = paper.words
    trail = _events(paper)
    if items := [_sentence(paper, e, trail) for e in trail if e["step"] in _MENDING]:
        about = [Paragraph(words("report.corrections-about"), "small")] * bool(paper.mended_fields)
        yield Section("remarks", words("report.corrections"), [Items(items), *about])
    if items := [_sentence(paper, e, trail) for e in trail if e["step"] == "note"]:
        yield Section("remarks", words("report.notes"), [Items(items)])


def amendment(paper: Paper) -> Iterator[Section]:
    """ISO/IEC 17025, 7.8.8: the report that is replaced, why, and what changed."""
    words, earlier = paper.words, paper.issue.earlier
    if earlier is None:
        return
    since = paper.test.events[earlier.version :]
    reason = next(e.reason for e in since if isinstance(e, events.Amended))
    day, trail = paper.day(earlier.recorded_at), _events(paper)
    changes = [
        _sentence(paper, event, trail)
        for event in trail[earlier.version :]
        if event["step"] in _MENDING or event["step"] in paper.method.step_named
    ]
    old = {
        line.caption: line
        for line in results.lines(paper, revived(earlier.results)["result"] or {})
    }
    new = {line.caption: line for line in results.lines(paper, paper.result)}
    moved = [
        _change(
            paper,
            caption,
            *(paper.text(s[caption].value if caption in s else None) for s in (old, new)),
        )
        for caption in old | new
        if old.get(caption) != new.get(caption)
    ]
    changes += moved or [words("report.results-same")]
    for name in earlier.laboratory | paper.vouchers.laboratory:
        before, after = earlier.laboratory.get(name), paper.vouchers.laboratory.get(name)
        if before != after:
            label = capital(words.label(name))
            changes.append(_change(paper, label, before or NOTHING, after or NOTHING))
    text = words("report.replaces", number=earlier.number, day=day, reason=reason)
    yield Section("head", words("report.amendment"), [Paragraph(text), Items(changes)])


def audit(paper: Paper) -> Section:
    words, trail = paper.words, _events(paper, whole=True)
    body = []
    for event in trail:
        digest, struck = event["hash"], "withdrawn_by" in event
        body.append(
            [
                Cell(event["version"]),
                *(Cell(paper.typed("", "at", event[n]) or NOTHING) for n in ("at", "recorded_at")),
                Cell(_who(paper, event)),
                *row(_step(paper, event), "\n".join(_values(paper, event, trail)), struck=struck),
                Cell("\n".join(_marks(paper, event))),
                Cell(f"{digest[:32]}\n{digest[32:]}"),
            ]
        )
    keys = ("entry", "done-at", "entered-at", "who", "step", "values", "marks", "hash")
    blocks: list[Block] = [
        Paragraph(words("audit.about", zone=str(words.zone), version=paper.test.version), "small"),
        table(paper, "history", (4, 9, 9, 18, 17, 42, 11, 27), [paper.headings(*keys)], body),
    ]
    return Section("audit", words("audit.title"), blocks, new_page=True, landscape=True)


def _sentence(paper: Paper, event: Document, trail: Sequence[Document]) -> str:
    when = paper.text(paper.typed("", "at", event["recorded_at"]))
    parts = list(_values(paper, event, trail))
    if event["step"] not in ("correct", "undo", "note"):
        parts.insert(0, _step(paper, event))
    return f"{when}, {event['by']}. " + " ".join(part.removesuffix(".") + "." for part in parts)


def _step(paper: Paper, event: Document) -> str:
    return capital(paper.words.step_name(event["step"], paper.method.name))


def _change(paper: Paper, what: str, before: str, after: str) -> str:
    return paper.words("audit.change", what=what, before=before, after=after)


def _who(paper: Paper, event: Document) -> str:
    words = paper.words
    proof = words("audit.signed-in" if event["signed_in"] else "audit.declared")
    channel = words(f"audit.by-{event['channel']}")
    lines = [event["by"], f"{channel}; {proof}"]
    if event["entered_by"] not in (None, event["by"]):
        lines.append(words("audit.entered-by", by=event["entered_by"]))
    return "\n".join(lines)


def _values(paper: Paper, event: Document, trail: Sequence[Document]) -> Iterator[str]:
    words, step = paper.words, event["step"]
    for change in event.get("changes", ()):
        place = change["step"], change["field"]
        entry = words("audit.entry", version=change["version"], step=_step(paper, change))
        values = (paper.text(paper.typed(*place, change[side])) for side in ("before", "after"))
        yield _change(paper, f"{entry}. {paper.field_name(*place)}", *values)
    if version := event.get("withdraws"):
        yield words("audit.withdraws", version=version, step=_step(paper, trail[version - 1]))
    for name, value in () if "changes" in event else event["fields"].items():
        if name == "method":
            yield paper.method_name
        elif name == "text":
            yield value
        elif name not in ("reason", "transcribed"):
            yield f"{paper.field_name(step, name)}: {paper.text(paper.typed(step, name, value))}"
    if settings := event.get("settings"):
        yield words("audit.settings", settings=_settings(paper, settings))
    if issued := event.get("issued"):
        result = revived(issued["results"])["result"] or {}
        for key in journal_of(paper.method.name).main or result:
            yield f"{paper.figure_name(key)}: {paper.text(paper.figure(result.get(key)))}"
        yield f"soillab {issued['program']}"
    if reason := event["reason"]:
        yield words("report.reason", reason=reason)
    if deviation := event["deviation"]:
        yield words("audit.deviation", reason=deviation)


def _settings(paper: Paper, stored: Document) -> str:
    """Those that were not the program's defaults."""
    usual, words = Settings().model_dump(mode="json"), paper.words
    return "; ".join(
        f"{words.label(name)} {NOTHING} "
        + words.value(tuple(revived(value)) if isinstance(value, list) else revived(value))
        for name, value in stored.items()
        if value != usual.get(name) and value is not None
    )


def _marks(paper: Paper, event: Document) -> Iterator[str]:
    words = paper.words
    if event["late"]:
        yield words("audit.late")
    if versions := event.get("corrected_by"):
        yield words("audit.corrected-by", versions=tuple(versions))
    if version := event.get("withdrawn_by"):
        yield words("audit.withdrawn-by", version=version)
    if isinstance(paper.issue.current.events[event["version"] - 1], events.ReviewCited):
        yield words("audit.cited")
