"""The mutation run judges a small method as a person would."""

import pytest
from benchmarks.mutation import outcomes, share_caught, shipped
from benchmarks.mutation_mutants import Mutator

from heatkpi.model.objects import Catalogue
from heatkpi.resources import data_folder

METHOD = """\
method: store
quantities:
  Q_in:   {unit: kWh_th/a, range: {min: 0}}
  Q_loss: {unit: kWh_th/a, value: 500}
  size:   {choices: [small, large]}
  f:      {by: size, values: {small: 2, large: 3}}
  Q_out:  {unit: kWh_th/a, expr: "Piecewise((Q_in - Q_loss, Q_in > Q_loss), (0, True))"}
  Q_paid: {unit: kWh_th/a, expr: f*Q_out}
  Q_need: {unit: kWh_th/a, expr: Q_in + Q_loss}
  is_big: {expr: Q_in/Q_loss >= 1}
variants:
  leaky: {set: {Q_loss: 800}}
claims:
  losses_add: Q_need > Q_in
examples:
  small:
    inputs: {Q_in: EXAMPLE, size: small}
    expect: {Q_paid: 5000}
"""


def run_on(folder, heat):
    (folder / "store.yaml").write_text(METHOD.replace("EXAMPLE", heat), encoding="utf-8")
    return list(outcomes("store", folder, Catalogue()))


def test_each_mutant_meets_the_fate_that_its_formula_implies(tmp_path):
    found = run_on(tmp_path, "3000")

    assert {each.line.partition(".yaml:")[2]: each.fate for each in found} == {
        "4:35: store.Q_loss: 500 -> 505.00": "example",
        "6:38: store.f: 2 -> 2.02": "example",
        "6:48: store.f: 3 -> 3.03": "survived",
        "7:51: store.Q_out: - -> +": "example",
        "7:66: store.Q_out: > -> <": "example",
        "7:66: store.Q_out: > -> >=": "same",
        "7:78: store.Q_out: 0 -> 0.01": "load",
        "7:81: store.Q_out: True -> False": "survived",
        "8:35: store.Q_paid: * -> /": "load",
        "9:39: store.Q_need: + -> -": "claim",
        "10:22: store.is_big: / -> *": "load",
        "10:30: store.is_big: >= -> <=": "survived",
        "10:30: store.is_big: >= -> >": "survived",
        "10:33: store.is_big: 1 -> 1.01": "survived",
        "12:25: store.Q_loss in store.leaky: 800 -> 808.00": "survived",
    }
    assert share_caught(found) == 5 / 11


def test_an_example_that_fails_anyway_stops_the_run(tmp_path):
    with pytest.raises(SystemExit, match="fails without a mutant"):
        run_on(tmp_path, "3001")


LANGUAGE = """\
method: store
axes: {hour: {}}
functions:
  twice: {of: [x], expr: 2*x}
  kept: {of: [x], expr: twice(x) - x}
quantities:
  T:     {unit: degC}
  P:     {unit: kW, axes: hour}
  mode:  {choices: [heat, cool]}
  lift:  {unit: K, expr: "T - 32[degF]"}
  fit:   {expr: lift, numeric_in: {lift: K}}
  spare: {unit: kW, expr: "3412[Btu/h]"}
  old:   {unit: kW, axes: hour, expr: "previous(E, 1[kW])"}
  E:     {unit: kW, axes: hour, expr: old + kept(P)}
  heat:  {expr: fit + 1, applies_when: mode == "heat" and fit > 3}
examples:
  small:
    inputs: {T: 10, P: [1, 2], mode: heat}
    expect: {heat: 11, E: [2, 4]}
"""


def test_units_functions_recurrences_and_conditions_are_mutated(tmp_path):
    (tmp_path / "store.yaml").write_text(LANGUAGE, encoding="utf-8")
    found = outcomes("store", tmp_path, Catalogue())

    assert {each.line.partition(": store.")[2]: each.fate for each in found} == {
        "lift: - -> +": "load",
        "lift: 32 -> 32.32": "example",
        "lift: degF -> degC": "example",
        "fit: K -> delta_degF": "example",
        "spare: 3412 -> 3446.12": "survived",
        "spare: Btu -> kBtu": "survived",
        "old: 1 -> 1.01": "example",
        "old: kW -> W": "example",
        "E: + -> -": "example",
        "E: - -> +": "example",
        "E: 2 -> 2.02": "example",
        "E: * -> /": "load",
        "heat: + -> -": "example",
        "heat: 1 -> 1.01": "example",
        "heat: == -> !=": "example",
        'heat: "heat" -> "cool"': "example",
        "heat: and -> or": "survived",
        "heat: > -> <": "example",
        "heat: > -> >=": "survived",
        "heat: 3 -> 3.03": "survived",
    }


def test_what_an_instance_binds_is_mutated_and_its_method_is_not(tmp_path):
    inner, outer = tmp_path / "store", tmp_path / "plant"
    inner.mkdir()
    outer.mkdir()
    (inner / "store.yaml").write_text(LANGUAGE, encoding="utf-8")
    (outer / "plant.yaml").write_text(
        "method: plant\n"
        "uses: {one: {method: store, set: {T: 20 degC}}}\n"
        "quantities: {gain: {expr: store.twice(one.fit)}}\n"
        "examples: {warm: {inputs: {}, expect: {gain: 40}}}\n",
        encoding="utf-8",
    )
    found = outcomes("plant", outer, Mutator("store", inner, Catalogue()).original)

    assert [(each.line.partition(": ")[2], each.fate) for each in found] == [
        ("plant.one.T: 20 -> 20.20", "example")
    ]


def test_every_shipped_method_is_found_and_has_mutants():
    found = shipped()

    assert {folder for _, folder, _ in found} == set(data_folder("formulas").glob("*/"))
    for name, folder, used in found:
        assert next(Mutator(name, folder, used).mutants())
