"""What `check` finds with no claim written. Each input is confirmed by the evaluator."""

import json
import math
import re

import pytest
from support import demo, load_files, method, only_fault

from heatkpi.language.file_format import json_schema

X = "x: {range: {min: 0, max: 100}}\n"
ABX = X + "a: {range: {min: 0}}\nb: {range: {above: 0}}\nall_read: {expr: a + b + x}\n"
GRADES = "axes:\n  grade: {labels: [A, B, C]}\n"


def with_formula(expr, keys=""):
    return demo(f"{ABX}y: {{expr: '{expr}', {keys}}}")


def found(registry, seed=0):
    return [(each.type, each.id) for each in registry.check(seed=seed).findings]


def only(registry, type, seed=0):
    (finding,) = registry.check(seed=seed).findings
    assert finding.type == type
    return finding


def result(registry, finding, **changed):
    inputs = {**finding.inputs, **{f"demo.{name}": value for name, value in changed.items()}}
    return registry.evaluate(finding.id, inputs, finding.variants)


@pytest.mark.parametrize(
    ("expr", "x"),
    [
        ("1/x", 0),
        ("1/(x - 5)", 5),
        ("1/(7*x - 87.5)**2", 12.5),
        ("1/(x*x - 34*x + 289)", 17),
        ("1/(Abs(3*x - 111)*b)", 37),
        ("(2*x - 26)**-1", 13),
        ("1/log(x/37 + 0.5)", 18.5),
        ("Piecewise((1/(2*x - 82.002), 41 < x < 41.002), (undefined, True))", 41.001),
    ],
)
def test_a_zero_divisor_is_found_exactly(expr, x):
    registry = with_formula(expr)
    finding = only(registry, "zero_divisor")
    assert (finding.inputs["demo.x"], finding.place.line) == (x, 7)
    assert f"x = {x}" in finding.message
    assert "a divisor is 0" in str(w := result(registry, finding).warnings) or "power" in str(w)


@pytest.mark.parametrize(
    "expr", ["1/(a - b)", "x/(1.37*a - b + 11)", "1/((a - 2*b)**2 + Abs(3*x - 39))"]
)
def test_a_zero_divisor_of_several_inputs_is_found(expr):
    registry = with_formula(expr)
    assert math.isnan(result(registry, only(registry, "zero_divisor"))["demo.y"])


def test_a_divisor_that_passes_zero_between_two_floats_is_found():
    finding = only(with_formula("1/(x*x - 2)"), "zero_divisor")
    assert finding.inputs["demo.x"] == pytest.approx(math.sqrt(2), rel=1e-14)


@pytest.mark.parametrize(
    "expr",
    [
        "a/b",
        "1/(x - 101)",
        "1/(1 + (a - b)**2)",
        "1/exp(-a)",
        "1/(1 - exp(-b))",
        "1/(1 - exp(-b/(1 + a)))",
        "1/((1 + b)**b - 1)",
        "1/(1 - a/(a + b))",
        "1/(floor(x) - 5.5)",
        "Piecewise((0, a == 0), (b/a, True))",
        "Piecewise((b/a, a > 0), (0, True))",
        "Piecewise((1/(0.1*a - 0.3*b), 0.1*a != 0.3*b), (0, True))",
        "Piecewise((x/(0.1*a - 0.3*b), 0.1*a > 0.3*b), (0, True))",
        "Piecewise((b/a, defined(b/a)), (0, True))",
        "Piecewise((x, x < 5), (2*x - 5, x >= 5))",
        "Piecewise((sqrt(0.1*x - 0.7), x > 7), (0, True))",
        "Piecewise((x, x <= 100))",
        "Piecewise((0.05, x < 1e-6), (x/(1 - (1 + x)**-20), True))",
        "(x - 5)*Piecewise((1, x > 5), (2, True))",
        "Piecewise((x, x < 41), (x, x < 41.000001), (x, True))",
        "Piecewise((x, x < 5), (x, x > 5), (5, True))",
        "Piecewise((x, x < 5), (x, x >= 5), (undefined, True))",
        "Piecewise((round(x), x < 5.2), (x, True))",
        "floor(x) + round(a, 1)",
        'Piecewise(("A", x >= 90), ("B", x >= 80), ("C", True))',
        'Piecewise(("A", x >= 90), ("B", 80 <= x < 90), ("C", x < 80))',
        'Piecewise(("A", 19 <= x <= 21), ("B", 17 <= x <= 23), ("C", True))',
        'Piecewise(("off", x > 20), ("low", a < 5), ("high", True))',
        'Piecewise(("A", x >= a), ("B", x >= b), ("C", True))',
        "Implies(x > 200, a > 0)",
    ],
)
def test_a_sound_formula_raises_no_alarm(expr):
    assert found(with_formula(expr)) == []


