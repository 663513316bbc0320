"""The Python contract."""

import json
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pint
import polars as pl
import pytest
from support import demo

import heatkpi

A168 = {"tsm.GTY": "1095 kWh/a", "tsm.climate": "average", "tsm.load_profile": "M"}
OTHER = pint.UnitRegistry()
NAN = math.nan


def approx(values):
    return pytest.approx(values, nan_ok=True)


def test_the_papers_number_in_each_form(registry):
    # Abrecht 2024, Table 3, A168: 182 %.
    result = registry.evaluate(["tsm.f_sol_wh"], A168)
    assert type(result["tsm.f_sol_wh"]) is float
    assert result["tsm.f_sol_wh"] == pytest.approx(1.82, abs=0.005)
    assert result.to("tsm.f_sol_wh", "%") == pytest.approx(182, abs=0.5)
    assert result.unit("tsm.f_sol_wh") == "-"
    assert (result.warnings, result.refused, result.defaults) == ([], {}, [])
    assert result.editions == {"tsm": "2024"}


def test_a_result_becomes_a_quantity_of_the_application_registry():
    registry = demo(
        """
        Q: {value: 2, unit: MWh_th/a}
        c: {value: 30, unit: ct/kWh}
        T: {value: 20, unit: °C}
        U: {value: 2, unit: W/m²°C}
        """
    )
    result = registry.evaluate(["demo.Q", "demo.c", "demo.T", "demo.U"])
    total = result.quantity("Q") + pint.Quantity(1, "kWh/year")
    assert total.to("kWh/year").magnitude == approx(2001)
    assert result.quantity("c").to("euro/MWh").magnitude == approx(300)
    assert result.quantity("T").to("K").magnitude == approx(293.15)
    assert result.quantity("U").to("W/m^2/K").magnitude == approx(2)
    assert registry.evaluate("demo.c", {"c": result.quantity("c")})["c"] == approx(30)


@pytest.mark.parametrize(
    "raw",
    [
        2000,
        "2000",
        "2 MWh/a",
        "2 MWh_th/a",
        np.float32(2000),
        np.array(2000),
        Decimal(2000),
        Fraction(2000),
        {"value": 2, "unit": "MWh/a"},
        {"value": "2", "unit": "MWh/a"},
        OTHER.Quantity(7.2, "GJ/year"),
        pint.Quantity(2, "MWh/a"),
        [OTHER.Quantity(2, "MWh/year"), "2000 kWh/a", 2000],
        OTHER.Quantity(np.array([2.0, 2.0]), "MWh/year"),
        np.array(["2 MWh/a", "2000"]),
        (2000, 2000),
        range(2000, 2001),
        pd.Series([2000], dtype="Int64"),
        pl.Series([2000]),
    ],
    ids=repr,
)
def test_an_input_may_come_in_any_form(registry, raw):
    result = registry.evaluate("tsm.eta_sol", {"Q_sol": raw, "Q_nonsol": 8000})
    assert np.asarray(result["eta_sol"]) == pytest.approx(1.25)
    assert result.warnings == []


@pytest.mark.parametrize("raw", ["2 MWh", OTHER.Quantity(2, "MWh"), {"value": 2, "unit": "MWh"}])
def test_a_plain_energy_is_one_years_with_a_warning(registry, raw):
    result = registry.evaluate("tsm.eta_sol", {"Q_sol": raw, "Q_nonsol": 8000})
    assert result["eta_sol"] == pytest.approx(1.25)
    assert "one year's" in result.warnings[0]


