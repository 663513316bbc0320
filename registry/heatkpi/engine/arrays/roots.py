"""Finds roots for all cases and places at once: a scan for changes of sign, then bisection."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask, joined
from heatkpi.engine.plan import ROOT_SCAN_STEPS

HALVINGS = 64
# At a true root, f shrinks with its bracket. At a pole or a jump it does not.
RESIDUAL_SHARE = 1e-6


@dataclass(frozen=True)
class Scan:
    """The last dimension of each array runs through the points."""

    points: Floats
    values: Floats

    @property
    def crossings(self) -> Mask:
        """For each step between two points, whether it holds a root."""
        signs = np.sign(self.values)
        before, after = signs[..., :-1], signs[..., 1:]
        found: Mask = (before * after < 0) | ((after == 0) & (before != 0))
        found[..., 0] |= (before[..., 0] == 0) & (after[..., 0] != 0)
        return found


Function = Callable[[Floats], Floats]


def scan(function: Function, low: Floats, high: Floats, spacing: str, block: int) -> Scan:
    """`function` gets `block` points at a time, along the last dimension."""
    shares = np.linspace(0, 1, ROOT_SCAN_STEPS + 1)
    low, high = np.minimum(low, high), np.maximum(low, high)
    if spacing == "growth":
        points = np.expm1(np.log1p(low) + shares * (np.log1p(high) - np.log1p(low)))
    else:
        points = low + shares * (high - low)
    points[..., :1], points[..., -1:] = low, high
    blocks = [
        function(points[..., start : start + block]) for start in range(0, len(shares), block)
    ]
    values = joined(blocks, points.ndim - 1)
    return Scan(np.broadcast_to(points, values.shape), values)


def refined(function: Function, found: Scan, pick: str) -> Floats:
    crossings = found.crossings
    count = crossings.sum(axis=-1, keepdims=True)
    step = np.argmax(crossings, axis=-1, keepdims=True)
    if pick == "largest":
        step = ROOT_SCAN_STEPS - 1 - np.argmax(crossings[..., ::-1], axis=-1, keepdims=True)
    low, high, at_low, at_high = (
        np.take_along_axis(array, place, axis=-1)
        for array in (found.points, found.values)
        for place in (step, step + 1)
    )
    low, high = np.where(at_high == 0, high, low), np.where(at_low == 0, low, high)
    for _ in range(HALVINGS):
        middle = (low + high) / 2
        if np.all((middle == low) | (middle == high) | (count == 0)):
            break
        is_beyond = np.sign(function(middle)) == np.sign(at_low)
        low, high = np.where(is_beyond, middle, low), np.where(is_beyond, high, middle)
    residual = np.abs(function(high))
    is_root = residual <= RESIDUAL_SHARE * np.fmax(np.abs(at_low), np.abs(at_high))
    is_root &= count == 1 if pick == "only" else count > 0
    return np.where(is_root, high, np.nan)