@pytest.mark.parametrize(
    ("expr", "type", "is_shown"),
    [
        ("Piecewise((x, x < 5), (x, x > 5))", "gap", lambda x: x == 5),
        ("Piecewise((x, 3*x < 37.5), (x, 3*x > 37.5))", "gap", lambda x: x == 12.5),
        ("Piecewise((x, 2*x <= 82), (x, 2*x >= 82.01))", "gap", lambda x: 41 < x < 41.005),
        ('Piecewise(("A", x >= 90), ("B", x < 89))', "class_gap", lambda x: 89 <= x < 90),
    ],
)
def test_a_gap_comes_with_an_input_that_no_branch_takes(expr, type, is_shown):
    registry = with_formula(expr)
    finding = only(registry, type)
    assert is_shown(finding.inputs["demo.x"])
    assert "no branch" in str(result(registry, finding).warnings)


@pytest.mark.parametrize(("limit", "last"), [("x <= 90", 90), ("x < 95", 95)])
def test_classes_that_both_apply_overlap(limit, last):
    expr = f'Piecewise(("A", x >= 90), ("B", x >= 80 and {limit}), ("C", True))'
    assert 90 <= only(with_formula(expr), "class_overlap").inputs["demo.x"] <= last


@pytest.mark.parametrize(
    ("limits", "option", "types"),
    [
        ("[90, 80, 70]", ', otherwise="D"', []),
        ("[90, 80, 0]", "", []),
        ("[90, 80, 0.001]", "", ["class_gap"]),
        ("[90, 70, 80]", ', otherwise="D"', ["class_overlap"]),
        ("[90, 90, 80]", ', otherwise="D"', ["class_overlap"]),
    ],
)
def test_the_limits_of_a_class_table_must_fall_and_cover(limits, option, types):
    table = f"limit: {{axes: grade, value: {limits}}}\ny: {{expr: 'classify(x, limit{option})'}}"
    registry = demo(X + table, GRADES)
    findings = registry.check().findings
    assert [each.type for each in findings] == types
    assert all("reaches no class" in str(result(registry, each).warnings) for each in findings)


def test_a_jump_is_shown_on_its_edge_with_both_values():
    registry = with_formula("Piecewise((x, 2*x < 27), (x + 0.01, True))")
    finding = only(registry, "jump")
    assert finding.inputs == {"demo.x": 13.5}
    assert "from 13.5 to 13.51" in finding.message
    assert result(registry, finding)["demo.y"] == pytest.approx(13.51)


def test_a_step_between_choices_is_no_jump():
    text = "c: {choices: [p, q]}\ny: {expr: 'Piecewise((x, c == \"p\"), (x + 9, True))'}"
    assert found(demo(X + text)) == []


@pytest.mark.parametrize(
    ("expr", "branch"),
    [
        ("Piecewise((x, x < 10), (x, x < 5), (x, True))", 2),
        ("Piecewise((1, x > 100), (2, True))", 1),
        ("Piecewise((1, b <= 0), (2, True))", 1),
        ("Piecewise((a, a > b), (a, b - a >= 0), (3, True))", 3),
        ("Piecewise((1, a*b + x**2 < 0), (2, True))", 1),
        ("Piecewise((1, True), (2, x > 1))", 2),
        ("Piecewise((Piecewise((x, x > 3), (x, True)), x < 2), (x, True))", 1),
    ],
)
def test_a_dead_branch_is_named(expr, branch):
    assert f"branch {branch} " in only(with_formula(expr), "dead_branch").message


def test_a_branch_after_all_choices_is_dead():
    expr = 'Piecewise((1, c == "p"), (2, c == "q"), (3, True))'
    only(demo(f"c: {{choices: [p, q]}}\ny: {{expr: '{expr}'}}"), "dead_branch")


