import json
import math

import pytest
from support import ROOT, demo

import heatkpi

WATER = "climate=average load_profile=M"


def solved(expr, goal, allowed="title: x"):
    return demo(f'x: {{{allowed}}}\ny: {{expr: "{expr}"}}').solve("demo.y", goal)


def stretches(answer):
    return [(s.low, s.includes_low, s.high, s.includes_high) for s in answer.solutions]


@pytest.mark.parametrize(
    ("expr", "goal", "roots"),
    [
        ("x^2", 2, [-math.sqrt(2), math.sqrt(2)]),
        ("x^2 - 2*x + 1", 0, [1]),
        ("(x - 1/3)^2 + 1", 1, [1 / 3]),
        ("x^4 + 1", 1, [0]),
        ("Abs(x - 7)", 0, [7]),
        ("(x - 1)*(x - 1.000001) + 1", 1, [1, 1.000001]),
        ("x^2 - 200.001*x + 10000.1", 0, [100, 100.001]),
        ("x^3 - 300.03*x^2 + 30006.0002*x - 1000300.02", 0, [100, 100.01, 100.02]),
        ("exp(-((x - 500)/0.01)^2)", math.exp(-1), [499.99, 500.01]),
        ("1/(x - 5)", 2, [5.5]),
        ("sqrt(x^2 - 2)", 0, [-math.sqrt(2), math.sqrt(2)]),
        ("log(x)", -50, [math.exp(-50)]),
        ("x/1e12", 3, [3e12]),
        ("Piecewise((x, x <= 5), (10, True))", 5, [5]),
        ("Piecewise((1, x == 1/3), (0, True))", 1, [1 / 3]),
    ],
)
def test_every_root_is_found_once(expr, goal, roots):
    answer = solved(expr, goal)
    assert [s.value for s in answer.solutions] == pytest.approx(roots, rel=1e-7, abs=0)
    assert answer.is_complete
    assert not any(s.is_stretch for s in answer.solutions)


@pytest.mark.parametrize(
    ("expr", "goal"),
    [
        ("1/(x - 5)", 0),
        ("1/(x - 1/3) + 1", 1),
        ("(x^2 - 1)/(x - 1)", 2),
        ("Piecewise((x, x < 5), (10, True))", 5),
        ("Piecewise((x, x < 1), (x, x > 3))", 2),
        ("exp(-x)", 0),
        ("1 - exp(-x)", 1),
        ("sqrt(x^2 + 1) - x", 0),
        ("(x + 0.01) - x", 0),
        ("(x - 3)^2 + 1e-9", 0),
    ],
)
def test_a_pole_a_hole_a_jump_or_an_asymptote_is_no_solution(expr, goal):
    assert solved(expr, goal).solutions == ()


@pytest.mark.parametrize(
    ("expr", "goal", "expected"),
    [
        ("floor(x)", 3, [(3, True, 4, False)]),
        ("ceiling(x)", 0, [(-1, False, 0, True)]),
        ("round(x, 1)", 0.3, [(0.25, True, 0.35, False)]),
        ("Min(x, 3)", 3, [(3, True, None, False)]),
        ("Piecewise((1, 1 + x > 1), (0, True))", 1, [(0, False, None, False)]),
        ("x/x", 1, [(None, False, 0, False), (0, False, None, False)]),
        ("(x + 0.01) - x", 0.01, [(None, False, None, False)]),
        ("Piecewise((1, (x - 100)^2 < 0.25), (0, True))", 1, [(99.5, False, 100.5, False)]),
    ],
)
def test_a_stretch_says_which_ends_belong_to_it(expr, goal, expected):
    assert stretches(solved(expr, goal)) == expected


def test_a_rounded_peak_between_two_samples_is_found():
    (peak,) = solved("round(3.0051 - (x - 777)^2/10, 2)", 3.01).solutions
    assert (peak.low, peak.high) == pytest.approx((777 - 0.001**0.5, 777 + 0.001**0.5))


def test_the_end_of_a_range_counts_only_if_it_is_allowed():
    assert [s.value for s in solved("1 + x", 1, "range: {min: 0}").solutions] == [0]
    missed = solved("1 + x", 1, "range: {above: 0}")
    assert (missed.solutions, missed.closest.near) == ((), 0)


@pytest.mark.parametrize(
    ("formula", "goal", "is_complete"),
    [("log(x)", 40, False), ("x", -1e16, False), ("x/(1 + Abs(x))", 2, True), ("exp(x)", 0, True)],
)
def test_a_goal_beyond_the_search_is_not_called_out_of_reach(formula, goal, is_complete):
    answer = solved(formula, goal)
    assert (answer.solutions, answer.is_complete) == ((), is_complete)
    assert ("tends to" in str(answer)) == is_complete


@pytest.mark.parametrize(("formula", "limit"), [("1/x", 0), ("1/sqrt(x)", 0), ("2 + 1/x", 2)])
def test_a_result_that_falls_for_ever_is_given_its_limit(formula, limit):
    assert solved(formula, -1, "range: {above: 0}").closest.value == limit


