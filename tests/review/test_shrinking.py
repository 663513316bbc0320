"""The pieces that all searches share: gathering inputs, drawing cases and shrinking one."""

import numpy as np
import pytest
from support import method

from heatkpi.engine.planning import inputs
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.model.library import Library
from heatkpi.review.sampling import draw_cases, variables_of
from heatkpi.review.shrinking import shrink

QUANTITIES = """
x: {axes: row, range: {min: 0}}
k: {default: 2}
flag: {}
idle: {}
y: {expr: "k*sum(x) + Piecewise((1, given(flag)), (0, True))"}
"""


@pytest.fixture
def catalogue(tmp_path):
    (tmp_path / "demo.yaml").write_text(method(QUANTITIES, "axes: {row: {}}"), "utf-8")
    return Library([tmp_path]).catalogue(["demo"])


@pytest.fixture
def variables(catalogue):
    return variables_of(catalogue.quantity, {"demo.x": False, "demo.k": True}, [])


@pytest.mark.parametrize("required", [[], ["demo.k", "demo.idle"]])
def test_defaults_and_inputs_tested_by_given_are_optional_unless_required(catalogue, required):
    steps = inputs.steps_for_targets(make_plan(catalogue, Request(("demo.y",))))
    read, asked = inputs.inputs_read(steps), inputs.asked_about_in(catalogue, steps)
    found = inputs.gather_inputs(catalogue, read, asked, required)
    assert found == {"demo.x": False, "demo.k": not required, "demo.flag": True}


def test_only_optional_inputs_are_left_out_of_drawn_cases(variables):
    absence, rng = np.array([0.0, 1.0]), np.random.default_rng(0)
    cases = draw_cases(variables, {"demo.row": 3}, np.zeros(2), absence, rng, lambda _, x: 0 * x)
    np.testing.assert_array_equal(cases["demo.x"], np.zeros((2, 3)))
    np.testing.assert_array_equal(cases["demo.k"], [0, np.nan])


@pytest.mark.parametrize(("by_element", "expected"), [(False, [8.5, 3.5]), (True, [5, 0])])
def test_shrinking_takes_the_first_candidate_that_passes(variables, by_element, expected):
    def falls(cases, size):
        return np.broadcast_to(cases["demo.x"][:, 0] > cases["demo.x"][:, 1], size)

    case = {"demo.x": np.array([[8.5, 3.5]]), "demo.k": np.array([7.3])}
    found = shrink(case, variables.items(), lambda *_: [0, 5, 9], falls, by_element=by_element)
    assert (found["demo.x"].tolist(), found["demo.k"].tolist()) == ([expected], [0])