def test_a_branch_that_a_variant_takes_is_alive():
    text = X + "k: {value: 200}\ny: {expr: 'Piecewise((x, x > k), (x, True))'}"
    assert found(demo(text)) == [("dead_branch", "demo.y")]
    assert found(demo(text, "variants:\n  low: {set: {k: 50}}")) == []


@pytest.mark.parametrize(
    ("expr", "allowed"),
    [("x/99.9", "{max: 1}"), ("x*(74 - x)", "{max: 1368.9}"), ("a", "{above: 0}")],
)
def test_a_result_outside_its_range_is_found(expr, allowed):
    registry = with_formula(expr, f"range: {allowed}")
    value = result(registry, only(registry, "out_of_range"))["demo.y"]
    assert value == 0 if "above" in allowed else value > float(allowed[6:-1])


def test_cancellation_does_not_leave_a_range():
    assert found(with_formula("(0.1*a + b) - b - a/10", "range: {min: 0, max: 0}")) == []


def test_a_hazard_is_reported_only_where_it_begins():
    text = """
        x: {range: {min: 0, max: 100}}
        pole: {expr: 1/(x - 5)}
        after_pole: {expr: 2*pole}
        step: {expr: "Piecewise((1, x < 7), (3, True))"}
        after_step: {expr: "Piecewise((step, step < 2), (2*step - 2, True))"}
        share: {expr: x/50, range: {max: 1}}
        after_share: {expr: 2*share, range: {max: 2}}
    """
    expected = [
        ("zero_divisor", "demo.pole"),
        ("jump", "demo.step"),
        ("out_of_range", "demo.share"),
    ]
    assert found(demo(text)) == expected


def test_a_series_is_searched_and_where_is_no_piecewise():
    text = """
        P: {axes: t, range: {min: 0}}
        total: {expr: "sum(P + 1, where=P > 5)"}
        y: {expr: 1/(sum(P) - 37.5)}
    """
    registry = demo(text, "axes:\n  t: {}")
    assert sum(only(registry, "zero_divisor").inputs["demo.P"]) == 37.5


def test_an_amendment_is_searched_under_its_variant():
    registry = demo(X + "k: {value: 1}\ny: {expr: 1/(x + k)}", "variants:\n  new: {set: {k: -8}}")
    finding = only(registry, "zero_divisor")
    assert (finding.inputs, finding.variants) == ({"demo.x": 8}, ("demo.new",))
    assert math.isnan(result(registry, finding)["demo.y"])


def test_an_acceptance_for_one_variant_does_not_cover_another():
    rest = """
        variants: {old: {set: {k: -8}}, new: {set: {k: -9}}}
        accept: {type: zero_divisor, quantities: y, variant: old, reason: A misprint.}
    """
    report = demo(X + "k: {value: 1}\ny: {expr: 1/(x + k)}", rest).check()
    assert [each.variants for each in report.accepted] == [("demo.old",)]
    assert [each.variants for each in report.findings] == [("demo.new",)]


def test_the_reference_system_counts_only_where_it_is_read():
    text, rest = "b: {value: 2}\ny: {expr: 1/b}\n", "variants:\n  reference: {set: {b: 0}}"
    assert found(demo(text, rest)) == []
    assert found(demo(text + "z: {expr: y - reference(y)}", rest)) == [("zero_divisor", "demo.y")]


def test_only_inputs_and_parameters_that_nothing_reads_are_unused():
    text = """
        idle: {}
        spare: {value: 2}
        c: {choices: [p, q]}
        table: {by: c, values: {p: 1, q: 2}}
        in_claim: {value: 1}
        in_variant: {value: 1}
        in_warning: {value: 1}
        y: {expr: 1, warnings: {when: y > in_warning, message: High}}
    """
    rest = "claims:\n  it: in_claim > 0\nvariants:\n  other: {set: {y: in_variant}}"
    assert found(demo(text, rest)) == [("unused", "demo.idle"), ("unused", "demo.spare")]


def test_a_parameter_that_another_method_reads_is_used():
    other = "method: other\nquantities:\n  y: {expr: 2*demo.k}"
    assert found(load_files(demo=method("k: {value: 1}"), other=other)) == []


def test_an_accepted_finding_keeps_its_input_and_gets_the_reason():
    report = with_formula(
        "1/(x - 5)", "accept: {zero_divisor: A true pole., gap: None is left.}"
    ).check()
    (accepted,) = report.accepted
    assert (report.ok, accepted.reason, accepted.inputs) == (True, "A true pole.", {"demo.x": 5})


