"""The mutation run judges a small method as a person would."""

import pytest
from benchmarks.mutation import outcomes, share_caught

from heatkpi.model.objects import Catalogue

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
