"""Treats a request to terminate like Ctrl+C, so that scratch files are removed first."""

import math
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_SIGNALS = ("SIGTERM", "SIGHUP", "SIGBREAK")
# `timeout` sends its signal twice, and the second must not interrupt the cleaning up.
_CLEANUP_SECONDS = 2


@contextmanager
def clean_termination() -> Iterator[None]:
    """On a signal, leave the block by KeyboardInterrupt, and then end by that signal."""
    received, when = 0, -math.inf

    def interrupt(number: int, _: object) -> None:
        nonlocal received, when
        if time.monotonic() - when > _CLEANUP_SECONDS:
            received, when = number, time.monotonic()
            raise KeyboardInterrupt

    handled = []
    # Only the main thread may set a handler.
    with suppress(ValueError):
        for number in (getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)):
            # `nohup`, or a program that calls us, may have decided otherwise.
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, interrupt)
                handled.append(number)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received)
