import math
from statistics import NormalDist

import numpy as np
import pytest

from heatkpi.review.sensitivity.monte_carlo import COVERAGE, COVERAGE_FACTOR
from heatkpi.review.sensitivity.normal import normal_quantiles
from heatkpi.review.solving import brent


def counting(function):
    def counted(x):
        counted.calls += 1
        return function(x)

    counted.calls = 0
    return counted


@pytest.mark.parametrize(
    ("function", "low", "high", "right", "most_calls"),
    [
        (lambda x: x * x - 2, 0, 2, math.sqrt(2), 12),
        (lambda x: math.exp(-x) - 1e-3, 0, 50, math.log(1000), 20),
        (lambda x: x - 5, 5, 9, 5, 2),
        (lambda x: x - 9, 5, 9, 9, 2),
        (lambda x: -1 if x < 0.3 else 1, 0, 1, 0.3, 60),
        (lambda x: 1e-200 * (x**3 - 8), 0, 3, 2, 100),
        (lambda x: 1e300 * (x**3 - 8), 0, 3, 2, 100),
    ],
)
def test_a_zero_is_found_to_the_last_digits(function, low, high, right, most_calls):
    function = counting(function)

    assert brent.zero(function, low, high, 1e-300, 1e-15) == pytest.approx(right, rel=2e-15)
    assert function.calls <= most_calls


@pytest.mark.parametrize(
    ("function", "right", "most_calls"),
    [
        (lambda x: (x - 0.3) ** 2, 0.3, 8),
        (lambda x: abs(x - 0.8), 0.8, 40),
        (lambda x: x * math.log(x), 1 / math.e, 15),
        (lambda x: x, 0, 60),
    ],
)
def test_a_minimum_is_found_to_half_of_the_digits(function, right, most_calls):
    function = counting(function)

    assert brent.minimum(function, 0, 1, 1e-10) == pytest.approx(right, abs=3e-8)
    assert function.calls <= most_calls


def test_normal_quantiles_are_those_of_the_standard_library():
    shares = np.array([1e-15, *np.linspace(0, 1, 2001)[1:-1], 1 - 1e-15])
    right = [NormalDist().inv_cdf(share) for share in shares]

    assert normal_quantiles(shares).tolist() == pytest.approx(right, rel=1e-14)
    assert NormalDist().cdf(COVERAGE_FACTOR) == pytest.approx((1 + COVERAGE) / 2, rel=1e-15)
