"""The server."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any

from typer import Option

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
    # An empty host would mean every network, and is more often an unset variable.
    server = terminal.program.server(
        terminal.session,
        host=host.strip() or "127.0.0.1",
        port=whole("port", port) or 0,
        certificate=certificate,
        private_key=private_key,
        public_url=public_url,
        proxy=proxy,
    )
    for warning in server.warnings:
        terminal.warn(terminal.words.render(warning))
    where_to = {"url": server.address, "listening": server.local, "set_up": server.set_up_link()}
    with suppress(KeyboardInterrupt):
        terminal.show(where_to, _announce)
        server.run()


def _announce(terminal: Terminal, server: Mapping[str, Any]) -> None:
    screen, words = terminal.screen, terminal.words
    screen.line(words("serve.running"))
    screen.command(server["url"])
    if server["set_up"]:
        screen.gap()
        screen.line(words("serve.set-up"))
        screen.command(server["set_up"])