def test_an_acceptance_covers_its_type_and_boundary_only():
    text = """
        x: {range: {min: 0, max: 100}}
        y:
          boundaries: [inner, outer]
          expr: 1/x
          accept: {jump: Not this type.}
          at: {inner: {accept: {zero_divisor: No flow.}}}
    """
    rest = "boundaries: {inner: {}, outer: {}}\n"
    assert found(demo(text, rest)) == [("zero_divisor", "demo.y.outer")]
    section = "accept:\n  - {type: zero_divisor, quantities: [y], reason: At rest.}"
    report = demo(text, rest + section).check()
    assert [each.reason for each in report.accepted] == ["No flow.", "At rest."]


def test_an_acceptance_does_not_cover_an_amended_formula():
    text = X + "y: {expr: 1/x, accept: {zero_divisor: At rest.}}"
    assert only(demo(text, "variants:\n  new: {set: {y: 1/(x - 5)}}"), "zero_divisor").variants
    setting = "{expr: 1/(x - 5), accept: {zero_divisor: A pole.}}"
    assert found(demo(text, f"variants:\n  new: {{set: {{y: {setting}}}}}")) == []


@pytest.mark.parametrize(
    ("keys", "rest", "words"),
    [
        (", accept: {zero_diviser: Why.}", "", "Did you mean zero_divisor?"),
        (", accept: {jump: true}", "", "accepted with a reason"),
        (", accept: {jump: }", "", "has no value"),
        ("", "accept:\n  - {type: jump, quantities: [yy], reason: Why.}", "unknown name 'yy'"),
        ("", "accept:\n  - {type: jump, quantities: [y]}", "lacks `reason`"),
    ],
)
def test_a_faulty_acceptance_is_refused(keys, rest, words):
    assert words in only_fault(f"{X}y: {{expr: x{keys}}}", rest)


def test_the_schema_names_the_types_that_can_be_accepted():
    quantity = json_schema()["properties"]["quantities"]["additionalProperties"]
    assert "zero_divisor" in quantity["properties"]["accept"]["propertyNames"]["enum"]


def test_a_seed_gives_the_same_findings_again():
    registry = with_formula("Piecewise((1/(a - b), x < a), (b, x > a))")
    assert registry.check(seed=3).findings == registry.check(seed=3).findings != []


def test_a_pole_at_the_end_of_a_long_chain_is_found():
    chain = "".join(f"s{n + 1}: {{expr: s{n} + 1}}\n" for n in range(1000))
    finding = only(demo(f"s0: {{}}\n{chain}y: {{expr: 1/(s1000 - 1234)}}"), "zero_divisor")
    assert finding.inputs == {"demo.s0": 234}


def test_the_command_exits_1_and_gives_the_input(cli, tmp_path):
    (tmp_path / "demo.yaml").write_text(method(X + "y: {expr: 1/(x - 5)}"))
    run = cli("check --formulas demo.yaml --format json")
    assert (run.status, json.loads(run.out)["findings"][0]["inputs"]) == (1, {"demo.x": 5})
    assert re.search(r"demo.yaml:4:\d+: finding", cli("check --formulas demo.yaml").out)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("condition", "edge"),
    [
        ("round(x/7, 2) < 0.9", 7 * 0.895),
        ("round(x/7, 2) > 0.9", 7 * 0.905),
        ("5 <= round(x/7, 0)", 7 * 4.5),
        ("floor(x/7) > 5", 42),
        ("ceiling(x/7) >= 5", 28),
    ],
)
def test_a_jump_at_the_limit_of_a_rounded_value_is_found(condition, edge, seed):
    finding = only(with_formula(f"Piecewise((1, {condition}), (2, True))"), "jump", seed)
    assert finding.inputs["demo.x"] == pytest.approx(edge, rel=1e-6)


def test_a_hole_is_shown_by_a_round_number_within_it():
    finding = only(with_formula("Piecewise((1, x <= 89), (1, x >= 89.2))"), "gap")
    assert finding.inputs["demo.x"] == 89.1


def test_a_branch_for_a_product_of_positive_inputs_that_is_zero_is_dead():
    only(with_formula("Piecewise((0, b*(b + a) <= 0), (1, True))"), "dead_branch")
