"""The server on a loopback port, with a made-up user of each role, named as the role is."""

import socket
from contextlib import ExitStack, contextmanager
from threading import Event, Thread

import httpx
import uvicorn

from soillab.adapters.web.app import create_app
from soillab.domain.accounts import Role

ROLES = tuple(role.value for role in Role)
PASSWORD = "made-up words for tests"
PAGE = {"Accept": "text/html"}
"""The header of a browser that follows a link or sends a form."""


class _Server(uvicorn.Server):
    def __init__(self, config):
        super().__init__(config)
        self.ready = Event()

    async def startup(self, sockets=None):
        await super().startup(sockets)
        self.ready.set()


class Web:
    """`bench`, `lab` and `clock` reach the same store and the same time without HTTP."""

    def __init__(self, bench, *, users=ROLES, **options):
        self.bench, self.lab, self.clock = bench, bench.lab, bench.clock
        self.app, self.port = create_app(self.lab._session, **options), 0
        self.site = self.app.state.site
        self.accounts, self._clients = self.site.accounts, ExitStack()
        with self.lab._session.store.writing():
            for role in users:
                self.add_user(role, role)

    def add_user(self, name, role):
        self.accounts.users.add(name, role, PASSWORD, self.lab._session.metadata())

    def start(self):
        """After `stop`, it comes back on the same port."""
        listener = socket.create_server(("127.0.0.1", self.port))
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.port = listener.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        options = {"log_config": None, "access_log": False, "proxy_headers": False}
        # The client must be the one to drop an idle connection, or on a busy machine they race.
        options["timeout_keep_alive"] = 300
        self._server = _Server(uvicorn.Config(self.app, timeout_graceful_shutdown=1, **options))
        self._thread = Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()
        assert self._server.ready.wait(30)

    def stop(self):
        self._server.should_exit = True
        self._thread.join()

    def close(self):
        self._clients.close()
        self.stop()

    def client(self, name=None, **options):
        """A browser, signed in if a name is given. It sends its CSRF token as a header."""
        client = self._client(**options)
        client.headers["X-CSRF-Token"] = client.get("/session").json()["csrf"]
        if name:
            assert sign_in(client, name).status_code == 200
        return client

    def api(self, name):
        """A program with a token, under /api/v1."""
        _, token = self.accounts.tokens.issue(name, "tests", self.lab._session.metadata())
        return self._client("/api/v1", headers={"Authorization": f"Bearer {token}"})

    def link(self, name):
        """A one-time address that signs a real browser in."""
        secret = self.accounts.links.make(self.accounts.users.named(name), self.site.now())
        return f"{self.url}/welcome/{secret}"

    def _client(self, path="", **options):
        # Without `verify`, each client would spend its time loading certificates.
        options = {"trust_env": False, "verify": False, "timeout": 60, **options}
        return self._clients.enter_context(httpx.Client(base_url=self.url + path, **options))


def sign_in(client, name, password=PASSWORD):
    client.headers["X-CSRF-Token"] = client.get("/session").json()["csrf"]
    answer = client.post("/session", json={"name": name, "password": password})
    if answer.is_success:
        client.headers["X-CSRF-Token"] = answer.json()["csrf"]
    return answer


@contextmanager
def serving(bench, **options):
    web = Web(bench, **options)
    web.start()
    try:
        yield web
    finally:
        web.close()
