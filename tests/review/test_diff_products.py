import json
from pathlib import Path

import pytest
from support import method, shared

import heatkpi

PUMPS = method(
    """
    Q: {unit: kWh/a, range: {above: 0}}
    W: {unit: kWh/a, range: {above: 0}}
    W_pump: {unit: kWh/a, value: 500}
    price: {unit: EUR/kWh}
    SPF: {expr: Q/(W + W_pump)}
    cost: {unit: EUR/a, expr: price*(W + W_pump)}
    limits: {axes: grade, value: {A: 4, B: 3}}
    label: {expr: 'classify(SPF, limits, otherwise="C")'}
    """,
    """
    axes: {grade: {labels: [A, B]}}
    variants:
      share: {set: {W_pump: 0.25*W}}
    """,
)
# SPF before and after: 3.67 and 4.4, 4 and 4, 4 and 3.6; the last row has no W.
ROWS = "model,Q,W\nSmall,5500,1000\nMiddle,10000,2000\nLarge,18000,4000\nBlank,9000,\n"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("pumps.yaml").write_text(PUMPS, "utf-8")
    Path("rows.csv").write_text(ROWS, "utf-8")


def products(inputs=None, **more):
    return heatkpi.diff("pumps.yaml", "share", inputs, **more).products


def test_rows_that_rise_and_fall_are_named():
    found = products(table="rows.csv")
    SPF = found.results["demo.SPF"]
    assert [(m.name, m.new) for m in SPF.rising] == [("Small (line 2)", pytest.approx(4.4))]
    assert [(m.name, m.new) for m in SPF.falling] == [("Large (line 4)", pytest.approx(3.6))]
    assert (SPF.unchanged, found.refused) == (1, {"Blank (line 5)": "demo.W is missing."})
    assert "demo.cost" not in found.results


def test_moves_between_classes_are_counted():
    label = products(table="rows.csv").results["demo.label"]
    assert [(m.old, m.new, m.rows) for m in label.moves] == [("A", "B", 1), ("B", "A", 1)]
    assert [m.name for m in label.rising] == ["Small (line 2)"]
    assert label.before == label.after == {"A": 2, "B": 1}


def test_a_gap_in_one_column_spoils_only_the_results_that_need_it():
    results = products({"Q": [5500, 18000], "W": [1000, 4000], "price": [0.3, None]}).results
    assert (results["demo.SPF"].compared, results["demo.cost"].compared) == (2, 1)


def test_columns_are_mapped_and_values_shared(cli):
    Path("other.csv").write_text("model;heat\nSmall;5,5\n", "utf-8")
    run = cli("diff pumps.yaml share W=1000 --input other.csv --column Q=heat:MWh/a --format csv")
    assert "Small (line 2),demo.label,rises,B,A," in run.out.splitlines()


def test_a_supplied_result_that_hides_the_change_is_warned_of():
    found = products({"SPF": 3.5})
    assert found.results["demo.label"].unchanged == 1
    assert "demo.SPF is supplied" in found.warnings[0]


def test_a_supplied_parameter_that_hides_the_change_is_warned_of():
    Path("new.yaml").write_text(PUMPS.replace("500", "600"), "utf-8")
    found = heatkpi.diff("pumps.yaml", "new.yaml", {"W_pump": 1}, table="rows.csv").products
    assert any("demo.W_pump is supplied" in warning for warning in found.warnings)


def test_a_bare_number_keeps_its_old_unit():
    Path("new.yaml").write_text(PUMPS.replace("Q: {unit: kWh", "Q: {unit: MWh"), "utf-8")
    found = heatkpi.diff("pumps.yaml", "new.yaml", table="rows.csv").products
    assert found.results["demo.SPF"].unchanged == 3


def test_a_row_outside_the_new_range_is_named():
    Path("new.yaml").write_text(PUMPS.replace("{above: 0}", "{min: 6000}", 1), "utf-8")
    found = heatkpi.diff("pumps.yaml", "new.yaml", table="rows.csv").products
    assert "does not allow this demo.Q" in found.refused["Small (line 2)"]


def test_rows_that_allow_no_result_are_an_error():
    with pytest.raises(heatkpi.InputError, match=r"demo\.W is missing"):
        products({"Q": [1, 2]})


def test_a_lower_conversion_coefficient_crowds_the_top_class(cli):
    head, *lines = shared("data", "keymark", "certificates.csv").read_text("utf-8").splitlines()
    chosen = [line for line in lines if ",heating," in line and ",average," in line]
    Path("average.csv").write_text("\n".join([head, *chosen]), "utf-8")

    run = cli("diff ecodesign cc_1_9 --input average.csv --format json")

    classes = json.loads(run.out)["products"]["results"]["ecodesign.class_eta_s"]
    assert (classes["before"]["A+++"], classes["after"]["A+++"]) == (1408, 3375)
    assert (run.status, sum(classes["after"].values())) == (1, 3416)
