"""The two servers of the tests, both on loopback: the site's host, and a proxy that leads nowhere."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

WATCH = Path(__file__).with_name("watch.js")


class Site(SimpleHTTPRequestHandler):
    """Serves a built site, with watch.js ahead of the page's own scripts."""

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if path == "/":
            page = Path(self.directory, "index.html").read_bytes()
            self.answer("text/html", page.replace(b"<script", b'<script src="watch.js"></script><script', 1))
        elif path == "/watch.js":
            self.answer("text/javascript", WATCH.read_bytes())
        else:
            super().do_GET()

    def answer(self, content_type: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_: Any) -> None:
        pass


class DeadEnd(BaseHTTPRequestHandler):
    """Has no methods, so it refuses every request and logs it to standard error."""


@contextmanager
def serving(handler: Any) -> Iterator[int]:
    """Yields the port."""
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server.server_port
        finally:
            server.shutdown()
