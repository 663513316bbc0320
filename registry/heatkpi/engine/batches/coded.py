"""Long columns of choices, held as small integers, so that each different label is read once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import BLOCK_CASES, Floats, least
from heatkpi.engine.batches.pandas_frames import labels_of

Codes = NDArray[np.integer[Any]]
Labelled = tuple[Codes, list[Any]]

# In a shorter column, reading each element costs less than looking for its labels.
_SHORTEST = 32
_HASH_FACTOR = 131


@dataclass(frozen=True, eq=False)
class Coded:
    """The values `meanings[codes]`. A meaning is NaN only if some code stands for it."""

    codes: Codes
    meanings: Floats

    @staticmethod
    def of(values: Floats, choices: int, picked: Codes | None = None) -> Coded:
        """Encode indices into a list of `choices` entries, or NaN. `picked` selects among them."""
        codes = np.fmin(values, choices).astype(np.min_scalar_type(choices))
        codes = codes if picked is None else codes[picked]
        absent = [np.nan] if codes.max() == choices else []
        return Coded(codes, np.array([*range(choices), *absent], dtype=np.float64))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.codes.shape

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, cases: Any) -> Coded:
        return Coded(self.codes[cases], self.meanings)


Stored = Floats | Coded


def floats_of(values: Stored) -> Floats:
    return values.meanings.take(values.codes) if isinstance(values, Coded) else values


def labelled(raw: Any, choices: Sequence[str]) -> Labelled | None:
    """A column as indices into a list of labels, or None if its type offers no fast way."""
    if len(getattr(raw, "shape", ())) != 1 or len(raw) < _SHORTEST:
        return None
    if type(raw) is np.ndarray:
        return _from_numpy(raw, choices)
    library = type(raw).__module__.partition(".")[0]
    if library == "pandas":
        return _from_pandas(getattr(raw, "array", raw))
    return _from_polars(raw) if library == "polars" else None


def _from_numpy(array: NDArray[Any], choices: Sequence[str]) -> Labelled | None:
    if array.dtype.kind == "U" and array.dtype.itemsize:
        return _from_text(array, choices)
    if array.dtype.kind == "b":
        return array.astype(np.uint8), [False, True]
    if array.dtype.kind in "iu":
        labels, codes = np.unique(array, return_inverse=True)
        return codes, labels.tolist()
    return None


def _from_pandas(array: Any) -> Labelled | None:
    if array.dtype.name == "category":
        codes, found = array.codes, array.categories
    elif array.dtype.name in ("str", "string", "bool", "boolean"):
        codes, found = array.factorize()
    else:
        return None
    labels = labels_of(found)
    if least(codes) >= 0:
        return codes, labels
    return np.add(codes, 1, dtype=np.int32), [None, *labels]


def _from_polars(series: Any) -> Labelled | None:
    import polars as pl

    if series.dtype == pl.String:
        series = series.cast(pl.Enum(series.unique().drop_nulls()))
    if series.dtype == pl.Enum:
        labels = series.dtype.categories.to_list()
    elif series.dtype == pl.Categorical:
        present = series.unique().drop_nulls()
        by_code = dict(zip(present.to_physical(), present, strict=True))
        labels = [by_code.get(code) for code in range(max(by_code, default=-1) + 1)]
    else:
        return None
    codes = series.to_physical()
    if series.null_count():
        codes, labels = codes.cast(pl.UInt32).fill_null(len(labels)), [*labels, None]
    return codes.to_numpy(), labels


def _from_text(array: NDArray[np.str_], choices: Sequence[str]) -> Labelled:
    """Guess each text's choice from a few letters, and then confirm it with all letters."""
    width = array.dtype.itemsize // 4
    labels = [choice for choice in choices if len(choice) <= width] or [""]
    spelt = _letters(np.array(labels, dtype=array.dtype))
    telling = _telling_places(spelt)
    guesses: Codes = np.zeros(2**16, np.min_scalar_type(len(labels)))
    guesses[_hashed(spelt, telling)] = np.arange(len(labels))
    codes: Codes = np.empty(len(array), guesses.dtype)
    odd = []
    for start in range(0, len(array), BLOCK_CASES):
        letters = _letters(array[start : start + BLOCK_CASES])
        guessed = codes[start : start + BLOCK_CASES] = guesses.take(_hashed(letters, telling))
        differs = spelt.take(guessed, axis=0) != letters
        if differs.any():
            odd.append(start + np.flatnonzero(differs.any(axis=1)))
    if not odd:
        return codes, labels
    places = np.concatenate(odd)
    others, which = np.unique(array[places], return_inverse=True)
    codes = codes.astype(np.min_scalar_type(len(labels) + len(others)))
    codes[places] = len(labels) + which
    return codes, [*labels, *others.tolist()]


def _letters(texts: NDArray[np.str_]) -> NDArray[np.uint32]:
    return np.ascontiguousarray(texts).view(np.uint32).reshape(len(texts), -1)


def _telling_places(spelt: NDArray[np.uint32]) -> list[int]:
    """A small set of letter positions that is enough to tell all the words apart."""
    places: list[int] = []

    def told_apart(place: int) -> int:
        return len(set(_hashed(spelt, [*places, place]).tolist()))

    for _ in range(spelt.shape[1]):
        best = max(range(spelt.shape[1]), key=told_apart)
        is_enough = told_apart(best) == len(spelt)
        places.append(best)
        if is_enough:
            break
    return places


def _hashed(letters: NDArray[np.uint32], places: Sequence[int]) -> NDArray[np.uint16]:
    total = letters[:, places[0]].astype(np.uint16)
    for place in places[1:]:
        total *= _HASH_FACTOR
        total += letters[:, place].astype(np.uint16)
    return total
