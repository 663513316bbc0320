"""Reads a pandas frame without making a series for each column.

To make a series takes longer than to check 10,000 numbers. pandas has no public way around it.
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np

_FLOAT = np.dtype(np.float64)


class Keeper:
    """From pandas 3 on, a frame copies a block of columns before a change if that is shared."""

    def __init__(self, blocks: Sequence[Any] = ()) -> None:
        self._shared = [block.copy(deep=False) for block in blocks]

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle has copies of the arrays."""
        return Keeper, ()


def arrays_of(inputs: Any, names: list[Any]) -> tuple[dict[Any, Any], Keeper | None]:
    """The float and categorical columns by name. They do not change while the keeper lives.

    It finds none in a mapping, or in a frame that is built in another way.
    """
    blocks = getattr(getattr(inputs, "__dict__", {}).get("_mgr"), "blocks", ())
    is_frame = blocks and inputs.ndim == 2
    if not is_frame or {*map(type, names)} != {str} or len(set(names)) < len(names):
        return {}, None
    arrays: dict[Any, Any] = {}
    for block in blocks:
        values, own = block.values, map(names.__getitem__, block.mgr_locs)
        if type(values) is np.ndarray and values.dtype is _FLOAT:
            arrays.update(zip(own, values, strict=True))
        elif type(values).__name__ == "Categorical":
            arrays[next(own)] = values
    is_sharing = int(sys.modules["pandas"].__version__.partition(".")[0]) >= 3
    return arrays, Keeper(blocks) if arrays and is_sharing else None


def labels_of(index: Any) -> list[Any]:
    """`tolist()` for an index or a pandas array. pandas is slow to list texts that are in Arrow."""
    kind: Any = getattr(index, "dtype", None)
    if type(kind).__name__ == "StringDtype" and kind.storage == "pyarrow":
        texts = getattr(index, "array", index).__arrow_array__()
        if not texts.null_count:
            return list(texts.to_pylist())
    return list(index.tolist())
