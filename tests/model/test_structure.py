"""Boundaries, flows, names, the graph and fingerprints."""

import networkx as nx
import pytest
from support import demo, faults_of, load_files, method, only_fault

import heatkpi

PLANT = """
components: {grid: Grid, HP: Heat pump, pump: Pump, rooms: Rooms}
flows:
  - {from: grid, to: HP, quantity: W_HP}
  - {from: grid, to: pump, quantity: W_pump}
  - {from: HP, to: rooms}
boundaries:
  unit: {inside: HP}
  loop: {inside: pump}
  system: {inside: [HP, pump], contains: [unit, loop]}
  site: {contains: system}
"""
FLOWS = "W_HP: {unit: kWh, boundary: unit}\nW_pump: {unit: Wh, boundary: loop}\n"


def test_a_formula_written_once_exists_per_boundary():
    registry = demo(
        FLOWS
        + "W: {boundaries: [unit, loop, system, site], expr: 'flow(outside, inside)', unit: kWh}\n"
        + "share: {boundaries: [unit, loop, system], expr: W/W.system, at: {system: 1}}",
        PLANT,
    )
    result = registry.evaluate(["demo.W", "demo.share"], {"W_HP": 3, "W_pump": 1000})
    assert list(result.values()) == [3, 1, 4, 0, 0.75, 0.25, 1]
    assert registry["demo.share.loop"].boundary == "loop"
    with pytest.raises(heatkpi.InputError, match=r"demo\.W\.unit"):
        registry.evaluate("demo.share.unit", {"W": 3})


def test_a_name_that_exists_per_boundary_needs_one():
    fault = only_fault(FLOWS + "W: {boundaries: [unit, loop]}\ny: {expr: W}", PLANT)
    assert "Write W.unit or W.loop" in fault


@pytest.mark.parametrize(
    ("keys", "findings"),
    [
        ("boundary: site", 0),
        ("boundary: unit", 1),
        ("boundary: unit, crosses: The pump serves it", 0),
    ],
)
def test_an_operand_of_an_unrelated_boundary_is_a_finding(keys, findings):
    report = demo(f"{FLOWS}y: {{expr: W_HP + W_pump, unit: kWh, {keys}}}", PLANT).check()
    assert [finding.type for finding in report.findings] == ["boundary"] * findings


def test_a_helper_without_a_boundary_hides_none():
    quantities = "h: {expr: W_pump, unit: kWh}\ny: {expr: W_HP + h, unit: kWh, boundary: unit}"
    assert [finding.id for finding in demo(FLOWS + quantities, PLANT).check().findings] == [
        "demo.y"
    ]


def test_boundaries_cannot_contain_each_other():
    assert "a -> b -> a" in only_fault("x: {}", "boundaries: {a: {contains: b}, b: {contains: a}}")


def test_a_method_may_use_another_and_its_reference():
    registry = demo("gain: {expr: tsm.eta_s_hyb - reference(tsm.eta_s_hyb)}")
    result = registry.evaluate("demo.gain", {"eta_sol_sh": 1.5, "tsm.eta_s": 0.9})
    assert result["gain"] == pytest.approx(0.45)
    assert result.editions.keys() == {"demo", "tsm"}


def test_a_method_with_a_shipped_name_replaces_it_with_a_notice():
    with pytest.warns(heatkpi.Notice, match="replaces the shipped method tsm"):
        registry = load_files(own="method: tsm\nquantities: {x: {value: 1}}")
    assert list(registry.method("tsm").quantities) == ["tsm.x"]


def test_a_loop_is_shown_in_order():
    fault = only_fault("a: {expr: b}\nb: {expr: c}\nc: {default: a}")
    assert "demo.a -> demo.b -> demo.c -> demo.a" in fault


def test_a_loop_that_only_a_variant_makes_is_found_at_load():
    fault = only_fault("a: {}\nb: {expr: a}", "variants: {odd: {set: {a: 2*b}}}")
    assert "in the variant odd, a needs itself: demo.a -> demo.b -> demo.a" in fault


