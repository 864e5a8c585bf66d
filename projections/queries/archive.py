"""The chain and the whole store: verify, rebuild, backup and the feed."""

import json
from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from ...domain.core.chain import Verdict
from ...domain.core.message import Message, say
from ...domain.core.objections import failure
from ...workflows.engine.aggregate import SoilTest
from ...workflows.ports import File, Progress, quiet
from ..models.history import ChainFile, Feed, FeedEvent, LinkView, ProblemView, VerdictView
from ..models.laboratory import BackupView, CopyView, Rebuilt
from ..plain import plain
from ..session import Session
from ..standing import reconsider
from ..status import with_graph
from ..translator import Translator
from .restores import question, store_events

MOST_NOTICED = 10


def verify_store(
    session: Session, seal: str | None = None, progress: Progress = quiet
) -> VerdictView:
    verdict, store, words = session.archive.verify(seal, progress), session.store, session.words
    names = () if verdict.problems else verdict.to_reconsider
    return {
        **verdict_view(verdict, words),
        "reconsider": [each for n in names for each in reconsider(store.tests.get(n), words)],
        "store_history": store_events(session),
        "notices": list(map(words.render, [*session.archive.exposure(), *question(store)])),
    }


def verdict_view(verdict: Verdict, words: Translator) -> VerdictView:
    return {
        "ok": not verdict.problems,
        "events": verdict.events,
        "seal": verdict.seal,
        "problems": problems_of(verdict, words),
        "sealed_at": verdict.sealed_at,
        "reconsider": [],
    }


def problems_of(verdict: Verdict, words: Translator) -> list[ProblemView]:
    return [
        {"kind": p.kind, "test": p.stream, "version": p.version, "message": words.render(p.message)}
        for p in verdict.problems
    ]


def first_few(damage: Sequence[Message], words: Translator) -> list[str]:
    """With the number of the rest."""
    rest = len(damage) - MOST_NOTICED
    return list(
        map(words.render, [*damage[:MOST_NOTICED], *[say("damage.more", count=rest)] * (rest > 0)])
    )


def damage_notices(key: str, verdict: Verdict, words: Translator) -> list[str]:
    found = first_few([problem.message for problem in verdict.problems], words)
    return [*found, *[words(key)] * bool(verdict.damage)]


def rebuild_store(session: Session, progress: Progress = quiet) -> Rebuilt:
    tests, left = session.archive.rebuild(session.metadata(), progress)
    if not left.problems:
        return {"tests": tests, "events": left.events}
    return {
        "tests": tests,
        "events": left.events,
        "problems": problems_of(left, session.words),
        "notices": damage_notices("store.damage-stays", left, session.words),
    }


def back_up_store(
    session: Session, file: File, overwrite: bool, progress: Progress = quiet
) -> BackupView:
    path, now, words = Path(file).expanduser().absolute(), session.here.now, session.words
    made = session.archive.back_up(path, now, progress, overwrite=overwrite)
    notices = damage_notices("backup.with-damage", made.verdict, words)
    notices += [words("backup.kept", file=str(made.kept))] * bool(made.kept)
    return {
        **copy_view(path, now, made.verdict, words),
        "kept": str(made.kept) if made.kept else None,
        "notices": [*notices, *map(words.render, made.notices)],
    }


def copy_view(
    file: Path, made_at: datetime | None, verdict: Verdict, words: Translator
) -> CopyView:
    made = plain(made_at and made_at.replace(microsecond=0), words.zone)
    return {
        "file": str(file),
        "made_at": made,
        "events": verdict.events,
        "seal": verdict.seal,
        "problems": problems_of(verdict, words),
    }


def export_chain(session: Session, test: str) -> ChainFile:
    """What `soillab verify FILE` checks, once it is saved as JSON."""
    with session.store.reading():
        name = session.store.tests.get(test).name
        links = session.store.events.links(name)
    events = [
        LinkView(
            topic=k.topic,
            state=k.state.decode("utf-8"),
            hash=k.hash,
            seal_before=k.seal_before,
            seal=k.seal,
        )
        for k in links
    ]
    return {"format": "soillab-history/1", "test": name, "events": events}


def get_feed(session: Session, after: int, limit: int, topics: Sequence[str]) -> Feed:
    links = session.store.events.after(after, limit + 1, topics)
    try:
        found = [
            FeedEvent(
                position=k.position,
                topic=k.topic,
                hash=k.hash,
                seal=k.seal,
                event=json.loads(k.state),
            )
            for k in links[:limit]
        ]
    except ValueError as error:
        raise failure("store.corrupt", store=session.store.name) from error
    last = found[-1]["position"] if found else after
    return {"events": found, "next_after": last, "more": len(links) > limit}


def history_verdict(
    verdict: Verdict, test: SoilTest | None, seal: str | None, words: Translator
) -> VerdictView:
    """Of a history that was checked as a file."""
    result = with_graph(test, words, test.events[-1].recorded_at) if test else None
    notices = [] if seal else [words("history.no-seal")]
    if verdict.sealed_at and verdict.sealed_at < verdict.events:
        notices.append(words("history.beyond-seal", version=verdict.sealed_at))
    differences = result["reconsider"] if result else []
    return {
        **verdict_view(verdict, words),
        "reconsider": differences,
        "test": result,
        "notices": notices,
    }
