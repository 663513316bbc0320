"""All the combinations of a batch's choices, and which of them each case has."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.coded import Coded, Stored
from heatkpi.engine.fast.specialising import Form
from heatkpi.engine.results.case_warnings import Numbers


@dataclass(frozen=True)
class Combinations:
    """`columns` are by the slots of their inputs. There are fewer than 2**16 combinations."""

    columns: Mapping[int, Coded]

    @staticmethod
    def within(columns: Mapping[int, Coded], most: int) -> "Combinations":
        """Of as many of the columns as give at most so many combinations."""
        taken, count = {}, 1
        for slot, column in sorted(columns.items(), key=lambda item: len(item[1].meanings)):
            if (count := count * len(column.meanings)) <= most:
                taken[slot] = column
        return Combinations(taken)

    @property
    def count(self) -> int:
        return math.prod(len(column.meanings) for column in self.columns.values())

    def values(self) -> dict[int, Floats]:
        """Each column's value in each combination."""
        grids = np.meshgrid(*(column.meanings for column in self.columns.values()), indexing="ij")
        return {slot: grid.ravel() for slot, grid in zip(self.columns, grids, strict=True)}

    def of(self, cases: slice) -> NDArray[np.unsignedinteger[Any]]:
        first, *others = self.columns.values()
        kind = np.uint8 if self.count < 256 else np.uint16
        index: NDArray[np.unsignedinteger[Any]] = first.codes[cases].astype(kind)
        for column in others:
            index *= len(column.meanings)
            # No code is negative, and NumPy is quickest if both sides have one type.
            index += (codes := column.codes[cases]).view(f"u{codes.itemsize}")
        return index


@dataclass(frozen=True)
class Group:
    """Cases that run by one program. `inputs` has their values alone, and like `forms` by slot."""

    cases: Numbers
    inputs: Mapping[int, Stored]
    forms: Mapping[int, Form]
    combinations: Combinations
