"""Shares large pieces of array work among threads. NumPy computes without Python's lock."""

import os
import sys
import threading
from collections.abc import Callable, Sequence
from contextvars import copy_context
from typing import Generic, TypeVar

from heatkpi.errors import InputError
from heatkpi.wording import quoted

Item = TypeVar("Item")
Found = TypeVar("Found")

VARIABLE = "HEATKPI_THREADS"
# Between NumPy's calls a thread holds Python's lock, so further threads would mostly wait for it.
_MOST_BY_DEFAULT = 4
# The threads of all calls that are at work now. It has no lock, which a fork could leave locked.
_working: set[object] = set()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_working.clear)


def most_threads() -> int:
    if sys.platform == "emscripten":
        return 1
    if not (text := os.environ.get(VARIABLE, "").strip()):
        affinity = getattr(os, "sched_getaffinity", None)
        return min(len(affinity(0)) if affinity else os.cpu_count() or 1, _MOST_BY_DEFAULT)
    if not (text.isascii() and text.isdecimal() and len(text) < 5 and int(text)):
        mend = "Set it to a whole number from 1 to 9999, or remove it."
        raise InputError(f"{VARIABLE} is {quoted(text)}, which is no number of threads", mend)
    return int(text)


def in_order(
    work: Callable[[Item], Found], items: Sequence[Item], take: Callable[[Found], object]
) -> None:
    """As `for item in items: take(work(item))`, but `work` may run in several threads at once.

    `take` gets the results one at a time, in the order of the items. The error of the earliest
    item is raised. No thread outlives the call, and calls that run at once share the limit.
    """
    count = max(1, min(most_threads() - len(_working), len(items)))
    queue, seats = _Queue(work, items, take), [object() for _ in range(count)]
    helpers = []
    try:
        _working.update(seats)
        for _ in seats[1:]:
            # The context holds NumPy's error state, and the language.
            helper = threading.Thread(target=copy_context().run, args=(queue.serve,))
            try:
                helper.start()
            except RuntimeError:  # The system allows no further thread.
                break
            helpers.append(helper)
        queue.serve()
    finally:
        queue.is_stopped = True
        _working.difference_update(seats)
        for helper in helpers:
            helper.join()
    if queue.errors:
        raise queue.errors[min(queue.errors)]


class _Queue(Generic[Item, Found]):
    def __init__(
        self, work: Callable[[Item], Found], items: Sequence[Item], take: Callable[[Found], object]
    ) -> None:
        self._work, self._open, self._take = work, enumerate(items), take
        self._lock, self._taken = threading.Lock(), 0
        self._early: dict[int, Found] = {}
        self.errors: dict[int, BaseException] = {}
        self.is_stopped = False

    def serve(self) -> None:
        while not (self.is_stopped or self.errors):
            with self._lock:
                if (pair := next(self._open, None)) is None:
                    return
            number, item = pair
            try:
                self._early[number] = self._work(item)
                with self._lock:
                    while self._taken in self._early:
                        self._take(self._early.pop(self._taken))
                        self._taken += 1
            except BaseException as error:
                self.errors[number] = error
