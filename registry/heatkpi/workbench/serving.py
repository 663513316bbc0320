"""Serves the workbench from memory, to this computer only."""

from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from heatkpi.errors import InputError

HOST = "127.0.0.1"

# The module mimetypes asks the Windows registry, which often calls a script plain text.
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".wasm": "application/wasm",
}


def server_for(files: Mapping[str, bytes], port: int) -> ThreadingHTTPServer:
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            path = urlsplit(self.path).path
            path = (path + "index.html" * path.endswith("/")).removeprefix("/")
            # Another site could point its own name at this computer, and read --formulas.
            if urlsplit(f"//{self.headers['Host']}").hostname not in (HOST, "localhost"):
                self.send_error(HTTPStatus.FORBIDDEN)
            elif path not in files:
                self.send_error(HTTPStatus.NOT_FOUND)
            else:
                self.send_response(HTTPStatus.OK)
                kind = _TYPES.get(PurePosixPath(path).suffix, "application/octet-stream")
                self.send_header("Content-Type", kind)
                self.send_header("Content-Length", str(len(files[path])))
                self.end_headers()
                self.wfile.write(files[path])

        def log_message(self, *_: object) -> None:
            pass

    try:
        return ThreadingHTTPServer((HOST, port), Handler)
    except (OSError, OverflowError) as error:
        message = f"cannot listen on port {port}: {getattr(error, 'strerror', error)}"
        mend = "If the workbench runs already, open its address. Else choose another with --port."
        raise InputError(message, mend) from None