def test_pints_temperatures_keep_their_meaning():
    registry = demo("T: {unit: degC}\ndT: {unit: K}\ny: {expr: T + dT, unit: degC}")
    for T in (OTHER.Quantity(68, "degF"), OTHER.Quantity(293.15, "K")):
        inputs = {"T": T, "dT": OTHER.Quantity(9, "delta_degF")}
        assert registry.evaluate("demo.y", inputs)["y"] == pytest.approx(25)
    for wrong in ({"T": OTHER.Quantity(5, "delta_degC")}, {"dT": OTHER.Quantity(5, "degC")}):
        with pytest.raises(heatkpi.InputError, match="difference"):
            registry.evaluate("demo.y", {"T": 1, "dT": 1} | wrong)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"GTY": "2 kW"}, "tsm.GTY: cannot convert kW"),
        ({"GTY": OTHER.Quantity(2, "kW")}, "tsm.GTY: cannot convert"),
        ({"GTY": "2 kWh_el/a"}, "different kinds"),
        ({"GTY": -1}, "outside its range"),
        ({"GTY": math.inf}, "infinite"),
        ({"GTY": 10**400}, "too large"),
        ({"GTY": True}, "not a number"),
        ({"GTY": 1j}, "not a number"),
        ({"GTY": b"1"}, "not a number"),
        ({"GTY": {1, 2}}, "not a number"),
        ({"GTY": np.array([1], "m8[h]")}, "cannot be read"),
        ({"GTY": {"val": 1}}, "`value` and `unit`"),
        ({"GTY": {"value": "1 kWh/a", "unit": "MWh/a"}}, "second unit"),
        ({"GTY": [1, 2], "load_profile": ["M"]}, "differ in their number of cases"),
        ({"GTY": 1, "tsm.GTY": 1}, "supplied twice"),
        ({"climate": "avrage"}, r"Did you mean average\?"),
        ({"climat": "average"}, r"Did you mean tsm.climate\?"),
        ({"eta_s": 92}, "write 92 %"),
        ({"eta_sol_sh": 120}, "write 120 %"),
        ({5: 1}, "not a name"),
        ({"GTY": -1, "climate": "hot", "nope": 1}, "(?s)nope.*GTY.*climate"),
    ],
)
def test_a_bad_input_is_named(registry, inputs, words):
    with pytest.raises(heatkpi.InputError, match=words):
        registry.evaluate("tsm.f_sol_wh", {"GTY": 1, "climate": "average"} | inputs)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda r: r.evaluate("tsm.f_sol_hw"), r"Did you mean tsm.f_sol_"),
        (lambda r: r.evaluate("tms.f_sol_wh"), r"Did you mean tsm.f_sol_wh\?"),
        (lambda r: r.evaluate([]), "no target"),
        (lambda r: r.evaluate(5), "no name"),
        (lambda r: r.evaluate("tsm.k", [1]), "mapping"),
        (lambda r: r["tsm.nope"], "unknown quantity"),
        (lambda r: r.check("tms"), r"Did you mean tsm\?"),
        (lambda r: r.compile("tsm.f_sol_wh", ["GTY"]), "(?s)load_profile.*climate|climate"),
        (lambda r: r.evaluate("tsm.f_sol_wh", A168)["tsm.k"], "not one of these results"),
        (lambda r: r.evaluate("tsm.f_sol_wh", A168).to("f_sol_wh", "kW"), "cannot convert"),
        (lambda r: r.evaluate("tsm.f_sol_wh", A168).explain(1), "no case 1"),
        (lambda r: heatkpi.load(5), "paths"),
    ],
)
def test_every_mistake_is_a_heatkpi_error_that_survives_a_pickle(registry, call, words):
    with pytest.raises(heatkpi.Error, match=words) as caught:
        call(registry)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_missing_inputs_are_one_error_with_units_and_alternatives(registry):
    with pytest.raises(heatkpi.InputError) as caught:
        registry.evaluate("tsm.x_sh", {"GTY_25": 1500, "GTY_50": None})
    assert str(caught.value).splitlines()[:4] == [
        "these inputs are missing:",
        "  tsm.GTY_50 (kWh/a): Gross thermal yield of one collector at 50 °C; or give tsm.GTY",
        "  tsm.P_4 (kW): Rated heat output of the boiler; or give tsm.P_design or tsm.Q_H",
        "  tsm.climate (average, colder or warmer): Reference climate; or give tsm.H_HE or tsm.Q_H",
    ]


def test_an_input_that_every_branch_needs_is_simply_missing(registry):
    with pytest.raises(heatkpi.InputError, match="GTY_25") as caught:
        registry.evaluate("tsm.f_sol_wh")
    assert "depending" not in str(caught.value)


