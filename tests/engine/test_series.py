import math

import numpy as np
import pytest
from support import demo, only_fault

import heatkpi

AXES = """
axes:
  row: {max_length: 50}
  col: {}
  point: {labels: [A, B, C]}
"""
SERIES = """
x: {axes: row}
w: {axes: row}
xs: {axes: point}
ys: {axes: point}
u: {axes: col}
table: {axes: [row, col]}
s: {}
"""
NAN = math.nan


def evaluate(expr, axes="[]", **inputs):
    registry = demo(f"{SERIES}y:\n  axes: {axes}\n  expr: {expr}", AXES)
    return registry.evaluate("demo.y", inputs)


def value(expr, axes="[]", **inputs):
    return np.asarray(evaluate(expr, axes, **inputs)["y"]).tolist()


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        ("sum(x)", 8),
        ("sum(x*w)", 3 + 2 + 4),
        ("sum(x, where=x > 1)", 7),
        ("sum(2, row)", 6),
        ("mean(x)", 8 / 3),
        ("mean(x, where=x > 1)", 3.5),
        ("minimum(x)", 1),
        ("maximum(x, where=x < 4)", 3),
        ("maximum(x, where=x > 9)", NAN),
        ("count(x > 1)", 2),
        ("length(row)", 3),
        ("sum(position(row))", 6),
        ("first(x, cumsum(x) >= 4)", 1),
        ("first(x, x > 9)", NAN),
        ("quantile(x, 0.5, w)", 1),
        ("quantile(x, 0.51, w)", 3),
        ("quantile(x, 1, w)", 4),
        ("quantile(x, 1.1, w)", NAN),
    ],
)
def test_a_series_is_reduced(expr, expected):
    assert value(expr, x=[3, 1, 4], w=[1, 2, 1]) == pytest.approx(expected, nan_ok=True)


def test_any_and_all_judge_conditions():
    assert value("any(x > 3) and not all(x > 3) and all(x > 2, where=x > 1)", x=[3, 1, 4]) is True


def test_a_single_value_holds_for_every_place():
    assert value("sum(x*w)", x=[3, 1, 4], w=2) == 16
    assert value("w", "row", w=2, x=[3, 1, 4]) == [2, 2, 2]


def test_quantities_broadcast_by_the_name_of_their_axis():
    assert value("x*u", "[col, row]", x=[1, 2, 3], u=[10, 20]) == [[10, 20, 30], [20, 40, 60]]
    assert value("sum(table, row)", "col", table=[[1, 2], [3, 4], [5, 6]]) == [9, 12]
    assert value("sum(table, row, col)", table=[[1, 2], [3, 4], [5, 6]]) == 21


def test_cases_and_axes_combine():
    assert value("s*sum(x)", x=[[1, 2], [3, 4], [5, 6]], s=[1, 10, 100]) == [3, 70, 1100]


def test_one_place_is_picked_by_its_label_and_only_it_is_needed():
    assert value('at(ys, "B")', ys=[None, 7, None]) == 7


@pytest.mark.parametrize(
    ("call", "expected"),
    [
        ("interp(x, xs, ys)", [NAN, 10, 15, 30, 40, NAN]),
        ('interp(x, xs, ys, ends="hold")', [10, 10, 15, 30, 40, 40]),
        ('interp(x, xs, ys, ends="extend")', [0, 10, 15, 30, 40, 50]),
        ('interp(x, xs, ys, below="hold", above="extend")', [10, 10, 15, 30, 40, 50]),
        ("lookup(x, xs, ys)", [NAN, 10, 10, 20, 40, NAN]),
        ('lookup(x, xs, ys, ends="hold")', [10, 10, 10, 20, 40, 40]),
    ],
)
def test_a_look_up_leaves_its_table_only_if_told(call, expected):
    found = value(call, "row", x=[0, 1, 1.5, 3, 4, 5], xs=[1, 2, 4], ys=[10, 20, 40])
    assert found == pytest.approx(expected, nan_ok=True)


def test_a_look_up_outside_its_table_warns_and_names_the_quantity():
    (warning,) = evaluate("interp(s, xs, ys)", s=9, xs=[1, 2, 4], ys=[1, 2, 3]).warnings
    assert warning.startswith("demo.y is undefined: the value lies outside its table")


