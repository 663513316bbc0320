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

# Excel has no sine or cosine of a larger number.
_LARGEST_ANGLE = 2.0**27
# From 709.8 on, the exponential inside sinh and cosh overflows in some libraries.
_LARGEST_HYPERBOLIC = 709.0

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
        too_large=_LARGEST_ANGLE,
    ),
)

COS = _function(
    "cos",
    lambda np, x: -np.sin(x),
    Elementary(
        helper="cosine",
        numpy="cos",
        libm="cos",
        xlsx="COS",
        sql="cos",
        bounds=lambda low, high: (-1.0, 1.0),
        through=(0, 1),
        is_increasing=False,
        too_large=_LARGEST_ANGLE,
    ),
)


def _within_one(x: float) -> float:
    return min(max(x, -1.0), 1.0)


def _hyperbolic(function: Callable[[float], float], x: float) -> float:
    return function(x) if abs(x) < _LARGEST_HYPERBOLIC else math.copysign(math.inf, x)


ASIN = _function(
    "asin",
    lambda np, x: 1 / np.sqrt((1 - x) * (1 + x)),
    Elementary(
        helper="arc_sine",
        numpy="arcsin",
        libm="asin",
        xlsx="ASIN",
        sql="asin",
        bounds=lambda low, high: (math.asin(_within_one(low)), math.asin(_within_one(high))),
        through=(0, 0),
        is_increasing=True,
        domain=(-1, 1),
    ),
    undefined="it takes asin of a number outside -1 to 1",
)

ACOS = _function(
    "acos",
    lambda np, x: -1 / np.sqrt((1 - x) * (1 + x)),
    Elementary(
        helper="arc_cosine",
        numpy="arccos",
        libm="acos",
        xlsx="ACOS",
        sql="acos",
        bounds=lambda low, high: (math.acos(_within_one(high)), math.acos(_within_one(low))),
        through=(1, 0),
        is_increasing=False,
        domain=(-1, 1),
    ),
    undefined="it takes acos of a number outside -1 to 1",
)

ATAN = _function(
    "atan",
    lambda np, x: 1 / (1 + x * x),
    Elementary(
        helper="arc_tangent",
        numpy="arctan",
        libm="atan",
        xlsx="ATAN",
        sql="atan",
        bounds=lambda low, high: (math.atan(low), math.atan(high)),
        through=(0, 0),
        is_increasing=True,
    ),
)

SINH = _function(
    "sinh",
    lambda np, x: np.cosh(x),
    Elementary(
        helper="hyperbolic_sine",
        numpy="sinh",
        libm="sinh",
        xlsx="SINH",
        sql="sinh",
        bounds=lambda low, high: (
            _hyperbolic(math.sinh, min(low, 700)),
            _hyperbolic(math.sinh, max(high, -700)),
        ),
        through=(0, 0),
        is_increasing=True,
        too_large=_LARGEST_HYPERBOLIC,
    ),
)

COSH = _function(
    "cosh",
    lambda np, x: np.sinh(x),
    Elementary(
        helper="hyperbolic_cosine",
        numpy="cosh",
        libm="cosh",
        xlsx="COSH",
        sql="cosh",
        bounds=lambda low, high: (1.0, _hyperbolic(math.cosh, max(abs(low), abs(high)))),
        through=(0, 1),
        is_increasing=False,
        too_large=_LARGEST_HYPERBOLIC,
    ),
)

TANH = _function(
    "tanh",
    lambda np, x: np.cosh(x) ** -2.0,
    Elementary(
        helper="hyperbolic_tangent",
        numpy="tanh",
        libm="tanh",
        xlsx="TANH",
        sql="tanh",
        bounds=lambda low, high: (math.tanh(low), math.tanh(high)),
        through=(0, 0),
        is_increasing=True,
    ),
)

# tan has poles, so the type checker writes it as sin/cos, and every tool sees the divisor.
FUNCTIONS = (EXP, LOG, SQRT, SIN, COS, ASIN, ACOS, ATAN, SINH, COSH, TANH)
