"""A simulated balance, on this computer's loopback. It speaks MT-SICS."""

import random
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Thread

from ...projections.session import Session
from ...workflows.services.equipment import change_instrument

ID = "SIM"
MASS_G = 50.47
"""What the tin in the demo's oven weighs dry."""


class _Balance(StreamRequestHandler):
    def handle(self) -> None:
        with suppress(OSError):
            while request := self.rfile.readline(100):
                mass = f"S S {MASS_G + random.choice((0, 0.01)):10.2f} g"
                self.wfile.write(f"{mass if request.strip() == b'S' else 'ES'}\r\n".encode("ascii"))


@contextmanager
def simulated_balance(session: Session) -> Iterator[None]:
    """It is connected for as long as it runs."""
    with ThreadingTCPServer(("127.0.0.1", 0), _Balance) as server:
        server.daemon_threads = True
        Thread(target=server.serve_forever, daemon=True).start()
        port = f"socket://127.0.0.1:{server.server_address[1]}"
        change_instrument(session, ID, {"port": port, "protocol": "mt-sics"}, None)
        try:
            yield
        finally:
            server.shutdown()
            change_instrument(session, ID, {"port": None}, None)
