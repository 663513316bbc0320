"""Memory that is used again for each stretch of a loop."""

import math

import numpy as np

from heatkpi.engine.arrays.grid import Floats

# The processor reads and writes this many bytes at a time.
_LINE = 64


class Room:
    """Memory that is new from the system takes longer to touch than to compute with.

    `has_met_noise` says that an earlier stretch had a sum which was only rounding noise.
    """

    def __init__(self) -> None:
        self.has_met_noise = False
        self._arrays: dict[object, Floats] = {}

    def array(self, key: object, shape: tuple[int, ...]) -> Floats:
        """An array with any content. It overwrites the last one that had this key."""
        size = math.prod(shape)
        if key not in self._arrays or len(self._arrays[key]) < size:
            whole = np.empty(size + _LINE // 8)
            self._arrays[key] = whole[-whole.ctypes.data % _LINE // 8 :][:size]
        return self._arrays[key][:size].reshape(shape)