def test_unsorted_points_spoil_only_their_own_case():
    result = evaluate("interp(s, xs, ys)", s=1.5, xs=[[1, 2, 4], [1, 4, 2]], ys=[10, 20, 40])
    assert result["y"].tolist() == pytest.approx([15, NAN], nan_ok=True)
    assert "not in order" in result.warnings[0]
    assert result.warnings[0].endswith("(case 1)")


def test_points_may_move_and_drop_out_from_case_to_case():
    found = value(
        'interp(s, xs, ys, order="any", where=given(ys))',
        s=3,
        xs=[[4, 1, 2], [4, 1, 2], [2, 4, 2]],
        ys=[[40, 10, 0], [40, 10, None], [1, 2, 3]],
    )
    assert found == pytest.approx([20, 30, NAN], nan_ok=True)


def test_a_repeated_x_is_a_step_and_the_later_point_holds():
    found = value("interp(s, x, w)", s=[1.5, 2, 2.5], x=[1, 2, 2, 3], w=[0, 10, 50, 60])
    assert found == [5, 50, 55]


def test_noise_does_not_push_a_value_off_its_table():
    assert value("lookup(1.15*100, xs, ys)", xs=[0, 115, 200], ys=[1, 2, 3]) == 2
    assert value("interp(0.1 + 0.2, xs, ys)", xs=[0, 0.1, 0.3], ys=[1, 2, 3]) == 3


def test_a_line_that_reaches_zero_is_zero():
    assert value('interp(15, x, w, above="extend")', x=[7, 12], w=[3.36, 1.26]) == 0


def test_an_undefined_place_is_named():
    (warning,) = evaluate("1/x", "row", x=[1, 0, 2]).warnings
    assert warning == "demo.y is undefined at row 2: a divisor is 0"


def test_a_table_may_be_read_along_its_own_axis():
    assert value('interp(x + 1, x, w, ends="hold")', "row", x=[0, 2, 4], w=[0, 4, 0]) == [2, 2, 0]


def test_interpolation_in_two_dimensions():
    inputs = {"x": [0, 10], "u": [0, 2], "table": [[0, 2], [10, 16]]}
    assert value("interp2(5, s, x, u, table)", s=[0, 1, 2], **inputs) == [5, 7, 9]


@pytest.mark.parametrize(
    ("ends", "expected"), [("hold", [3, 4, 24]), ("drop", [2, 4, 8]), ("undefined", [NAN] * 3)]
)
def test_rows_are_added_into_the_nearest_bin_and_ties_go_up(ends, expected):
    inputs = {"x": [12, 20.4, 20.5, 21.5, 22.5], "w": [1, 2, 4, 8, 16], "xs": [20, 21, 22]}
    found = value(f'binned(w, x, xs, ends="{ends}")', "point", **inputs)
    assert found == pytest.approx(expected, nan_ok=True)


def test_bins_in_two_dimensions_for_several_cases():
    inputs = {"x": [[1, 2, 2], [3, 3, 3]], "w": [0, 0, 9], "xs": [1, 2, 3], "u": [0, 10]}
    found = value("binned(1, x, xs, w, u)", "[point, col]", **inputs)
    assert found == [[[1, 0], [1, 1], [0, 0]], [[0, 0], [0, 0], [2, 1]]]


def test_a_class_is_the_first_whose_limit_is_reached():
    inputs = {"s": [9, 1.15 * 100 / 23, 4.9, 0], "xs": [8, 5, 2]}
    assert value('classify(s, xs, otherwise="D")', **inputs) == ["A", "B", "C", "D"]
    assert value("classify(s, xs)", **inputs) == ["A", "B", "C", None]
    assert value("classify(s, xs)", s=3, xs=[8, 2, 5]) is None


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"x": [1, 2], "w": [1, 2, 3]}, "2 values in demo.w|3 values in demo.w"),
        ({"x": [1], "w": [1, 2, 3]}, "1 value in demo.x"),
        ({"x": 1, "w": 2}, "how long the axis row is"),
        ({"x": [], "w": 2}, "demo.x: the series is empty"),
        ({"x": [1] * 51, "w": 2}, "at most 50 places"),
        ({"x": [[1, 2], [3]], "w": 2}, "demo.x: its rows differ in length"),
        ({"x": [1, None], "w": 2}, "demo.x.*the series has a gap"),
        ({"x": [1, "two"], "w": 2}, "demo.x, value 2: 'two' is not a number"),
    ],
)
def test_a_bad_series_is_named(inputs, words):
    with pytest.raises(heatkpi.InputError, match=words):
        evaluate("sum(x*w)", **inputs)