def test_a_supplied_quantity_replaces_its_formula_and_the_rest_is_told_to_be_unused(registry):
    result = registry.evaluate("tsm.f_sol_wh", A168 | {"GTY_25": 9000})
    assert result["f_sol_wh"] == pytest.approx(1.82, abs=0.005)
    assert result.warnings == ["supplied, but not used for these results: tsm.GTY_25"]


def test_a_method_stands_for_all_that_the_inputs_allow(registry):
    result = registry.evaluate("tsm", {"Q_sol": 2000, "Q_nonsol": 0})
    assert list(result) == ["tsm.Q_load", "tsm.eta_sol", "tsm.k"]
    with pytest.raises(heatkpi.InputError, match="missing"):
        registry.evaluate("tsm")


BRANCHES = """
P: {range: {min: 0}}
eta: {}
bonus: {default: P/10}
gain:
  expr: P*eta
  warnings: {when: eta > 1, message: Too good.}
y:
  expr: Piecewise((gain + bonus, P > 0), (0, True))
  warnings: {when: y > 100, message: Large.}
has_bonus: {expr: given(bonus)}
"""


class TestAbsentValues:
    @pytest.fixture
    def plant(self):
        return demo(BRANCHES)

    def test_an_untaken_branch_misses_nothing_and_warns_of_nothing(self, plant):
        for inputs in ({"P": 0}, {"P": 0, "eta": 2}):
            result = plant.evaluate("demo.y", inputs)
            assert (result["y"], result.warnings, result.defaults) == (0, [], [])

    def test_what_an_undecided_branch_may_need_is_listed_too(self, plant):
        with pytest.raises(heatkpi.InputError, match=r"(?s)demo\.P.*depending on.*demo\.eta"):
            plant.evaluate("demo.y")

    @pytest.mark.parametrize("absent", [None, NAN, "", pd.NA])
    def test_a_default_fills_only_the_absent_cases(self, plant, absent):
        inputs = {"P": 10, "eta": 0.5, "bonus": [3, absent]}
        result = plant.evaluate(["demo.y", "demo.has_bonus"], inputs)
        assert result["y"].tolist() == [8, 6]
        assert result["has_bonus"].tolist() == [True, False]
        assert result.defaults == ["demo.bonus"]

    def test_a_masked_value_is_absent(self, plant):
        inputs = {"P": 10, "eta": 0.5, "bonus": np.ma.array([3, 99], mask=[False, True])}
        assert plant.evaluate("demo.y", inputs)["y"].tolist() == [8, 6]

    def test_a_formula_fills_the_cases_in_which_it_is_not_supplied(self, plant):
        result = plant.evaluate("demo.y", {"P": 10, "eta": 2, "gain": [500, None]})
        assert result["y"].tolist() == [501, 21]
        assert result.warnings == ["demo.gain: Too good (case 1)", "demo.y: Large (case 0)"]

    def test_a_bad_case_is_refused_and_the_others_are_computed(self, plant):
        inputs = {"P": [10, -1, 10, 0, "ten"], "eta": [0.5, 0.5, None, None, 0.5]}
        result = plant.evaluate(["demo.y", "demo.has_bonus"], inputs)
        assert result["y"].tolist() == approx([6, NAN, NAN, 0, NAN])
        assert result["has_bonus"].tolist() == [False, None, None, False, None]
        assert list(result.refused) == [1, 2, 4]
        assert result.warnings[1] == "refused case 2: demo.eta is missing."
        assert len(result.warnings) == 3

    def test_an_input_left_out_refuses_the_cases_that_need_it_or_raises_if_all_do(self, plant):
        assert list(plant.evaluate("demo.y", {"P": [0, 1]}).refused) == [1]
        with pytest.raises(heatkpi.InputError, match=r"demo\.eta"):
            plant.evaluate("demo.y", {"P": [2, 1]})


def test_the_warning_names_the_first_undefined_step(registry):
    result = registry.evaluate("tsm.k", {"Q_sol": 1, "Q_nonsol": [1, 0]})
    assert result.warnings == ["tsm.eta_sol is undefined: a divisor is 0 (case 1)"]
    assert json.loads(json.dumps(result.to_dict()))["results"] == {
        "tsm.k": {"value": [0.5, None], "unit": "-"}
    }


