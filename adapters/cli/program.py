"""What the terminal needs of the rest of the program. The composition root supplies it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol

if TYPE_CHECKING:
    from contextlib import AbstractContextManager
    from datetime import datetime

    from ...domain.accounts import User
    from ...domain.core.events import Channel
    from ...domain.core.message import Message
    from ...projections.models.history import VerdictView
    from ...projections.models.laboratory import RestoreView
    from ...projections.session import Session
    from ...workflows.ports import Progress
    from ...workflows.ports.files import Importers
    from ..i18n import Words


class Server(Protocol):
    address: str
    local: str
    warnings: list[Message]

    def link(self, user: User | None) -> str: ...
    def set_up_link(self) -> str | None: ...
    def run(self) -> None: ...


class Program(Protocol):
    @property
    def importers(self) -> Importers: ...
    def program_version(self) -> str: ...
    def system_clock(self) -> datetime: ...
    def local_words(self, lang: str | None) -> Words: ...
    def open_session(
        self,
        db: str | None,
        by: str | None,
        words: Words,
        tz: str | None,
        clock: Callable[[], datetime],
        channel: Channel,
        *,
        create: bool = True,
    ) -> Session: ...
    def server(self, session: Session, **options: Any) -> Server: ...
    def build_demo(
        self, db: str | None, words: Words, tz: str | None, now: datetime, progress: Progress
    ) -> tuple[str, list[dict[str, str]]]: ...
    def simulated_balance(self, session: Session) -> AbstractContextManager[None]: ...
    def restore(
        self,
        file: str,
        db: str | None,
        overwrite: bool,
        by: str | None,
        words: Words,
        now: datetime,
        channel: Channel,
        progress: Progress,
    ) -> RestoreView: ...
    def verify_history(self, file: str, seal: str | None, words: Words) -> VerdictView: ...
