"""An HTTP and an SMTP server on loopback, which keep what they are sent."""

import json
import socket
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from queue import SimpleQueue
from threading import Event, Thread

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

SECRET = "made-up-s3cret"


class Listener:
    def __init__(self):
        self.got, self._arrivals, self._up = [], SimpleQueue(), False
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        if self._up:
            self.stop()

    def next(self):
        return self._arrivals.get(timeout=60)

    def _keep(self, message):
        self.got.append(message)
        self._arrivals.put(message)


class Webhook(Listener):
    """It answers with `status`, once `answering` is set."""

    def __init__(self):
        super().__init__()
        self.status, self.answering = 200, Event()
        self.answering.set()
        self.url = f"json://hook:{SECRET}@127.0.0.1:{self.port}/{SECRET}"

    def start(self):
        hook = self

        class Handler(BaseHTTPRequestHandler):
            def do_POST(self):
                body, status = self.rfile.read(int(self.headers["Content-Length"])), hook.status
                fields = json.loads(body) if body.startswith(b"{") else {"form": body.decode()}
                hook._keep(fields | {"path": self.path, "headers": dict(self.headers)})
                hook.answering.wait()
                self.send_response(status)
                self.send_header("Location", "/elsewhere")
                self.send_header("Content-Length", "0")
                self.end_headers()

            def log_message(self, *arguments):
                pass

        self._server, self._up = ThreadingHTTPServer(("127.0.0.1", self.port), Handler), True
        self._server.handle_error = lambda *request: None  # A sender that gave up has hung up.
        Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def stop(self):
        self._up = False
        self.answering.set()
        self._server.shutdown()
        self._server.server_close()


class Mailbox(Listener):
    """It refuses the recipients in `dead`. With `tls`, it expects TLS from the first byte."""

    def __init__(self, tls=None):
        super().__init__()
        self.password, self.dead, self._tls = SECRET, set(), tls
        addresses = "from=lab@example.org&to=head@example.org"
        self.url = f"mailto://lab:{SECRET}@127.0.0.1:{self.port}?{addresses}"

    def start(self):
        def check(server, session, envelope, mechanism, given):
            return AuthResult(success=given.password.decode() == self.password, handled=False)

        place = {"hostname": "127.0.0.1", "port": self.port, "server_hostname": "localhost"}
        self._server = Controller(
            self,
            **place,
            authenticator=check,
            auth_require_tls=False,
            ready_timeout=60,
            ssl_context=self._tls,
        )
        self._server.start()
        self._up = True

    def stop(self):
        self._up = False
        self._server.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.dead:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self._keep(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"
