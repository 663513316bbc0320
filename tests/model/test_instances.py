"""Instances of one method in another."""

import math

import pytest

import heatkpi

PUMP = """
method: pump
axes: {bin: {}}
boundaries: {unit: {}, plant: {contains: unit}}
functions: {ratio: {of: [a, b], expr: a/b}}
quantities:
  Q:   {unit: kWh_th, axes: bin, range: {min: 0}}
  COP: {kind: th/el, range: {above: 1, max: 9}, default: 4, warnings: [{when: COP > 6, message: Too good}]}
  aux: {unit: kWh_el}
  W:   {unit: kWh_el, expr: "sum(Q)/COP + Piecewise((aux, given(aux)), (0, True))"}
  SPF: {boundaries: [unit, plant], expr: "ratio(sum(Q), W)", at: {plant: 0.9*SPF.unit}}
  saving: {unit: kWh_el, expr: reference(W) - W}
variants:
  reference: {set: {COP: 2}}
  worn: {set: {COP: 3}}
"""  # noqa: E501
TWO = "uses: {a: pump, b: pump}\nquantities: {W: {unit: kWh_el, expr: a.W + b.W}}"


@pytest.fixture
def load(tmp_path):
    def load(site, **others):
        (tmp_path / "pump.yaml").write_text(PUMP)
        for name, text in {"site": site, **others}.items():
            (tmp_path / f"{name}.yaml").write_text(f"method: {name}\n{text}")
        return heatkpi.load(tmp_path)

    return load


def bound(settings, quantities="x: {}", more=""):
    return f"uses: {{a: {{method: pump, set: {{{settings}}}{more}}}}}\nquantities: {{{quantities}}}"


def test_each_instance_has_its_own_inputs_and_axes(load):
    result = load(TWO).evaluate("site.W", {"a.Q": [4, 8], "site.b.Q": [7, 7, 7], "b.COP": 7})
    assert result["site.W"] == 3 + 3
    assert any("site.b.COP: Too good" in warning for warning in result.warnings)


def test_an_instance_keeps_its_ranges(load):
    with pytest.raises(heatkpi.InputError, match=r"site\.a\.COP.*outside its range"):
        load(TWO).evaluate("site.W", {"a.Q": [4], "b.Q": [4], "a.COP": 1})


def test_a_bare_name_must_say_which_instance_it_means(load):
    with pytest.raises(heatkpi.InputError, match=r"Write site\.a\.Q or site\.b\.Q"):
        load(TWO).evaluate("site.W", {"Q": [4]})


def test_a_quantity_of_an_instance_keeps_its_boundary_in_its_name(load):
    registry = load("uses: {a: pump}\nquantities: {y: {expr: a.SPF.plant}}")
    assert registry.evaluate("site.y", {"Q": [8]})["site.y"] == pytest.approx(3.6)


@pytest.mark.parametrize(("variant", "W"), [("worn", 8), ("pump.worn", 8), ("a.worn", 7)])
def test_a_variant_reaches_the_instances(load, variant, W):
    result = load(TWO).evaluate("site.W", {"a.Q": [12], "b.Q": [12]}, variant=variant)
    assert result["site.W"] == W


def test_reference_applies_the_reference_of_each_instance(load):
    registry = load(TWO.replace("a.W + b.W", "reference(a.W + b.W)"))
    assert registry.evaluate("site.W", {"a.Q": [12], "b.Q": [12]})["site.W"] == 12


def test_a_bound_input_counts_as_given(load):
    registry = load(bound("aux: 'x*1[kWh]', COP: 3"))
    assert registry.evaluate("site.a.W", {"Q": [12], "x": 5})["site.a.W"] == 9


def test_a_bound_result_gives_way_in_the_reference_system(load):
    registry = load(bound("W: 1 kWh"))
    assert registry.evaluate("site.a.saving", {"Q": [12]})["site.a.saving"] == 6 - 1


def test_a_binding_outside_the_range_gives_no_number(load):
    registry = load(bound("COP: 2*x"))
    assert registry.evaluate("site.a.W", {"Q": [12], "x": 2})["site.a.W"] == 3
    result = registry.evaluate("site.a.W", {"Q": [12], "x": 5})
    assert math.isnan(result["site.a.W"])
    assert result.warnings == [
        "site.a.COP is undefined: the value that `set` gives is outside its range "
        "(above 1 and at most 9)"
    ]


