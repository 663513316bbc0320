"""The elementary functions. A declaration here is all the code that a new one takes."""

import math
from collections.abc import Callable
from typing import Any

from heatkpi.operations.properties import TOO_LARGE, Elementary, Op, Role, Shape


def _function(
    name: str,
    slope: Callable[[Any, Any], Any],
    about: Elementary,
    undefined: str = TOO_LARGE,
    may_underflow: bool = False,
) -> Op:
    return Op(
        name,
        Shape.POINTWISE,
        (Role.VALUE,),
        branches=False,
        undefined=undefined,
        slopes=lambda np, x: (slope(np, x),),
        may_underflow=may_underflow,
        elementary=about,
    )


EXP = _function(
    "exp",
    lambda np, x: np.exp(x),
    Elementary(
        helper="exponential",
        numpy="exp",
        libm="exp",
        xlsx="EXP",
        sql="exp",
        bounds=lambda low, high: (
            math.exp(min(low, 700)),
            math.exp(high) if high < 700 else math.inf,
        ),
        through=(0, 1),
        is_increasing=True,
    ),
    may_underflow=True,
)

LOG = _function(
    "log",
    lambda np, x: 1 / x,
    Elementary(
        helper="logarithm",
        numpy="log",
        libm="log",
        xlsx="LN",
        sql="ln",
        bounds=lambda low, high: (-math.inf, math.inf),
        through=(1, 0),
        is_increasing=True,
        domain=(0, math.inf),
        is_domain_open=True,
    ),
    undefined="it takes the logarithm of 0 or less",
)

SQRT = _function(
    "sqrt",
    lambda np, x: 0.5 / np.sqrt(x),
    Elementary(
        helper="square_root",
        numpy="sqrt",
        libm="sqrt",
        xlsx="SQRT",
        sql="sqrt",
        bounds=lambda low, high: (math.sqrt(max(low, 0)), math.sqrt(max(high, 0))),
        through=(0, 0),
        is_increasing=True,
        domain=(0, math.inf),
    ),
    undefined="it takes the square root of a negative number",
)

SIN = _function(
    "sin",
    lambda np, x: np.cos(x),
    Elementary(
        helper="sine",
        numpy="sin",
        libm="sin",
        xlsx="SIN",
        sql="sin",
        bounds=lambda low, high: (-1.0, 1.0),
        through=(0, 0),
        is_increasing=False,
        # Excel has no sine of a larger number.
        too_large=2.0**27,
    ),
)

FUNCTIONS = (EXP, LOG, SQRT, SIN)
