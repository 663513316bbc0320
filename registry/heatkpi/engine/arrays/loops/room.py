"""Memory that is used again for each stretch of a loop."""

import math
from collections.abc import Callable

import numpy as np

from heatkpi.engine.arrays.grid import Floats

# The processor reads and writes this many bytes at a time.
_LINE = 64
_MOST_VIEWS = 32


class Room:
    """Memory that is new from the system takes longer to touch than to compute with.

    `has_met_noise` says that an earlier stretch had a sum which was only rounding noise.
    Arrays are cut from `reserve` while it lasts. `taken` counts the floats of all arrays so far.
    """

    def __init__(self, reserve: Floats | None = None) -> None:
        self.has_met_noise = False
        self.taken = 0
        self._reserve = np.empty(0) if reserve is None else reserve
        self._arrays: dict[object, Floats] = {}
        self._views: dict[object, list[Floats]] = {}

    @property
    def size(self) -> int:
        """The number of floats in its reserve."""
        return len(self._reserve)

    def array(self, key: object, shape: tuple[int, ...]) -> Floats:
        """An array with any content. It overwrites the last one that had this key."""
        size = math.prod(shape)
        if key not in self._arrays or len(self._arrays[key]) < size:
            if key in self._arrays:
                # Views of the smaller array would keep both in the processor's cache.
                self._views.clear()
            own = self._reserve[self.taken : self.taken + size]
            self._arrays[key] = own if len(own) == size else aligned(size)
            self.taken += size + -size % (_LINE // 8)
        return self._arrays[key][:size].reshape(shape)

    def views(self, key: object, cut: Callable[[], list[Floats]]) -> list[Floats]:
        """Arrays of this room that are asked for again and again. `cut` makes them."""
        if (found := self._views.get(key)) is None:
            if len(self._views) >= _MOST_VIEWS:
                self._views.clear()
            found = self._views[key] = cut()
        return found

    def rows(self, key: object, count: int, length: int) -> list[Floats]:
        """As `array`, but row by row. Each row begins where a line of the cache does."""
        shape = count, length + -length % (_LINE // 8)
        return self.views((key, count, length), lambda: [*self.array(key, shape)[:, :length]])

    def for_next_use(self, most: int) -> "Room":
        """A room in one piece of at most so many floats. It fits these arrays if it can."""
        if self.taken <= len(self._reserve):
            return self
        return Room(aligned(self.taken) if self.taken <= most else self._reserve)


def aligned(size: int) -> Floats:
    """New memory that begins where a line of the processor's cache does."""
    whole = np.empty(size + _LINE // 8)
    return whole[-whole.ctypes.data % _LINE // 8 :][:size]
