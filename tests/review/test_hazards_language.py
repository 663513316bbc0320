"""The findings of `check` in methods with functions, instances, recurrences and roots."""

import math

import pytest
from support import demo, load_files

TIME = "axes:\n  time: {}\n"
UNIT = """
    method: unit
    quantities:
      x: {range: {min: 0, max: 10}}
      spare: {}
      y: {expr: 1/x, range: {min: 0.1}, accept: {out_of_range: It is the method's own.}}
      z: {expr: 2*y}
"""


def found(registry, *names):
    return [(each.type, each.id) for each in registry.check(*names).findings]


def plant(uses, expr="a.z", rest=""):
    quantities = f"{{u: {{range: {{min: 1, max: 6}}}}, v: {{expr: 'u + {expr}'}}}}"
    return load_files(
        unit=UNIT, plant=f"method: plant\nuses: {uses}\nquantities: {quantities}\n{rest}"
    )


def text_at(place):
    return place.line_text[place.column - 1 :][: place.width]


def test_applies_when_is_no_gap_and_guards_its_formula():
    assert not found(demo("x: {}\ny: {expr: 1/x, applies_when: x > 0}"))
    assert found(demo("x: {}\ny: {expr: 1/x, applies_when: x > -1}")) == [
        ("zero_divisor", "demo.y")
    ]
    dead = "x: {}\ny: {expr: 'Piecewise((0, x < 0), (x, True))', applies_when: x > 1}"
    assert found(demo(dead)) == [("dead_branch", "demo.y")]


def test_an_instance_does_not_repeat_the_findings_of_its_method():
    registry = plant("{a: unit}")
    assert found(registry, "unit") == [("unused", "unit.spare"), ("zero_divisor", "unit.y")]
    assert not found(registry, "plant")
    assert found(plant("{a: unit}", "1/(a.z - 1)"), "plant") == [("zero_divisor", "plant.v")]


@pytest.mark.parametrize(
    ("binding", "expected"),
    [
        ("x: u + 4", []),
        ("x: 2*u", [("out_of_range", "plant.a.x")]),
        ("spare: 1/(u - 2)", [("zero_divisor", "plant.a.spare")]),
        ("y: u - 1", [("out_of_range", "plant.a.y")]),
    ],
)
def test_a_binding_is_searched_like_a_formula(binding, expected):
    registry = plant(f"{{a: {{method: unit, set: {{{binding}}}}}}}")
    assert found(registry, "plant") == expected
    for finding in registry.check("plant").findings:
        result = registry.evaluate(finding.id, finding.inputs)
        assert result[finding.id] != result[finding.id]


def test_an_instance_that_nothing_reads_is_unused():
    uses = "{a: unit, b: {method: unit, set: {spare: b.x}}}"
    assert found(plant(uses), "plant") == [("unused", "plant.b")]
    assert not found(plant("{a: {method: unit, set: {spare: b.z}}, b: unit}"), "plant")
    accept = "accept: [{type: unused, quantities: [b.z], reason: It is shown beside v.}]"
    assert not found(plant(uses, rest=accept), "plant")


def test_a_function_that_nothing_calls_is_unused():
    functions = (
        "functions: {f: {of: [x], expr: g(x)}, g: {of: [x], expr: x}, h: {of: [x], expr: x}}"
    )
    assert found(demo("x: {}\ny: {expr: f(x)}", functions)) == [("unused", "demo.h")]


def test_a_finding_points_into_the_function():
    functions = "functions: {f: {of: [a, b], expr: 1 + a/(b - a)}}"
    (finding,) = demo("x: {}\ny: {expr: 'f(x, 3)/2'}", functions).check().findings
    assert finding.inputs == {"demo.x": 3}
    assert "b - a" in text_at(finding.also[0])
    assert finding.also[1] == "the divisor is this one, in the function f"


def test_a_branch_of_a_function_is_dead_only_if_no_call_takes_it():
    functions = "functions: {f: {of: [a], expr: 'Piecewise((0, a < 0), (a, True))'}}"
    one = "x: {range: {min: 0}}\ny: {expr: f(x)}\n"
    assert not found(demo(one + "z: {expr: f(x - 1)}", functions))
    (finding,) = demo(one, functions).check().findings
    assert "branch 1 of the Piecewise in the function f" in finding.message
    beside = one + "z: {expr: 'Piecewise((f(x - 1), x >= 0), (1, True))'}"
    assert found(demo(beside, functions)) == [("dead_branch", "demo.z")]


@pytest.mark.parametrize(
    "quantities",
    [
        "n: {axes: time, expr: 'Piecewise((5, previous(n, 0) > 4), (previous(n, 0) + 1, True))'}",
        """
        x: {axes: time}
        y:
          axes: time
          expr: Piecewise((1, previous(x, 0) < 0 and x > 0), (0, True))
          accept: {jump: It counts.}
        """,
        # Where the store runs empty, rounding leaves a little less than 0.
        """
        gain: {axes: time, range: {min: 0}}
        load: {axes: time, range: {min: 0}}
        before: {axes: time, expr: 'previous(E, 0)', range: {min: 0}}
        E: {axes: time, expr: 'before - Min(load, before + gain) + gain', range: {min: 0}}
        """,
        """
        x: {axes: time, range: {min: 0, max: 5}}
        u: {axes: time}
        f: {axes: time, expr: 'Piecewise((u, u < 2), (2*u - 2, True)) - x - previous(y, 0)/2'}
        y: {axes: time, expr: 'root(f, u, -1, 100)'}
        """,
    ],
)
def test_a_sound_recurrence_has_no_finding(quantities):
    assert not found(demo(quantities, TIME))


def test_a_fault_at_a_later_place_is_found():
    registry = demo(
        "x: {axes: time, range: {min: 0}}\nE: {axes: time, expr: 'previous(E, 4) - x'}\n"
        "y: {expr: 'sum(x/previous(E, 4))'}",
        TIME,
    )
    assert found(registry) == [("zero_divisor", "demo.y")]


@pytest.mark.parametrize(("divisor", "count"), [("previous(E, 4)", 1), ("(length(time) - 3)", 0)])
def test_a_long_recurrence_is_searched_short_and_confirmed_in_full(divisor, count):
    registry = demo(
        "x: {axes: time, range: {min: 0}}\nE: {axes: time, expr: 'previous(E, 4) - x'}\n"
        f"y: {{expr: 'sum(E/{divisor})'}}",
        "axes:\n  time: {length: 500}\n",
    )
    findings = registry.check().findings
    assert len(findings) == count
    for finding in findings:
        assert math.isnan(registry.evaluate(finding.id, finding.inputs)[finding.id])
