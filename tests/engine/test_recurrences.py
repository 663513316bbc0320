"""previous(), and a root for each place. The expected values come from plain loops."""

import math
from itertools import accumulate

import numpy as np
import pytest
from support import demo

import heatkpi
from heatkpi.engine.planning.cost import computed_values
from heatkpi.engine.planning.loops import loops_of
from heatkpi.engine.results.result import outcome_of

AXES = "axes: {time: {}, layer: {}, point: {length: 3}}\n"
Q = [3.0, -1.0, 8.0, -20.0, 4.0, 2.5]
STORE = {"E": "Min(size, Max(0, previous(E, start) + Q))"}
SINGLES = "size: {default: 9}\nstart: {default: 1}\n"


def method(formulas, others=SINGLES, rest=""):
    """The formulas run along time, and so do the inputs Q and x."""
    lines = (f"{name}: {{axes: time, expr: '{expr}'}}\n" for name, expr in formulas.items())
    return demo("Q: {axes: time}\nx: {axes: time}\n" + "".join(lines) + others, AXES + rest)


def values(registry, name, **inputs):
    return np.asarray(registry.evaluate(f"demo.{name}", {"Q": Q} | inputs)[name])


def stepped(step, start, series=Q):
    return list(accumulate(series, step, initial=start))[1:]


def store(size=9, start=1, series=Q):
    return stepped(lambda E, q: min(size, max(0, E + q)), start, series)


def plan_of(result):
    return outcome_of(result).plan


def test_a_store_fills_and_empties():
    result = method(STORE).evaluate("demo.E", {"Q": Q})
    assert result["E"].tolist() == store()
    assert sorted(result.defaults) == ["demo.size", "demo.start"]
    assert not result.warnings


def test_the_plan_names_the_slots_of_a_loop():
    plan = plan_of(method(STORE).evaluate("demo.E", {"Q": Q}))
    (loop,) = loops_of(plan)
    (state,) = loop.states
    slots = {step.id: step.slot for step in plan.steps}
    assert (loop.axis, state.start, state.next) == (
        "demo.time",
        slots["demo.start"],
        slots["demo.E"],
    )
    assert [plan.operations[slot].name for slot in loop.body if slot >= state.next - 1] == [
        "max",
        "min",
    ]
    assert slots["demo.Q"] in plan.operations[state.slot].operands
    assert all(x < slot for slot, each in enumerate(plan.operations) for x in each.operands)


def test_outside_a_cycle_previous_is_a_shift():
    result = method({"y": "Q - previous(Q, start)"}).evaluate("demo.y", {"Q": Q})
    assert result["y"].tolist() == np.diff([1, *Q]).tolist()
    assert not loops_of(plan_of(result))


@pytest.mark.parametrize(
    ("formulas", "expected"),
    [
        ({"y": "previous(y, 1) + previous(previous(y, 1), 0) + 0*Q"}, [1, 2, 3, 5, 8, 13]),
        ({"y": "previous(2*y + Q, 0)"}, [0, *stepped(lambda y, q: 2 * y + q, 0)[:-1]]),
        ({"y": "previous(y, size) + 0*Q"}, [9] * 6),
        ({"y": "previous(y, mean(Q)*12) + Q"}, stepped(lambda y, q: y + q, -7.0)),
        ({"y": "previous(y, 0) + previous(Q, 0)"}, [0, *accumulate(Q[:-1])]),
        ({"y": "previous(y, 0) + position(time) + cumsum(0*Q)"}, [1, 3, 6, 10, 15, 21]),
        (STORE | {"y": "previous(y, mean(E)) + E"}, np.mean(store()) + np.cumsum(store())),
        (
            {"y": "Piecewise((0, previous(y, 0) > 2), (previous(y, 0) + Q, True))"},
            stepped(lambda y, q: 0 if y > 2 else y + q, 0),
        ),
        (
            {
                "on": "Q > 5 or (previous(on, False) and Q > -30)",
                "y": "Piecewise((1, on), (0, True))",
            },
            [0, 0, 1, 1, 1, 1],
        ),
    ],
)
def test_a_recurrence_gives_what_a_plain_loop_gives(formulas, expected):
    assert values(method(formulas), "y") == pytest.approx(expected)


def test_several_states_feed_each_other():
    formulas = {"a0": "previous(a, 50)", "b0": "previous(b, 20)", "flow": "0.2*(a0 - b0)"}
    registry = method(formulas | {"a": "a0 + Q - flow", "b": "b0 + flow/2"})
    both = stepped(
        lambda s, q: (s[0] + q - 0.2 * (s[0] - s[1]), s[1] + 0.1 * (s[0] - s[1])), (50, 20)
    )
    assert values(registry, "b") == pytest.approx([b for _, b in both])
    assert values(registry, "a0") == pytest.approx([50, *(a for a, _ in both[:-1])])


