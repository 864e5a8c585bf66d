"""The composition root: the one place where adapters are given to the use cases.

It imports each adapter where it is first needed, so that a prompt waits for none that it does
not use, and `soillab --help` for none at all.
"""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, closing, suppress
from datetime import UTC
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .environment import given, program_version, store_location, system_clock, system_zone, user
from .i18n import Words, chosen_language, languages

__all__ = [
    "build_demo",
    "importers",
    "local_words",
    "open_session",
    "program_version",
    "restore",
    "server",
    "simulated_balance",
    "system_clock",
    "verify_history",
]


class _OnFirstUse:
    def __init__(self, adapter: str) -> None:
        self._adapter = adapter

    def __getattr__(self, name: str) -> object:
        return getattr(import_module(f".{self._adapter}", __package__), name)


if TYPE_CHECKING:
    from datetime import datetime, tzinfo

    from ..domain.core.events import Approved, Channel
    from ..domain.orders.events import OrderApproved
    from ..projections.models.history import VerdictView
    from ..projections.models.laboratory import RestoreView
    from ..projections.session import Session
    from ..workflows.engine.aggregate import SoilTest
    from ..workflows.orders.contents import Contents
    from ..workflows.ports import File, Progress
    from ..workflows.ports.store import Archive, UnitOfWork
    from . import importers, instruments, notifications, reports
    from .web.serving import Server
else:
    importers, notifications, reports = map(_OnFirstUse, ("importers", "notifications", "reports"))
    instruments = _OnFirstUse("instruments")


def open_session(
    db: File | None,
    by: str | None,
    words: Words,
    tz: str | None,
    clock: Callable[[], datetime],
    channel: Channel,
    *,
    create: bool = True,
) -> Session:
    """An argument outranks its SOILLAB_ variable."""
    from ..domain.core.objections import located
    from ..domain.core.times import read_zone
    from .store.archive import SqlArchive
    from .store.backup.upgrade import open_database
    from .store.unit_of_work import SqlUnitOfWork

    with located(field="tz"):
        read_zone((tz := given(tz, "SOILLAB_TZ")) or "+00:00")
    database, notices = open_database(store_location(db), create=create)
    store = SqlUnitOfWork(database)
    session = session_on(store, SqlArchive(store), by, words, tz, clock, channel)
    for notice in notices:
        session.warn(notice)
    return session


def session_on(
    store: UnitOfWork,
    archive: Archive,
    by: str | None,
    words: Words,
    tz: str | None,
    clock: Callable[[], datetime],
    channel: Channel,
) -> Session:
    from ..projections.session import Session

    session = Session(
        store=store,
        archive=archive,
        importers=importers,
        instruments=instruments,
        writer=reports,
        issuer=_with_report,
        order_issuer=_with_order_report,
        notifier=notifications,
        describe_channel=lambda url: notifications.described(url),
        languages=languages(),
        clock=clock,
        program_version=program_version,
        system_zone=system_zone,
        by=user(by),
        channel=channel,
        given_zone=tz,
        words=words,
    )
    session.adopt_zone()
    return session


def server(session: Session, **options: Any) -> Server:
    """`options` are those of `ServerOptions`."""
    from .notifications.background import Watch
    from .web.serving import Server, ServerOptions

    return Server(
        session, ServerOptions(**options), lambda url: Watch(session, address=url, backs_up=True)
    )


def build_demo(
    db: str | None, words: Words, tz: str | None, now: datetime, progress: Progress
) -> tuple[str, list[dict[str, str]]]:
    """Returns where the store is, and its users."""
    from . import demo

    db = demo.place_for(db, store_location(None))
    session = open_session(db, words("role.administrator"), words, tz, lambda: now, "python")
    with closing(session.store):
        return db, demo.fill(session, progress)


def simulated_balance(session: Session) -> AbstractContextManager[None]:
    from .demo import balance

    return balance.simulated_balance(session)


def restore(
    file: File,
    db: File | None,
    overwrite: bool,
    by: str | None,
    words: Words,
    now: datetime,
    channel: Channel,
    progress: Progress,
) -> RestoreView:
    """Needs no open store, since `db` may be damaged or missing."""
    from ..domain.core.objections import Refusal
    from ..domain.core.times import Here, read_zone
    from ..projections.queries.archive import copy_view, damage_notices
    from ..projections.queries.restores import question_after
    from ..workflows.engine.metadata import Metadata
    from .store.backup import restore

    path, here = Path(file).expanduser().absolute(), Here(words.zone, now.astimezone(UTC))
    meta = Metadata(user(by) or "?", channel, here)
    done = restore.restore(path, store_location(db), meta, progress, overwrite=overwrite)
    if zone := given(None, "SOILLAB_TZ") or done.backup.zone:
        with suppress(Refusal):
            words = words.in_zone(read_zone(zone))
    verdict, asked = done.backup.verdict, not done.event.complete
    notices = [*done.notices, *[question_after(done.event)] * asked]
    return {
        **copy_view(path, done.backup.made_at, verdict, words),
        "store": done.store,
        "replaced": str(done.replaced) if done.replaced else None,
        "numbers_used": list(done.event.used),
        "numbers_asked": asked,
        "notices": damage_notices("store.damage-stays", verdict, words)
        + list(map(words.render, notices)),
    }


def verify_history(file: File, seal: str | None, words: Words) -> VerdictView:
    """Opens no store."""
    from ..domain.core.chain import read_seal
    from ..domain.core.objections import located
    from ..projections.queries.archive import history_verdict
    from .importers.decoding import decode, read_bytes
    from .store.audit.history_file import check_history

    seal = read_seal(seal)
    with located(file=Path(file).name):
        checked = check_history(decode(read_bytes(Path(file))), seal)
    return history_verdict(*checked, seal, words)


def local_words(lang: str | None) -> Words:
    """In the system's zone, for work that opens no store."""
    from ..domain.core.times import read_zone

    return Words(chosen_language(lang), read_zone(system_zone()))


def _with_report(store: UnitOfWork, test: SoilTest, approval: Approved, zone: tzinfo) -> Approved:
    from ..projections.queries.tests import hashes_of
    from ..projections.report.composing import with_report
    from ..workflows.orders.parallels import parallels_of

    translators = [Words(language, zone) for language in languages()]
    hashes, parallels = hashes_of(store, test), parallels_of(store, test)
    return with_report(test, approval, hashes, parallels, translators)


def _with_order_report(contents: Contents, approval: OrderApproved) -> OrderApproved:
    from ..domain.core.times import read_zone
    from ..projections.orders.report import with_report

    translators = [Words(language, read_zone(approval.zone)) for language in languages()]
    return with_report(contents, approval, translators)
