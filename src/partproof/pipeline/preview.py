"""Serves the output folder on loopback, with pages that reload themselves."""

import json
import mimetypes
import threading
import uuid
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from partproof.core.errors import InputError

USUAL_PORT = 8765
_STATE = "/.state"
_WAITING = b'<!doctype html><title>partproof</title><link rel="icon" href="data:,"><body>Not built yet.</body>'
_SCRIPT = """<script>(() => {
  const note = document.body.appendChild(document.createElement("div"));
  note.id = "watch";
  note.style.cssText = "position:fixed;bottom:0;left:0;right:0;z-index:99;padding:.4em 1em;"
    + "color:#fff;background:#333;white-space:pre-wrap";
  const show = text => { note.textContent = text; note.hidden = !text; };
  const poll = () => fetch("%s").then(reply => reply.json()).then(
    state => state.version === "%s" ? show(state.note) : location.reload(),
    () => show("partproof watch has stopped, so this page may be stale."),
  ).finally(() => setTimeout(poll, 400));
  poll();
})()</script>"""


class Preview(ThreadingHTTPServer):
    def __init__(self, folder: Path, port: int | None) -> None:
        self.folder, self.version, self.note = folder, "", ""
        try:
            super().__init__(("127.0.0.1", USUAL_PORT if port is None else port), _Handler)
        except OSError as error:
            if port is not None:
                raise InputError(
                    f"port {port} cannot be used ({error.strerror})", key="--port", remedy="Give another."
                ) from None
            super().__init__(("127.0.0.1", 0), _Handler)
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def reload(self, note: str = "") -> None:
        self.version, self.note = uuid.uuid4().hex, note

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A browser that reloads drops its connections, which is no fault."""


class _Handler(BaseHTTPRequestHandler):
    server: Preview

    def do_GET(self) -> None:
        # Another site could point its own name at 127.0.0.1, and so read the designs.
        if self.headers.get("Host", "").partition(":")[0] not in ("127.0.0.1", "localhost"):
            self.send_error(HTTPStatus.FORBIDDEN)
            return
        route, version = unquote(urlsplit(self.path).path), self.server.version
        if route == _STATE:
            self._send(json.dumps({"version": version, "note": self.server.note}).encode(), "application/json")
            return
        path = (self.server.folder / (route.lstrip("/") + "index.html" * route.endswith("/"))).resolve()
        if not path.is_relative_to(self.server.folder) or any(
            part.startswith(".") for part in path.relative_to(self.server.folder).parts
        ):
            self.send_error(HTTPStatus.NOT_FOUND)
        elif path.suffix == ".html":
            page = path.read_bytes() if path.is_file() else _WAITING
            self._send(page + (_SCRIPT % (_STATE, version)).encode(), "text/html; charset=utf-8")
        elif path.is_file():
            self._send(path.read_bytes(), mimetypes.guess_type(path)[0] or "application/octet-stream")
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def _send(self, body: bytes, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        for name, value in (("Content-Type", kind), ("Content-Length", str(len(body))), ("Cache-Control", "no-store")):
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is for the build's results."""
