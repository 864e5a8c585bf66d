"""A PostgreSQL server for the tests: one that is given, or a throw-away one of their own."""

import os
import secrets
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import sqlalchemy as sa

from support.places import lacking
from support.storage import sql

GIVEN = os.environ.get("SOILLAB_TEST_POSTGRESQL")
"""The address of any database on a server, for a user who may create databases."""


class Server:
    def __init__(self, address):
        self.address = address

    def create(self, like=None, options=""):
        """The address of a new database: an empty one, or a copy."""
        name = f"soillab_test_{secrets.token_hex(6)}"
        template = sa.make_url(like).database if like else "template0"
        sql(self.address, f"CREATE DATABASE {name} TEMPLATE {template} {options}")
        return sa.make_url(self.address).set(database=name).render_as_string(hide_password=False)

    def drop(self, address):
        sql(self.address, f"DROP DATABASE {sa.make_url(address).database} WITH (FORCE)")


class OwnServer(Server):
    """On loopback and a free port, in a temporary folder. PostgreSQL refuses to run as root."""

    def __init__(self):
        self._programs = _programs()
        self._user = "postgres" if os.name == "posix" and os.geteuid() == 0 else None
        self._folder = Path(tempfile.mkdtemp(prefix="soillab-postgresql-"))
        self._data, password = self._folder / "data", secrets.token_hex(12)
        (self._folder / "password").write_text(password, encoding="ascii")
        if self._user:
            for path in (self._folder, self._folder / "password"):
                shutil.chown(path, self._user)
        self._run(
            "initdb",
            *("--username=lab", "--pwfile=password", "--auth=scram-sha-256"),
            *("--encoding=UTF8", "--no-locale", "--no-sync"),
        )
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        # The tests kill programs and never the computer, so nothing depends on the server's fsync.
        with (self._data / "postgresql.conf").open("a", encoding="ascii") as settings:
            settings.write(
                f"listen_addresses = '127.0.0.1'\nport = {port}\n"
                "unix_socket_directories = ''\nfsync = off\nshared_buffers = 32MB\n"
            )
        super().__init__(f"postgresql://lab:{password}@127.0.0.1:{port}/postgres")

    def start(self):
        """As our own child, so that a signal to the tests' process group ends it too."""
        from psycopg import OperationalError

        log = self._folder / "log"
        with log.open("ab") as output:
            command = [self._programs / "postgres", "-D", self._data]
            self._process = subprocess.Popen(
                command, cwd=self._folder, user=self._user, stdout=output, stderr=output
            )
        for _ in range(1200):
            assert self._process.poll() is None, log.read_bytes()
            with suppress(OperationalError):
                return sql(self.address, "SELECT 1")
            time.sleep(0.05)
        raise TimeoutError(log.read_bytes())

    def stop(self, mode="fast"):
        """By the process id in its own folder. The mode `immediate` is a crash."""
        self._run("pg_ctl", "stop", "--no-wait", f"--mode={mode}")
        self._process.wait(120)

    def remove(self):
        if (self._data / "postmaster.pid").exists():
            self.stop("immediate")
        shutil.rmtree(self._folder)

    def _run(self, program, *arguments):
        command = [self._programs / program, "--pgdata", self._data, *arguments]
        subprocess.run(
            command, cwd=self._folder, user=self._user, stdout=subprocess.DEVNULL, check=True
        )


def _programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    found = shutil.which("initdb") or (debian and debian[-1])
    if not found:
        lacking("PostgreSQL is not installed, and SOILLAB_TEST_POSTGRESQL names no server")
    return Path(found).resolve().parent