def test_a_miss_gives_the_closest_and_names_the_jump():
    smooth = solved("(x - 1/3)^2 + 3", 1).closest
    assert (smooth.value, smooth.solutions[0].value) == pytest.approx((3, 1 / 3))
    assert "demo.y jumps from 2 to 3 at demo.x = 3" in solved("floor(x)", 2.4).warnings


def test_solutions_without_number_are_cut_short_and_said_to_be():
    answer = solved("x - floor(x)", 0.5)
    assert not answer.is_complete
    assert answer.solutions
    assert {s.value % 1 for s in answer.solutions} == {0.5}
    assert not any(s.is_stretch for s in answer.solutions)


def test_a_class_is_a_stretch_that_begins_where_rounding_reaches_its_limit(registry):
    # Regulation 811/2013: A++ is from 125 % to below 150 %, in whole percent.
    answer = registry.solve("ecodesign.class_eta_s", "A++", {"application": "medium"}, "eta_s")
    assert stretches(answer) == [(1.245, True, 1.495, False)]


def test_a_choice_can_be_the_unknown():
    methods = demo("""
        size: {choices: [S, M, L]}
        y: {by: size, values: {S: 1, M: 2, L: 2}}
    """)
    assert [s.value for s in methods.solve("demo.y", 2).solutions] == ["M", "L"]
    assert methods.solve("demo.y", 1.2).closest.solutions[0].value == "S"


def test_a_branch_that_lacks_an_input_makes_the_search_incomplete():
    methods = demo("""
        x: {title: x}
        z: {title: z}
        y: {expr: "Piecewise((x, x < 5), (z, True))"}
    """)
    answer = methods.solve("demo.y", 2, unknown="x")
    assert ([s.value for s in answer.solutions], answer.is_complete) == ([2], False)
    assert "need demo.z" in answer.warnings[0]


def test_the_papers_yield_comes_back_from_its_factor(cli):
    # Abrecht 2024: 1095 kWh/a gives 182 %, so 181.5 % and 182.5 % enclose it.
    line = f"--for GTY {WATER} --format json"
    low, high = (
        json.loads(cli(f"solve tsm.f_sol_wh={goal} {line}").out)["solutions"][0]["value"]
        for goal in ("181.5%", "182.5%")
    )
    assert low < 1095 < high < low + 15


def test_a_goal_beyond_the_limit_exits_with_1_and_shows_the_limit(cli):
    run = cli(f"solve tsm.f_sol_wh=900% --for GTY {WATER}")
    assert run.status == 1
    assert "The closest is 450 %" in run.out


def test_the_unknown_replaces_its_value_in_a_file(cli):
    run = cli(f"solve tsm.eta_sol=200% --for Q_sol --input {ROOT.as_posix()}/examples/tsm.yaml")
    assert "tsm.Q_sol = 10100 kWh/a" in run.out
    assert "is the unknown" in run.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("", "there is no goal"),
        ("tsm.f_sol_wh --for GTY", "has no value"),
        ("tsm=1", "is a method"),
        (f"tsm.f_sol_wh=150% {WATER}", "are all missing"),
        (f"tsm.f_sol_wh=150% GTY=1 {WATER}", "no input is missing"),
        ("tsm.f_sol_wh=150% --for GTY", "missing"),
        (f"tsm.f_sol_wh=3kW --for GTY {WATER}", "cannot convert"),
        (f"tsm.f_sol_wh= --for GTY {WATER}", "one value"),
        (f"tsm.f_sol_wh=2 --for P_4 {WATER}", "does not depend on"),
        (f"tsm.f_sol_wh=2 --for f_sol_wh {WATER}", "both the goal and the unknown"),
        ("tsm.f_sol_wh=2 --for GTY climate=[average,colder] load_profile=M", "several cases"),
        ("ecodesign.SCOP=3 --for h_j", "is a series"),
        ("ecodesign.class_SCOP=Z --for SCOP", "not one of its choices"),
    ],
)
def test_a_question_that_cannot_be_asked_gets_a_message(cli, line, message):
    run = cli(f"solve {line}")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_an_unknown_that_the_variant_sets_is_refused():
    methods = demo("x: {title: x}\ny: {expr: 2*x}", "variants:\n  fixed: {set: {x: 1}}")
    with pytest.raises(heatkpi.InputError, match="the variant fixed sets"):
        methods.solve("demo.y", 2, unknown="x", variant="fixed")


def test_the_closest_to_a_very_far_goal_is_still_the_highest_result():
    assert solved("Min(x, 3)", 1e40).closest.value == 3


@pytest.mark.parametrize(
    ("goal", "others"),
    [
        ("tsm.f_sol_wh=150%", f"{WATER} --for GTY"),
        ("tsm.f_sol_wh=150%", "tsm.climate=average tsm.load_profile=M --for GTY"),
        ("tsm.eta_wh_pack=150%", f"GTY=1095 {WATER} tank_class=B"),
    ],
)
def test_the_goal_may_follow_the_inputs(cli, goal, others):
    first, last = cli(f"solve {goal} {others}"), cli(f"solve {others} {goal}")
    assert first.status == 0
    assert last == first


def test_a_goal_that_follows_the_inputs_gets_its_own_message(cli):
    assert "the goal for tsm.f_sol_wh" in cli(f"solve {WATER} tsm.f_sol_wh=3kW --for GTY").err
