"""Finds the tolerance for answers that differ from ours only by their rounding."""

from __future__ import annotations

from decimal import Decimal

import numpy as np

from heatkpi.engine.arrays.grid import Floats, is_close
from heatkpi.ids import local_name
from heatkpi.review.conformance.comparison import Answer, Comparison, Pair
from heatkpi.review.conformance.tolerances import Tolerances

_MOST_DIGITS = 12
# Fewer significant digits than this are a matter of decimals, or of round inputs.
_FEWEST_SIGNIFICANT = 3
_MOST_LISTED = 4
_SHARES = [f"{Decimal(5).scaleb(power):f}%" for power in range(-8, 0)]


def fitting_tol(comparison: Comparison, tolerances: Tolerances) -> list[str]:
    """The values for --tol under which every case agrees, or none if rounding is not to blame."""
    if comparison.refused:
        return []
    halves: dict[str, float] = {}
    for id, cases in comparison.differing(tolerances).items():
        pair = comparison.pairs[id]
        if cases.any():
            if pair.answer.quantity.choices or (half := _half_digit_needed(pair)) is None:
                return []
            halves[id] = half
    if not halves:
        return []
    kept = {id: text for id, text in tolerances.texts.items() if id not in halves}
    general = [_plain(largest := max(halves.values()))]
    numbers = (p.answer for p in comparison.pairs.values() if not p.answer.quantity.choices)
    # One tolerance for all must not be wider than any column's own rounding.
    if any(_half_decimal(each) < largest * 0.99 for each in numbers):
        general = _SHARES if len(halves) > _MOST_LISTED else []
    for text in general:
        texts = kept | {"": text}
        if comparison.agreeing(Tolerances(texts)) == comparison.batch.size:
            return _words(texts)
    return _words(kept | {id: _plain(half) for id, half in halves.items()})


def _half_digit_needed(pair: Pair) -> float | None:
    if pair.theirs is None or pair.answer.values.ndim > pair.ours.ndim:
        return None
    by_decimals, by_digits = _half_decimal(pair.answer), _half_digits(pair.answer)
    if not pair.differs(by_decimals).any():
        return by_decimals
    by_digits = by_digits.reshape(by_digits.shape + (1,) * (pair.ours.ndim - by_digits.ndim))
    halves = np.fmax(by_digits, by_decimals)
    return None if pair.differs(halves).any() else float(halves.max())


def _sizes(answer: Answer) -> Floats:
    written = np.abs(answer.values / answer.scale)
    return np.where(np.isfinite(written) & (written > 0), written, np.nan)


def _half_decimal(answer: Answer) -> float:
    """By the most decimals in the column: a spreadsheet drops a single cell's trailing zeros."""
    sizes = _sizes(answer)
    coarsest = 0.01 / answer.scale if answer.quantity.measure.is_percent else 1.0
    steps = (coarsest / 10**decimals for decimals in range(2 * _MOST_DIGITS))
    return next((step for step in steps if _are_multiples(sizes, step)), 0.0) / 2 * answer.scale


def _half_digits(answer: Answer) -> Floats:
    """For each value, by the most significant digits in the column."""
    sizes = _sizes(answer)
    leading = 10 ** np.floor(np.log10(sizes) + 1e-13)
    counts = range(_FEWEST_SIGNIFICANT, _MOST_DIGITS + 1)
    digits = next((n for n in counts if _are_multiples(sizes, leading / 10 ** (n - 1))), 17)
    return np.asarray(leading / 10 ** (digits - 1) / 2 * answer.scale)


def _are_multiples(values: Floats, step: Floats | float) -> bool:
    with np.errstate(all="ignore"):
        return bool(np.all(np.isnan(values) | is_close(values / step, np.rint(values / step))))


def _plain(number: float) -> str:
    return f"{Decimal(f'{number:.12g}'):f}"


def _words(texts: dict[str, str]) -> list[str]:
    return [f"{local_name(id)}={text}" if id else text for id, text in texts.items()]
