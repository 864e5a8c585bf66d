"""One process: a listening socket, the application, and the work that goes on beside it."""

import ctypes
import errno
import platform
import socket
import ssl
from collections.abc import AsyncIterator, Callable
from contextlib import ExitStack, asynccontextmanager
from dataclasses import dataclass
from ipaddress import ip_network
from typing import Protocol
from urllib.parse import urlsplit

import uvicorn
from fastapi import FastAPI

from ...domain.accounts import User
from ...domain.core.message import Message, say
from ...domain.core.numbers import shown
from ...domain.core.objections import failure, refuse
from ...projections.session import Session
from .app import create_app
from .guard import is_loopback
from .site import Site

LAST_REQUESTS_S = 3
LOOP = "asyncio:SelectorEventLoop"
"""Windows' default loop closes the listening socket when a client drops in the middle of being
accepted (CPython issue 93821)."""
MOST_CONNECTIONS = 400
"""On Windows that loop can watch 512 sockets."""
_M_ARENA_MAX = -8
_IN_USE = (errno.EADDRINUSE, getattr(errno, "WSAEADDRINUSE", None))


@dataclass(frozen=True)
class ServerOptions:
    host: str = "127.0.0.1"
    port: int = 0
    certificate: str | None = None
    private_key: str | None = None
    public_url: str | None = None
    proxy: str | None = None
    """The addresses whose X-Forwarded-For and X-Forwarded-Proto are believed."""


class Background(Protocol):
    """The timers, deliveries and backups that go on beside the requests."""

    def start(self) -> None: ...
    def stop(self) -> None: ...
    def stalled(self) -> bool: ...


class Server:
    """The port is taken at once, so that an address is announced only when it works."""

    def __init__(
        self, session: Session, options: ServerOptions, background: Callable[[str], Background]
    ) -> None:
        public_url = _read_url(options.public_url) if options.public_url else None
        _check_tls(options)
        self._options, self._proxies = options, _read_proxies(options.proxy)
        self._app = create_app(session, public_url=public_url, lifespan=self._beside)
        self._site: Site = self._app.state.site
        self._socket = _listen(options.host, options.port)
        bound, port = self._socket.getsockname()[:2]
        host = socket.gethostname().lower() if bound in ("0.0.0.0", "::") else options.host
        scheme = "https" if options.certificate else "http"
        self.local = f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}"
        self.address = public_url or self.local
        self.warnings = list[Message]()
        if not (options.certificate or is_loopback(bound)):
            self.warnings.append(say("serve.no-tls"))
        if self.address.startswith("https:") and not (options.certificate or options.proxy):
            self.warnings.append(say("serve.https-unserved", url=self.address, local=self.local))
        with ExitStack() as unless_refused:
            unless_refused.enter_context(self._socket)
            self._background = background(self.address)
            unless_refused.pop_all()

    def link(self, user: User | None) -> str:
        return f"{self.address}/welcome/{self._site.accounts.links.make(user, self._site.now())}"

    def set_up_link(self) -> str | None:
        return None if self._site.accounts.users.administrators() else self.link(None)

    def run(self) -> None:
        """No access log is kept: addresses may hold one-time links."""
        _share_the_heap()
        config = uvicorn.Config(
            self._app,
            ssl_certfile=self._options.certificate,
            ssl_keyfile=self._options.private_key,
            proxy_headers=bool(self._proxies),
            forwarded_allow_ips=self._proxies,
            loop=LOOP,
            limit_concurrency=MOST_CONNECTIONS,
            lifespan="on",
            ws="none",
            workers=1,
            log_config=None,
            access_log=False,
            server_header=False,
            timeout_graceful_shutdown=LAST_REQUESTS_S,
        )
        with self._socket:
            uvicorn.Server(config).run([self._socket])

    @asynccontextmanager
    async def _beside(self, app: FastAPI) -> AsyncIterator[None]:
        self._site.stalled = self._background.stalled
        self._background.start()
        try:
            yield
        finally:
            self._background.stop()


def _share_the_heap() -> None:
    """glibc would reserve 64 MB for each thread, though Python runs one of them at a time."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 2)


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise refuse("serve.bad-port", "port")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=512)
    except (OSError, TypeError, UnicodeError) as error:
        if getattr(error, "errno", None) in _IN_USE:
            raise failure("serve.port-busy", port=port) from None
        raise failure("serve.cannot-listen", host=shown(host), cause=str(error)) from None
    # Connections inherit this. Without it, each answer's body waits 40 ms behind its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _check_tls(options: ServerOptions) -> None:
    if options.private_key and not options.certificate:
        raise refuse("serve.key-alone", "certificate")
    if options.certificate:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        try:
            context.load_cert_chain(options.certificate, options.private_key, password="")
        except (OSError, ValueError) as error:
            raise refuse("serve.bad-certificate", "certificate", cause=str(error)) from None


def _read_url(typed: str) -> str:
    """As a browser writes an origin."""
    try:
        url = urlsplit(typed.strip().lower())
        usual, host = {"http": 80, "https": 443}[url.scheme], url.hostname or ""
        if not host or url.path.strip("/") or url.query or url.fragment or "@" in url.netloc:
            raise ValueError(typed)
        host = f"[{host}]" if ":" in host else host.encode("idna").decode()
        return f"{url.scheme}://{host}" + ("" if url.port in (None, usual) else f":{url.port}")
    except (ValueError, KeyError):
        raise refuse("serve.bad-url", "public_url") from None


def _read_proxies(typed: str | None) -> list[str]:
    try:
        return [str(ip_network(each.strip())) for each in typed.split(",")] if typed else []
    except ValueError:
        raise refuse("serve.bad-proxy", "proxy") from None
