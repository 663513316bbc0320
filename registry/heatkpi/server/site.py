"""The site, held in memory. No path of a client's ever reaches the disk.

Another process builds it: that takes a while, and a thread would slow the API meanwhile.
"""

import asyncio
import hashlib
import logging
import multiprocessing
import pickle
import signal
import threading
from collections.abc import AsyncIterator, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from multiprocessing.connection import Connection
from pathlib import PurePosixPath
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from heatkpi.engine.calculation_cache import Calculations
from heatkpi.errors import Error
from heatkpi.model.library import Library
from heatkpi.server.refusals import Refusal
from heatkpi.wording import quoted

# The module mimetypes asks the Windows registry, which often calls a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".txt": "text/plain",
    ".woff2": "font/woff2",
}

_NOT_YET = """<!doctype html>
<html lang="en"><title>heatkpi</title><link rel="icon" href="data:,">
<h1>The site is being built</h1>
<p>Each claim and example is tried first, which can take a minute. The page then loads by itself.
"""


class Site:
    def __init__(self, library: Library, names: Sequence[str]) -> None:
        # Once requests arrive, other threads add to the library while it would be pickled.
        self._order = pickle.dumps((library, names))
        self._files: Mapping[str, bytes] = {}
        self._is_settled = asyncio.Event()

    @asynccontextmanager
    async def building(self) -> AsyncIterator[None]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_build, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        loop = asyncio.get_running_loop()
        threading.Thread(target=self._collect, args=(ours, loop), daemon=True).start()
        try:
            yield
        finally:
            process.kill()
            process.join()

    def _collect(self, builder: Connection, loop: asyncio.AbstractEventLoop) -> None:
        try:
            with builder, suppress(EOFError, OSError):
                builder.send_bytes(self._order)
                self._files = builder.recv()
        finally:
            # The server may have stopped meanwhile.
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(self._is_settled.set)

    async def page(self, request: Request) -> Response:
        """A program that comes early waits for the build. A browser is told to come again."""
        if not self._is_settled.is_set() and "text/html" in request.headers.get("accept", ""):
            return HTMLResponse(_NOT_YET, 202, {"Refresh": "2", "Cache-Control": "no-store"})
        # A server that stops cancels those who wait, and would print a traceback for each.
        with suppress(asyncio.CancelledError):
            await self._is_settled.wait()
        if not self._files:
            mend = "The server's console says why. The API works all the same."
            raise Refusal(503, "the site could not be built", mend)
        path = request.scope["path"].removeprefix("/")
        if f"{path}/index.html" in self._files:
            return RedirectResponse(f"./{quote(PurePosixPath(path).name)}/")
        path += "index.html" if path.endswith("/") or not path else ""
        if (content := self._files.get(path)) is None:
            raise Refusal(404, f"there is no page {quoted(path)}", "Start at / or at /api/v1.")
        tag = f'"{hashlib.sha256(content).hexdigest()[:16]}"'
        headers = {"ETag": tag, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff"}
        if tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=headers)
        kind = _TYPES.get(PurePosixPath(path).suffix, "application/octet-stream")
        return Response(content, headers=headers, media_type=kind)


def _build(server: Connection) -> None:
    # Ctrl+C reaches both processes, and the server then ends this one.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from heatkpi.publish.site.build import site_files

    with server, suppress(EOFError, BrokenPipeError):
        library, names = server.recv()
        try:
            server.send(site_files(Calculations(library), names))
        except Error as error:
            logging.getLogger(__name__).error("error: the site could not be built: %s", error)
