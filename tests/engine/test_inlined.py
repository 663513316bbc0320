"""What is printed in place for one case gives what the runtime's function gives."""

import math
from itertools import product

import pytest

from heatkpi.engine.codegen import runtime, tree
from heatkpi.engine.fast.inlined import EXPRESSIONS, Inlining

SIZES = (0.0, 5e-324, 1.0, 1 + 9e-13, 1 + 2e-12, 3.0, 1.7e308, math.inf, math.nan)
NUMBERS = [sign * size for sign in (1, -1) for size in SIZES]


@pytest.mark.parametrize("are_variables", [True, False])
@pytest.mark.parametrize("name", EXPRESSIONS)
def test_an_expression_agrees_with_its_function(name, are_variables):
    operands = [tree.Read(tree.Variable(each, (), 0), ()) for each in "xy"]
    if not are_variables:
        operands = [tree.Infix("*", each, tree.Number(1.0)) for each in operands]
    operands += [tree.Number(7.0)] * (name == "if_else")
    code = compile(Inlining(()).text(tree.Call(name, (*operands,))), name, "eval")
    numbers = [each for each in NUMBERS if not (are_variables and math.isinf(each))]
    for x, y in product(numbers, numbers):
        others = (y.__float__, lambda: 7.0) if name == "if_else" else (y,)
        found = eval(code, {"NAN": math.nan, "q_x": x, "q_y": y})

        assert repr(found) == repr(getattr(runtime, name)(x, *others))