def test_a_computed_value_outside_its_range_is_not_refused():
    assert demo("x: {}\ny: {expr: x, range: {max: 1}}").evaluate("demo.y", {"x": 2})["y"] == 2


def test_noise_does_not_decide_a_range():
    registry = demo("x: {range: {max: 0.3}}\ny: {range: {above: 0.3}}")
    assert registry.evaluate("demo.x", {"x": 0.1 + 0.2})["x"] == 0.1 + 0.2
    with pytest.raises(heatkpi.InputError, match="outside"):
        registry.evaluate("demo.y", {"y": 0.1 + 0.2})


@pytest.mark.parametrize("shape", [(0,), (1,), (2, 3)])
def test_results_have_the_shape_of_the_cases_and_are_the_users_own(registry, shape):
    supplied = np.full(shape, 2.0)
    result = registry.evaluate(["tsm.Q_sol", "tsm.f_min"], {"Q_sol": supplied})
    assert result["Q_sol"].shape == result["f_min"].shape == shape
    assert not np.shares_memory(result["Q_sol"], supplied)


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frame_gives_one_case_per_row(registry, library):
    frame = library.DataFrame(
        {
            "model": ["a", "b"],
            "GTY": [1095, 1308],
            "climate": ["average"] * 2,
            "load_profile": ["M", "L"],
        }
    )
    if library is pd:
        frame = frame.astype({"load_profile": "category"})
    else:
        frame = frame.cast({"load_profile": pl.Categorical})
    result = registry.evaluate("tsm.f_sol_wh", frame)
    assert result.to("f_sol_wh", "%").tolist() == pytest.approx([182, 156], abs=0.5)
    assert result.warnings == ["the column 'model' is no quantity, and is not used"]


def test_a_compiled_evaluator_pickles_and_has_the_same_checks_and_results(registry):
    compiled = pickle.loads(pickle.dumps(registry.compile(["tsm.f_sol_wh"], list(A168))))
    inputs = A168 | {
        "tsm.GTY": np.array([1095, -1, NAN, 1095]),
        "tsm.load_profile": np.array(["M", "M", "M", "S"]),
    }
    assert compiled(inputs).to_dict() == registry.evaluate("tsm.f_sol_wh", inputs).to_dict()
    assert list(compiled(inputs).refused) == [1, 2, 3]


def test_an_explanation_has_formula_numbers_result_unit_and_source(registry):
    text = registry.evaluate("tsm.fsav_sh", {"eta_sol_sh": "150 %", "eta_s": 0.9}).explain()
    assert (
        "Space heating efficiency of a solar hybrid [eq. 16, printed]\n"
        "  reference(tsm.eta_s_hyb) = eta_sol_sh*eta_s\n"
        "                           = (100 %)*(90 %)\n"
        "                           = 90 %\n"
    ) in text
    assert "= 1 - (90 %)/(135 %)\n" in text
    assert "No author or committee has confirmed it" in text


def test_a_formula_that_says_undefined_gives_its_own_reason_once():
    registry = demo(
        """
        x: {}
        y:
          expr: Piecewise((undefined, x < 0), (x, True))
          warnings: {when: x < 0, message: It is too cold.}
        z: {expr: y + reference(y)}
        """,
        "variants: {reference: {set: {x: -2}}}",
    )
    assert registry.evaluate("demo.z", {"x": -1}).warnings == [
        "demo.y and reference(demo.y) are undefined: It is too cold"
    ]


def test_an_entry_for_all_remaining_choices_does_not_need_them():
    registry = demo(
        """
        a: {choices: [one, two]}
        b: {choices: [left, right]}
        y:
          by: [a, b]
          values: {one: 1, two: {left: 2, right: undefined}}
          warnings: {when: a == "one", message: Unsure.}
        """
    )
    assert registry.evaluate("demo.y", {"a": "one"})["y"] == 1
    assert "Supply it" in registry.evaluate("demo.y", {"a": "two", "b": "right"}).warnings[0]
    assert "Unsure" not in str(registry.evaluate("demo.y", {"a": "one", "y": 5}).warnings)


