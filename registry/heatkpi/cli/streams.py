"""Lets a command finish when its standard output or standard error cannot be written.

The command then keeps its true exit status, also in `heatkpi check | head`.
"""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO

# The reader has seen enough, as `head` does. Windows calls a closed pipe an invalid argument.
_READER_LEFT = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)


class GuardedStream:
    """A stream that drops all text after a write has failed.

    `failure` is the error, unless the reader had only left.
    """

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._is_lost = False
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            if not self._is_lost:
                self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            if not self._is_lost:
                self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        self._is_lost = True
        self.failure = None if error.errno in _READER_LEFT else error
        # On exit, Python would try the buffered text again, complain, and change the status.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Guard both standard streams, and give the guard of standard output."""
    before = sys.stdout, sys.stderr
    with open(os.devnull, "w", encoding="utf-8") as nowhere:
        # A stream is None if it was closed before Python started.
        output, errors = (GuardedStream(stream or nowhere) for stream in before)
        sys.stdout, sys.stderr = output, errors
        try:
            yield output
        finally:
            output.flush()
            errors.flush()
            sys.stdout, sys.stderr = before