def test_an_instance_may_share_an_axis(load):
    site = bound("Q: Q/2", "Q: {unit: kWh_th, axes: hour}", ", axes: {bin: hour}")
    result = load(f"axes: {{hour: {{}}}}\n{site}").evaluate("site.a.W", {"Q": [8, 16]})
    assert result["site.a.W"] == 3


def test_instances_nest_and_take_along_the_methods_that_they_read(load):
    others = {
        "house": "uses: {hp: pump}\nquantities: {cost: {unit: EUR, expr: hp.W*grid.price}}",
        "grid": "quantities: {price: {unit: EUR/kWh_el, default: 0.5}}",
    }
    site = "uses: {a: house, b: house}\nquantities: {cost: {unit: EUR, expr: a.cost + b.cost}}"
    inputs = {"a.hp.Q": [8], "b.hp.Q": [40], "b.grid.price": 1}
    assert load(site, **others).evaluate("site.cost", inputs)["site.cost"] == 1 + 10


def test_an_instance_gives_what_its_method_gives(load, registry):
    for name in registry.methods:
        method = registry.method(name)
        site = load(f"uses: {{it: {name}}}\nquantities: {{x: {{}}}}")
        for example in list(method.examples.values())[:3]:
            if not all(id.startswith(f"{name}.") for id in example.inputs):
                continue
            target = example.expectations[0].quantity
            inputs = {id.replace(name, "site.it", 1): x for id, x in example.inputs.items()}
            copy = target.replace(name, "site.it", 1)
            direct = registry.evaluate(target, example.inputs, variant=example.variants)
            copied = site.evaluate(copy, inputs, variant=example.variants)
            assert str(copied[copy]) == str(direct[target])


@pytest.mark.parametrize(
    ("site", "words"),
    [
        ("uses: {a: pumb}\nquantities: {x: {}}", "Did you mean pump?"),
        ("uses: {a: site}\nquantities: {x: {}}", "site cannot have an instance of itself"),
        ("uses: {x: pump}\nquantities: {x: {}}", "x is the name of an instance too"),
        ("uses: {a: pump}\nquantities: {x: {expr: a}}", "a is an instance of pump"),
        ("uses: {a: pump}\nquantities: {x: {expr: a.CO}}", "Did you mean a.COP?"),
        ("uses: {a: pump}\nquantities: {x: {expr: a.SPF}}", "Write a.SPF.unit or a.SPF.plant"),
        (bound("CO: 3"), "Did you mean COP?"),
        (bound("COP: 12"), "outside its range"),
        (bound("aux: x"), "the declared unit is kWh_el"),
        (bound("COP: a.SPF.unit"), "a.COP needs itself"),
        ("axes: {t: {}}\n" + bound("Q: x", "x: {unit: kWh, axes: t}"), "`axes: {bin: t}`"),
    ],
)
def test_a_bad_instance_is_refused(load, site, words):
    with pytest.raises(heatkpi.FileError) as raised:
        load(site)
    assert [words in fault.render() for fault in raised.value.faults] == [True]


def test_methods_that_use_each_other_are_refused(load):
    with pytest.raises(heatkpi.FileError, match="other -> site -> other"):
        load("uses: {a: other}\nquantities: {x: {}}", other="uses: {b: site}\nquantities: {x: {}}")


def test_instances_that_double_at_each_level_are_refused(load):
    levels = {
        f"m{n}": f"uses: {{a: m{n + 1}, b: m{n + 1}}}\nquantities: {{x: {{}}}}" for n in range(60)
    }
    with pytest.raises(heatkpi.FileError, match="nest deeper than the limit of 8"):
        load("quantities: {x: {}}", **levels, m60="quantities: {x: {}}")


def test_a_state_of_an_instance_keeps_its_second_axis(load):
    tank = """
axes: {time: {}, layer: {}}
quantities:
  x: {axes: [time, layer]}
  E: {axes: [time, layer], expr: "previous(E, 0, time) + x"}
"""
    registry = load("uses: {a: tank}\nquantities: {x: {}}", tank=tank)
    result = registry.evaluate("site.a.E", {"a.x": [[1, 2], [3, 4]]})
    assert result["site.a.E"].tolist() == [[1, 2], [4, 6]]
