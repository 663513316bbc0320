import pytest
from support import demo, load_files

import heatkpi

QUANTITIES = """
sun: {range: {min: 0}}
load: {}
price: {value: 2}
later_price: {default: price}
fuel: {expr: load - sun}
cost: {expr: price*fuel}
saving: {expr: 1 - cost/reference(cost)}
extra: {expr: 'under(dear, cost) - cost'}
"""
VARIANTS = """
variants:
  reference: {set: {sun: 0}}
  dear: {set: {price: 3}}
  free: {set: {price: 0}}
  lossy: {set: {fuel: 2*load - sun}}
"""
INPUTS = {"sun": 4, "load": 10}


@pytest.fixture(scope="module")
def plant():
    return demo(QUANTITIES, VARIANTS)


@pytest.mark.parametrize(
    ("variant", "cost"),
    [(None, 12), ("dear", 18), (["dear", "lossy"], 48), (["dear", "free"], 0), ("demo.free", 0)],
)
def test_variants_stack_from_left_to_right(plant, variant, cost):
    assert plant.evaluate("demo.cost", INPUTS, variant)["cost"] == cost


def test_the_reference_lies_on_top_of_the_active_variants(plant):
    assert plant.evaluate("demo.saving", INPUTS)["saving"] == pytest.approx(0.4)
    assert plant.evaluate("demo.saving", INPUTS, "lossy")["saving"] == pytest.approx(0.2)
    assert plant.evaluate("demo.saving", INPUTS, "reference")["saving"] == 0
    assert plant.evaluate("demo.extra", INPUTS)["extra"] == 6


def test_a_variant_beats_a_supplied_value_and_warns_only_if_chosen(plant):
    assert plant.evaluate("demo.saving", INPUTS).warnings == []
    result = plant.evaluate("demo.cost", INPUTS, "reference")
    assert result["cost"] == 20
    assert result.warnings == ["demo.sun: the variant reference sets it, so your value is not used"]
    assert result.variants == ["demo.reference"]


def test_a_supplied_value_that_hides_the_chosen_variant_is_told(plant):
    result = plant.evaluate("demo.cost", {"fuel": 5}, "reference")
    assert result["cost"] == 10
    assert "though the variant would change it" in result.warnings[0]


@pytest.mark.parametrize("supplied", [{"fuel": 5}, {"cost": 10}, {"cost": [10], "fuel": [None]}])
def test_a_saving_never_comes_out_as_zero_by_accident(plant, supplied):
    assert plant.evaluate("demo.saving", supplied | {"load": 10})["saving"] == 0.5
    with pytest.raises(heatkpi.InputError, match=r"(?s)demo\.load.*computed afresh"):
        plant.evaluate("demo.saving", supplied)


def test_a_comparison_computes_afresh_only_what_the_variant_reaches(plant):
    inputs = {"cost": 7, "fuel": 5, "later_price": 9}
    system, dear = plant.compare(["demo.cost", "demo.later_price"], inputs, "dear")
    assert (system["cost"], dear["cost"], dear["later_price"]) == (7, 15, 9)


def test_a_mistyped_variant_gets_the_nearest(plant):
    with pytest.raises(heatkpi.InputError, match=r"Did you mean lossy\?"):
        plant.evaluate("demo.cost", INPUTS, "losy")


def test_an_amendment_extends_a_shipped_method_and_changes_nothing_by_itself(registry):
    amended = load_files(
        amendment="""
        extends: tsm
        quantities: {f_bonus: {value: 1.5}}
        variants: {bonus: {set: {f_tank: f_bonus}}}
        """
    )
    inputs = {"f_sol_sh": 2, "tank_class": "E"}
    before, after = amended.compare("tsm.eta_sol_sh", inputs, "bonus")
    assert (before["eta_sol_sh"], after["eta_sol_sh"]) == (2, 3)
    assert before.fingerprint == registry.evaluate("tsm.eta_sol_sh", inputs).fingerprint
    assert before.fingerprint != after.fingerprint
    assert "tsm.f_bonus" not in registry


def test_an_input_that_hides_a_changed_default_is_told(plant):
    _, dear = plant.compare("demo.later_price", {"later_price": 9}, "dear")
    assert dear.warnings == [
        "demo.later_price: your value holds under dear too, though its default would change"
    ]
