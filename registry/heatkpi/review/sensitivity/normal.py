"""Quantiles of the standard normal distribution, for many probabilities at once."""

from statistics import NormalDist

import numpy as np

from heatkpi.engine.arrays.grid import Floats

# The central range of M. J. Wichura's algorithm AS 241 (1988), which NormalDist uses too.
_CENTRAL, _CENTRAL_SQUARED = 0.425, 0.180625
_NUMERATOR = (
    2509.0809287301227,
    33430.57558358813,
    67265.7709270087,
    45921.95393154987,
    13731.69376550946,
    1971.5909503065513,
    133.14166789178438,
    3.3871328727963665,
)
_DENOMINATOR = (
    5226.495278852854,
    28729.085735721943,
    39307.89580009271,
    21213.794301586597,
    5394.196021424751,
    687.1870074920579,
    42.31333070160091,
    1.0,
)


def normal_quantiles(shares: Floats) -> Floats:
    """NormalDist takes one value at a time, which is too slow for all but the tails."""
    offset = shares - 0.5
    is_tail = np.abs(offset) > _CENTRAL
    rest = np.maximum(_CENTRAL_SQUARED - offset * offset, 0)
    found = np.polyval(_NUMERATOR, rest) * offset / np.polyval(_DENOMINATOR, rest)
    found[is_tail] = list(map(NormalDist().inv_cdf, shares[is_tail].tolist()))
    return np.asarray(found)
