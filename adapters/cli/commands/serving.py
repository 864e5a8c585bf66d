"""The server."""

from contextlib import suppress
from typing import Annotated

from typer import Option

from ....projections.reader import Document
from ..arguments import whole
from ..terminal import Terminal


def serve(
    terminal: Terminal,
    host: Annotated[str, Option("--host", metavar="H")] = "127.0.0.1",
    port: Annotated[str, Option("--port", metavar="P")] = "8000",
    certificate: Annotated[str | None, Option("--certificate", metavar="FILE")] = None,
    private_key: Annotated[str | None, Option("--private-key", metavar="FILE")] = None,
    public_url: Annotated[str | None, Option("--public-url", metavar="URL")] = None,
    proxy: Annotated[str | None, Option("--proxy", metavar="ADDRESS")] = None,
) -> None:
    from ...web.serving import Listening, Server

    # An empty host would mean every network, and is more often an unset variable.
    where = host.strip() or "127.0.0.1", whole("port", port) or 0
    server = Server(terminal.lab, Listening(*where, certificate, private_key, public_url, proxy))
    if server.exposed:
        terminal.warn(terminal.words("serve.no-tls"))
    where_to = {"url": server.address, "listening": server.local, "set_up": server.set_up_link()}
    with suppress(KeyboardInterrupt):
        terminal.show(where_to, _announce)
        server.run()


def _announce(terminal: Terminal, server: Document) -> None:
    screen, words = terminal.screen, terminal.words
    screen.line(words("serve.running"))
    screen.command(server["url"])
    if server["set_up"]:
        screen.gap()
        screen.line(words("serve.set-up"))
        screen.command(server["set_up"])
