"""What is printed in place for one case gives what the runtime's function gives."""

import math
from itertools import product

import pytest

from heatkpi.engine.codegen import runtime
from heatkpi.engine.fast.inlined import EXPRESSIONS

SIZES = (0.0, 5e-324, 1.0, 1 + 9e-13, 1 + 2e-12, 3.0, 1.7e308, math.inf, math.nan)
NUMBERS = [sign * size for sign in (1, -1) for size in SIZES]


@pytest.mark.parametrize("name", EXPRESSIONS)
def test_an_expression_agrees_with_its_function(name):
    code = compile(EXPRESSIONS[name].format("x", "y", "z", a="a", b="b"), name, "eval")
    for x, y in product(NUMBERS, NUMBERS):
        others = (y.__float__, lambda: 7.0) if name == "if_else" else (y,)
        found = eval(code, {"NAN": math.nan, "x": x, "y": y, "z": 7.0})

        assert repr(found) == repr(getattr(runtime, name)(x, *others))
