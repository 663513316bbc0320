"""The runtime functions for the elementary operations, printed from their declarations."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

from heatkpi.operations import ELEMENTARY, Elementary

# In the runtime of each language, these functions take the place of the comment that says this.
MARK = "The elementary functions are printed here."


def _test(about: Elementary, both: str, is_finite: str) -> str:
    """An infinite argument fails the test, or else gives an infinite result."""
    tests = [f"x {sign} {end!r}" for sign, end in about.limits]
    return f" {both} ".join(tests) or f"{is_finite}(x)"


def python(about: Elementary) -> str:
    body = f"return math.{about.libm}(x) if {_test(about, 'and', 'isfinite')} else NAN"
    if not about.limits and math.isinf(about.bounds(-math.inf, math.inf)[1]):
        body = f"try:\n        {body}\n    except OverflowError:\n        return NAN"
    return f"def {about.helper}(x: float) -> float:\n    {body}"


def javascript(about: Elementary, name: str) -> str:
    value = f"Math.{about.libm}(x)"
    # JavaScript itself gives NaN outside a closed domain.
    if not about.limits or not all(sign.endswith("=") for sign, _ in about.limits):
        value = f"{_test(about, '&&', 'isFinite')} ? {value} : NaN"
    return f"function {name}(x) {{\n  return {value};\n}}"


def c(about: Elementary) -> str:
    value = f"{_test(about, '&&', 'isfinite')} ? {about.libm}(x) : NAN"
    return f"static inline double {about.helper}(double x) {{ return {value}; }}"


@cache
def functions() -> dict[str, Callable[[float], float]]:
    """The Python functions, compiled."""
    scope: dict[str, Any] = {"math": math, "isfinite": math.isfinite, "NAN": math.nan}
    exec("\n".join(map(python, ELEMENTARY.values())), scope)
    return {about.helper: scope[about.helper] for about in ELEMENTARY.values()}
