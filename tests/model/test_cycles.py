"""Which cycles `previous` allows."""

import pytest
from support import demo, only_fault

AXES = "axes: {time: {}, zone: {}}"


def on_time(**formulas):
    lines = [f'{name}: {{axes: time, expr: "{expr}"}}' for name, expr in formulas.items()]
    return "\n".join(["x: {axes: time}", *lines])


def test_a_cycle_through_previous_loads():
    registry = demo(on_time(a="previous(b, 0)", b="a + x"), AXES)
    assert registry["demo.b"].definition.needs == ("demo.a", "demo.x")


def test_a_state_may_be_a_condition():
    registry = demo(on_time(was="previous(on, False)", on="x > 2 or (was and x > 1)"), AXES)
    assert registry["demo.was"].choices == registry["demo.on"].choices == ("false", "true")


@pytest.mark.parametrize(
    ("quantities", "words"),
    [
        (on_time(a="previous(a, 0) + b", b="a + x"), "a needs itself: demo.a -> demo.b -> demo.a"),
        (on_time(a="previous(x, sum(a))"), "a needs itself"),
        (on_time(a="previous(a, x)"), "only the first place has a start"),
        (on_time(a="previous(a + sum(a), 0)"), "cannot read the whole of time"),
        (on_time(a="previous(b, 0)", b="cumsum(a)"), "b is in a cycle through previous()"),
        (on_time(a="previous(s, 0, time)") + "\ns: {expr: mean(a)}", "s is in a cycle"),
        (
            "a: {axes: [time, zone], expr: 'previous(a, 0, time) + previous(a, 0, zone)'}",
            "runs along both time and zone",
        ),
        ("a: {axes: [time, zone], expr: 'previous(a, 0)'}", "Name the axis"),
        ("T: {unit: degC}\na: {unit: kWh, axes: time, expr: 'previous(a, T)'}", "as the start of"),
    ],
)
def test_any_other_cycle_is_refused(quantities, words):
    assert words in only_fault(quantities, AXES)


def test_a_variant_may_not_close_a_cycle_over_a_whole_axis():
    rest = f"{AXES}\nvariants: {{v: {{set: {{x: mean(a)}}}}}}"
    fault = only_fault(on_time(a="previous(a, 0) + previous(x, 0)"), rest)
    assert "in the variant v, x is in a cycle" in fault