def test_a_loop_that_only_two_variants_make_is_found_when_they_meet():
    registry = demo("a: {}\nb: {}", "variants: {one: {set: {a: b}}, two: {set: {b: a}}}")
    with pytest.raises(heatkpi.InputError, match=r"loop: demo\.. -> demo\.. -> demo"):
        registry.evaluate("demo.a", variant=["one", "two"])


def test_a_chain_of_thousands_of_formulas_works():
    chain = "".join(f"q{n}: {{expr: q{n - 1} + 1}}\n" for n in range(3000, 0, -1))
    registry = demo(chain + "q0: {}", "claims: {adds_up: q3000 == q0 + 3000}")
    result = registry.evaluate("demo", {"q0": 1})
    assert result["q3000"] == 3001
    assert len(result.steps()) == 3001
    (fault,) = faults_of(method(chain + "q0: {expr: q3000}"))
    assert len(fault.message) < 500


def test_the_graph_has_ids_for_nodes(registry):
    graph = registry.graph()
    assert set(graph) == set(registry)
    assert nx.is_directed_acyclic_graph(graph)
    assert set(graph.predecessors("tsm.eta_sol")) == {"tsm.Q_sol", "tsm.Q_nonsol"}


def test_the_inputs_that_a_target_needs(registry):
    assert set(registry.inputs("tsm.x_wh")) == {
        "tsm.n_col",
        "tsm.GTY_25",
        "tsm.GTY_50",
        "tsm.load_profile",
    }
    assert registry.inputs("tsm.x_wh", supplied="GTY") == ["tsm.load_profile"]


def test_what_a_change_reaches_includes_the_reference_system():
    registry = demo(
        "x: {}\nx_ref: {}\ny: {expr: 2*x}\nsaving: {expr: reference(y) - y}\nz: {expr: 2*saving}",
        "variants: {reference: {set: {x: x_ref}}}",
    )
    assert registry.affected("demo.x") == ["demo.y", "demo.saving", "demo.z"]
    assert registry.affected("demo.x_ref") == ["demo.saving", "demo.z"]


def fingerprint(y="{expr: k*x, unit: kW}", k="{value: 2}", x=1):
    registry = demo(f"x: {{unit: kW}}\nk: {k}\ny: {y}\nother: {{value: {x}}}")
    return registry.evaluate("demo.y", {"x": x}).fingerprint


def test_a_fingerprint_ignores_wording_inputs_and_unused_formulas():
    assert fingerprint("{title: Y, expr: ( k * x ), unit: kW}", "{value: 2.0}", 5) == fingerprint()


def test_a_fingerprint_changes_with_any_formula_used():
    changed = [
        fingerprint(),
        fingerprint(k="{value: 3}"),
        fingerprint("{expr: x/k, unit: kW}"),
        fingerprint("{expr: k*x, unit: W}"),
        fingerprint("{expr: k*x, unit: kW, round_to: 1}"),
    ]
    assert len(set(changed)) == len(changed)


def test_a_cited_fingerprint_stays_the_same_in_every_release():
    assert fingerprint() == "a62970bdac42"


def test_a_fingerprint_changes_with_an_axis():
    axes = ["{labels: [A, B]}", "{labels: [B, A]}", "{length: 3}"]
    methods = [demo("y: {expr: sum(position(p))}", f"axes: {{p: {axis}}}") for axis in axes]
    assert len({method.evaluate("demo.y").fingerprint for method in methods}) == 3


def test_what_would_unfold_beyond_the_limits_is_refused():
    table = "1"
    for _ in range(8):
        table = f'{{"a, b, c, d, e, f, g, h": {table}}}'
    choices = "c: {choices: [a, b, c, d, e, f, g, h]}\n"
    assert "limit of 1000000" in only_fault(f"{choices}y: {{by: [{'c, ' * 8}], values: {table}}}")
    axes = "axes: {a: {length: 1000000}, b: {length: 1000000}}"
    assert "limit of 10000000" in only_fault(
        "y: {expr: 'sum(position(a)*position(b), a, b)'}", axes
    )