def test_a_gap_or_a_disorder_refuses_only_its_own_case():
    registry = demo("x: {axes: row, order: ascending}\ny: {expr: sum(x)}", AXES)
    result = registry.evaluate("demo.y", {"x": [[1, 2], [2, 1], [1, None], [3, 4]]})
    assert result["y"].tolist() == pytest.approx([3, NAN, NAN, 7], nan_ok=True)
    assert "demo.x, value 2: the series is not ascending" in result.refused[1]
    assert result.refused[2] == "demo.x is missing."


def test_a_forgotten_sum_is_a_load_error():
    assert "runs along row" in only_fault("x: {axes: row}\ny: {expr: 2*x}", AXES)


def test_a_weighted_mean_of_temperatures_is_a_temperature_and_their_sum_is_not():
    inputs = "T: {unit: degC, axes: row}\nh: {unit: h, axes: row}\n"
    registry = demo(inputs + "y: {expr: sum(h*T)/sum(h), unit: degF}", AXES)
    assert registry.evaluate("demo.y", {"T": [0, 20], "h": [1, 1]})["y"] == pytest.approx(50)
    assert "weights" in only_fault(inputs + "y: {expr: sum(T), unit: degC}", AXES)


class TestRoot:
    CUBIC = "x: {}\nc: {}\nf: {expr: (x - 1)*(x - 2)*(x - c)}\n"

    def root(self, call, **inputs):
        return demo(f"{self.CUBIC}y:\n  expr: {call}").evaluate("demo.y", inputs)

    def test_the_unknown_need_not_be_supplied(self):
        result = self.root("root(x**2 - c, x, 0, 10)", c=[2, 49, 100, 0, 101])
        assert result["y"].tolist() == pytest.approx([2**0.5, 7, 10, 0, NAN], 1e-14, nan_ok=True)
        assert result.warnings == [
            "demo.y is undefined: its range holds no root, or several (case 4)"
        ]

    def test_several_roots_are_undefined_unless_one_is_picked(self):
        assert math.isnan(self.root("root(f, x, 0, 10)", c=3.3)["y"])
        assert self.root('root(f, x, 0, 10, pick="smallest")', c=3.3)["y"] == pytest.approx(1)
        largest = self.root('root(f, x, 0, 10, pick="largest", scan="growth")', c=3.3)
        assert largest["y"] == pytest.approx(3.3)
        assert largest.warnings == ["demo.y: there are several roots, and this is the largest"]

    def test_a_pole_is_no_root(self):
        assert math.isnan(self.root("root(1/(x - c), x, 0, 10)", c=3.3333)["y"])

    def test_a_supplied_value_that_depends_on_the_unknown_is_computed_afresh(self):
        assert self.root("root(f, x, 2.5, 10)", c=4.4, f=1, x=7)["y"] == pytest.approx(4.4)


def test_a_table_that_ends_in_a_step_cannot_be_extended():
    quantities = """
    x: {}
    xs: {axes: point, value: [0, 0, 1]}
    ys: {axes: point, value: [5, 6, 7]}
    y: {expr: 'interp(x, xs, ys, ends="extend")'}
    """
    result = demo(quantities, "axes: {point: {}}").evaluate("demo.y", {"demo.x": [-1, 2]})
    assert result["demo.y"].tolist() == pytest.approx([np.nan, 8], nan_ok=True)


def test_a_default_list_cannot_fill_the_gaps_of_a_longer_series():
    registry = demo("s: {axes: row, default: [1, 1]}\ny: {expr: sum(s)}", "axes: {row: {}}")
    with pytest.raises(heatkpi.InputError, match="2 values in the list that fills the gaps of"):
        registry.evaluate("demo.y", {"s": [1, 1, None, 1]})


@pytest.mark.parametrize(("gas", "total"), [({}, 3 + 10), ({"gas": "2000 Wh"}, 3 + 4)])
def test_a_label_that_is_left_out_or_single_fills_its_row(gas, total):
    quantities = """
        E: {unit: kWh, axes: [carrier, t], default: 5}
        y: {unit: kWh, expr: 'sum(E, carrier, t)'}
    """
    registry = demo(quantities, "axes: {carrier: {labels: [grid, gas]}, t: {}}")
    assert registry.evaluate("demo.y", {"E": {"grid": [1, 2], **gas}})["demo.y"] == total