def test_layers_are_summed_and_shifted_inside_the_loop():
    layers = """
T_0: {axes: layer}
old: {axes: [layer, time], expr: 'previous(T, T_0, time)'}
T: {axes: [layer, time], expr: 'old + 0.3*(previous(old, Q, layer) - old) - 0.01*sum(old, layer)'}
"""

    def step(T, q):
        return T + 0.3 * (np.array([q, *T[:-1]]) - T) - 0.01 * T.sum()

    expected = np.transpose(stepped(step, np.array([60.0, 40, 20])))
    assert values(method({}, layers), "T", T_0=[60, 40, 20]) == pytest.approx(expected)


def test_tables_and_curves_are_read_inside_the_loop():
    others = """
mode: {choices: [slow, fast]}
xs: {axes: point, value: [0, 5, 10]}
ys: {axes: point, value: [0, 1, 4]}
gain: {axes: time, by: mode, values: {slow: Q/2, fast: Q + old/10}}
"""
    registry = method(
        {"old": "previous(y, 1)", "y": 'old + gain - interp(old, xs, ys, ends="hold")'}, others
    )
    expected = stepped(lambda y, q: y + q + y / 10 - np.interp(y, [0, 5, 10], [0, 1, 4]), 1)
    assert values(registry, "y", mode="fast") == pytest.approx(expected)


def test_a_supplied_series_breaks_the_cycle():
    registry = method({"old": "previous(E, 0)", "E": "old + Q"})
    result = registry.evaluate("demo.E", {"Q": Q, "old": [1] * 6})
    assert result["E"].tolist() == [q + 1 for q in Q]
    assert not loops_of(plan_of(result))
    assert registry.evaluate("demo.old", {"E": Q})["old"].tolist() == [0, *Q[:-1]]


def test_the_formula_fills_the_gaps_of_a_supplied_series():
    registry = method({"old": "previous(E, 0)", "E": "old + Q"})
    found = values(registry, "E", old=[None, None, 100, None, None, None])
    assert found.tolist() == [3, 2, 108, 88, 92, 94.5]


def test_an_optional_input_is_asked_about_inside_the_loop():
    registry = method({"E": "Piecewise((x, given(x)), (previous(E, 0) + Q, True))"})
    assert values(registry, "E").tolist() == list(accumulate(Q))
    assert values(registry, "E", x=[None, 0, None, 1, None, None]).tolist() == [3, 0, 8, 1, 5, 7.5]


def test_only_what_the_loop_reaches_is_needed():
    registry = method({"old": "previous(E, 0)", "E": "old + Piecewise((x, old > 50), (Q, True))"})
    assert values(registry, "old", Q=[1, 2, None]).tolist() == [0, 1, 3]
    with pytest.raises(heatkpi.InputError, match=r"missing:\n  demo.x"):
        values(registry, "old", Q=[60, 1, 1])
    with pytest.raises(heatkpi.InputError, match=r"demo\.Q"):
        registry.evaluate("demo.old", {})
    with pytest.raises(heatkpi.InputError, match="how long the axis time is"):
        values(method(STORE), "E", Q=1)
    with pytest.raises(heatkpi.InputError, match=r"demo\.Q"):
        values(method(STORE), "E", Q=[])


def test_a_quantity_that_only_previous_reads_gives_its_warning():
    others = (
        "E: {axes: time, expr: old + Q, warnings: [{when: E > 9, message: The store is full.}]}"
    )
    registry = method({"old": "previous(E, 0)"}, others)
    assert registry.evaluate("demo.old", {"Q": Q}).warnings == ["demo.E: The store is full"]
    assert registry.evaluate("demo.old", {"Q": Q[:3]}).warnings == []


@pytest.mark.parametrize("targets", [["demo.y"], ["demo.total"]])
def test_a_warning_says_where_an_undefined_value_began(targets):
    registry = method({"y": "Q/previous(y, 1)"}, "total: {expr: sum(y)}")
    result = registry.evaluate(targets, {"Q": [2, 0, 1, 1, 1]})
    assert result.warnings == ["demo.y is undefined at time 3: a divisor is 0"]


def test_one_place_needs_the_earlier_ones():
    registry = demo(
        """
        Q: {axes: month}
        E: {axes: month, expr: "previous(E, 0) + Q"}
        y: {expr: 'at(E, "Feb")'}
        """,
        "axes: {month: {labels: [Jan, Feb, Mar]}}",
    )
    assert values(registry, "y", Q=[1, 2, None]) == 3
    with pytest.raises(heatkpi.InputError, match="has a gap"):
        values(registry, "y", Q=[None, 2, 3])