def test_noise_in_a_named_sum_decides_nothing():
    registry = demo(
        """
        a: {}
        x: {axes: row}
        d: {expr: a - 0.3 - 0.1}
        is_positive: {expr: d > 0}
        inverse: {expr: 1/d}
        paid_back: {expr: "first(position(row), cumsum(x) >= 0)"}
        is_even: {expr: "sum(x, where=position(row) < 5) == 0"}
        """,
        "axes: {row: {}}",
    )
    result = registry.evaluate("demo", {"a": 0.4, "x": [-1000.2, 333.4, 333.4, 333.4, 333.4]})
    assert (result["is_positive"], result["paid_back"], result["is_even"]) == (False, 4, True)
    assert math.isnan(result["inverse"])


@pytest.mark.parametrize(
    ("quantity", "raw", "words"),
    [
        ("{unit: '%'}", 92, "demo.x is 9200 %"),
        ("{typical: [1000, 5000]}", "1.095", "is a decimal point"),
    ],
)
def test_a_likely_slip_that_no_range_refuses_is_warned_of(quantity, raw, words):
    assert words in demo(f"x: {quantity}").evaluate("demo.x", {"x": raw}).warnings[0]


def test_no_temperature_lies_below_absolute_zero():
    with pytest.raises(heatkpi.InputError, match=r"-273\.15"):
        demo("T: {unit: degC}").evaluate("demo.T", {"T": -300})


def test_a_short_float_keeps_to_the_edge_of_its_range(registry):
    result = registry.evaluate("tsm.TC", {"TC": np.array([0.1, 0.1], "f4")})
    assert result["TC"].tolist() == [0.1, 0.1]


def test_one_element_in_a_wrong_unit_spoils_only_its_case(registry):
    supplied = [1, {"value": 1, "unit": "kW"}, OTHER.Quantity(1, "kW")]
    assert list(registry.evaluate("tsm.GTY", {"GTY": supplied}).refused) == [1, 2]


def test_an_empty_cell_is_named_rather_than_what_its_formula_needs(registry):
    result = registry.evaluate("tsm.f_sol_wh", A168 | {"tsm.GTY": [1095, None]})
    assert result.refused == {1: "tsm.GTY is missing."}


def test_labels_are_never_paired_by_position(registry):
    inputs = {"Q_sol": pd.Series({"a": 1, "b": 2}), "Q_nonsol": pd.Series({"b": 20, "a": 10})}
    with pytest.raises(heatkpi.InputError, match="different indexes"):
        registry.evaluate("tsm.eta_sol", inputs)
    labelled = demo("x: {axes: p}", "axes: {p: {labels: [A, B]}}")
    for raw in ({"B": 2, "A": 1}, pd.Series({"B": 2, "A": 1})):
        assert labelled.evaluate("demo.x", {"x": raw})["x"].tolist() == [1, 2]


def test_a_whole_method_names_the_input_that_more_results_need(registry):
    result = registry.evaluate("tsm", {"Q_sol": 1, "Q_nonsol": 1, "eta_sol_sh": 1, "GTY_25": 1})
    assert result.warnings[0].endswith("tsm.GTY_25. More results need tsm.GTY_50 too")


def test_a_single_choice_is_a_float_like_every_other_value():
    registry = demo("k: {choices: [a, b]}\ny: {expr: rank(k)^(-rank(k))}")
    assert registry.evaluate("demo.y", {"k": "b"}).steps()[-1]["value"] == 0.25


def test_a_new_method_does_not_take_over_a_released_bare_name(registry):
    assert {"tsm.GTY", "iso9806.GTY"} <= set(registry)
    assert (registry["GTY"].id, registry["SEER2"].id) == ("tsm.GTY", "ahri210240.SEER2")


def test_a_bare_name_of_an_own_method_builds_no_shipped_method():
    registry = demo("x: {}\ny: {expr: 2*x}")

    assert registry.evaluate("y", {"x": 2})["y"] == 4
    assert registry["y"].id == "demo.y"
    assert [*registry._library._catalogue.methods] == ["demo"]
