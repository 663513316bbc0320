"""Lends working memory to calls and their threads, and keeps some of it for the next call."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from heatkpi.engine.arrays.loops.room import Room

# So many floats are kept, in all rooms together.
MOST_KEPT = 4_000_000
_MOST_ROOMS = 16
_idle: list[Room] = []


@contextmanager
def borrowed_room() -> Iterator[Room]:
    """No two calls have the same memory at once, so threads can share a program."""
    try:
        room = _idle.pop()
    except IndexError:
        room = Room()
    yield room
    _idle.append(room.for_next_use(MOST_KEPT))
    with suppress(IndexError):
        while len(_idle) > _MOST_ROOMS or sum(each.size for each in _idle) > MOST_KEPT:
            del _idle[0]
