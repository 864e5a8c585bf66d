"""What is peculiar to a store on a PostgreSQL server."""

from typing import Any

import sqlalchemy as sa

from ....domain.core.objections import Refusal, failure
from .tables import DERIVED, damage

WRITE_LOCK = int.from_bytes(b"soillab")
"""An advisory lock needs no table, so it orders first starts too."""
_CONNECTING = {
    "connect_timeout": "10",
    "application_name": "soillab",
    "keepalives_idle": "20",
    "keepalives_interval": "5",
    "tcp_user_timeout": "40000",
}
# The keepalives free the write lock of a computer that was switched off while it held it.
_SESSION = """
    SET lock_timeout = {lock_wait_ms};
    SET default_transaction_isolation = 'read committed';
    SET tcp_keepalives_idle = 20; SET tcp_keepalives_interval = 5; SET tcp_user_timeout = 40000;
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') = 'off'
"""
_FAILURES = {
    "08": "store.unreachable",
    "57P": "store.unreachable",
    "55P03": "store.locked",
    "40P01": "store.locked",
    "53100": "store.full",
    "25006": "store.not-allowed",
    "42501": "store.not-allowed",
    "3F000": "store.not-allowed",
    "XX001": "store.corrupt",
    "XX002": "store.corrupt",
}


class PostgresqlServer:
    file = None

    def __init__(self, url: sa.URL, lock_wait_s: float) -> None:
        public = sa.URL.create("postgresql", url.username, None, url.host, url.port, url.database)
        self.name, self._lock_wait_s = public.render_as_string(), lock_wait_s
        given = url.normalized_query
        self._secrets = [url.password, *given.get("password", ()), *given.get("sslpassword", ())]
        defaults = {name: value for name, value in _CONNECTING.items() if name not in given}
        try:
            self.engine = sa.create_engine(
                url,
                connect_args=defaults | {"client_encoding": "utf8"},
                pool_pre_ping=True,
                pool_timeout=lock_wait_s,
                hide_parameters=True,
                use_native_hstore=False,
            )
        except ImportError:
            raise failure("store.no-driver") from None
        except sa.exc.ArgumentError:
            raise failure("store.bad-location") from None
        sa.event.listen(self.engine, "connect", self._set_up)

    def begin(self, connection: sa.Connection, *, write: bool) -> None:
        """A writer takes no snapshot, which would date from before its wait for the lock."""
        connection.exec_driver_sql(
            f"SELECT pg_advisory_xact_lock({WRITE_LOCK})"
            if write
            else "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
        )

    def prepare(self) -> None:
        """A server needs nothing beyond what each connection sets."""

    def explain(self, error: BaseException, *, committing: bool) -> Refusal:
        from psycopg import OperationalError

        state = getattr(error, "sqlstate", None) or ""
        cause = str(error).partition("\n")[0]
        key = next((key for code, key in _FAILURES.items() if state.startswith(code)), None)
        if not state and isinstance(error, OperationalError):
            key = "store.unreachable"
        if state == "42P01" and any(f'"{table.name}"' in cause for table in (*DERIVED, damage)):
            key = "store.needs-rebuild"
        if committing and key in (None, "store.unreachable"):
            key = "store.unconfirmed"
        for secret in filter(None, self._secrets):
            cause = cause.replace(str(secret), "***")
        return failure(key or "store.failed", store=self.name, cause=cause[:300])

    def _set_up(self, connection: Any, _: Any) -> None:
        encoding = connection.info.parameter_status("server_encoding")
        if encoding != "UTF8":
            connection.close()
            raise failure("store.not-unicode", store=self.name, encoding=encoding)
        connection.execute(_SESSION.format(lock_wait_ms=round(1000 * self._lock_wait_s)))
        connection.commit()
