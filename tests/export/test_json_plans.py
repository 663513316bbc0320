import json
import math
import re

import pytest
from export.plan_reading import plan_from_data
from support import demo

import heatkpi
from heatkpi.export.json.plans import plan_to_data
from heatkpi.export.selection import selection_of


def through_json(plan):
    return plan_from_data(json.loads(json.dumps(plan_to_data(plan), allow_nan=False)))


@pytest.mark.parametrize("method", heatkpi.load().methods)
def test_a_plan_comes_back_from_json_as_it_was(registry, method):
    variants = list(registry.method(method).variants)
    for variant in (None, variants[-1]):
        plan = selection_of(registry._calculations, method, variant=variant).plan
        # Texts are compared, as NaN equals nothing.
        new, old = (re.sub(r"\.0\b", "", repr(each)) for each in (through_json(plan), plan))
        assert new == old


def test_undefined_is_null_and_comes_back_as_nan():
    registry = demo("x: {}\ny: {expr: 'Piecewise((x, x > 0), (undefined, True))'}")
    plan = selection_of(registry._calculations, "demo.y").plan
    assert [None] in [operation["numbers"] for operation in plan_to_data(plan)["operations"]]
    assert any(math.isnan(n) for each in through_json(plan).operations for n in each.numbers)