@pytest.mark.parametrize(("change", "size", "loops"), [("size: 4", 4, 2), ("other: 4", 9, 1)])
def test_a_loop_is_run_again_only_if_the_reference_changes_it(change, size, loops):
    others = SINGLES + "other: {default: 0}\ny: {expr: sum(E) - reference(sum(E) + 0*other)}"
    registry = method(STORE, others, f"variants: {{reference: {{set: {{{change}}}}}}}")
    result = registry.evaluate("demo.y", {"Q": Q})
    assert result["y"] == sum(store()) - sum(store(size))
    assert len(loops_of(plan_of(result))) == loops


def test_variants_close_a_cycle():
    rest = (
        "variants: {v: {set: {a: 'previous(b, 0)'}}, w: {set: {b: a + Q}}, u: {set: {b: mean(a)}}}"
    )
    registry = method({"a": "Q", "b": "Q"}, rest=rest)
    assert registry.evaluate("demo.b", {"Q": Q}, variant=["v", "w"])["b"].tolist() == [
        *accumulate(Q)
    ]
    with pytest.raises(heatkpi.InputError, match="cannot read the whole of time"):
        registry.evaluate("demo.b", {"Q": Q}, variant=["v", "u"])


@pytest.mark.parametrize("formula", [STORE["E"], "previous(Q, size)"])
def test_many_cases_give_what_each_gives_alone(formula):
    registry, sizes = method({"E": formula}), np.linspace(1, 12, 1500)
    found = values(registry, "E", size=sizes)
    for case in (0, 700, 1499):
        assert found[case].tolist() == values(registry, "E", size=sizes[case]).tolist()


def test_an_explanation_puts_in_the_series():
    text = method(STORE).evaluate("demo.E", {"Q": Q[:2]}).explain()
    assert "Min(9, Max(0, previous([4, 3], 1) + [3, -1]))" in text


def test_a_root_finds_the_size_of_a_store():
    registry = method(STORE, SINGLES + "y: {expr: 'root(sum(E) - goal, size, 0, 10)'}\ngoal: {}")
    assert values(registry, "y", goal=[sum(store(7.25)), sum(store(2))]) == pytest.approx([7.25, 2])


def test_a_root_is_found_for_each_place_and_case():
    registry = method({"y": "root(x^2 - size*Q, x, 0, Abs(Q) + 9)"})
    result = registry.evaluate("demo.y", {"Q": [4, -1, 9], "size": [1, 4]})
    np.testing.assert_allclose(result["y"], [[2, math.nan, 3], [4, math.nan, 6]])
    assert "undefined at time 2: its range holds no root" in result.warnings[0]


IMPLICIT = {"old": "previous(T, 2)", "loss": "x^2/10", "T": "root(x - old - Q + loss, x, 0, 50)"}


def implicit(old, q):
    return -5 + math.sqrt(25 + 10 * (old + q))


@pytest.mark.parametrize(
    "formulas",
    [
        IMPLICIT,
        {"T": "root(x - previous(T, 2) - Q + x^2/10, x, 0, 50)"},
        IMPLICIT
        | {"half": "root(2*x - old, x, 0, 50)", "T": "root(x - old - Q + loss, x, 0*half, 50)"},
    ],
)
def test_a_root_is_solved_inside_the_loop(formulas):
    series = [3.0, 1.0, 8.0, -2.0]
    result = method(formulas).evaluate("demo.T", {"Q": series})
    assert result["T"] == pytest.approx(stepped(implicit, 2, series))
    labels = [step["label"] for step in result.steps()]
    assert len(labels) == len(set(labels))


def test_a_supplied_series_holds_inside_a_root():
    found = values(method(IMPLICIT), "T", Q=[3, 1], old=[5, 6])
    assert found == pytest.approx([implicit(5, 3), implicit(6, 1)])


def test_a_root_that_fails_inside_the_loop_names_its_place():
    result = method(IMPLICIT).evaluate("demo.T", {"Q": Q})
    assert result.warnings == ["demo.T is undefined at time 4: its range holds no root, or several"]


@pytest.mark.parametrize("other", ["sum(x)", "cumsum(x)", "previous(x, 0)", "previous(twice, 0)"])
def test_a_root_per_place_may_not_read_its_unknown_at_other_places(other):
    registry = method({"twice": "2*x", "y": f"root(x + {other} - Q, x, -99, 99)"})
    with pytest.raises(heatkpi.InputError, match="reads it at other places"):
        values(registry, "y")


def test_the_work_of_a_loop_counts_each_place():
    def work(formulas, name):
        plan = plan_of(method(formulas).evaluate(f"demo.{name}", {"Q": [1]}))
        return computed_values(plan, {"demo.time": 1000})

    assert work(STORE, "E") > 20 * work({"E": STORE["E"].replace("(E", "(Q")}, "E")
    assert work(IMPLICIT, "T") > 50 * work(STORE, "E")
