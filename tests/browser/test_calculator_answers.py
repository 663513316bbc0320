"""A calculator leads with the main results, offers other forms of inputs, and blames rightly."""

import pytest
from browser.test_calculator import Calculator
from support import load_files

METHOD = """
method: demo
results: [ratio, share, cooling]
clauses:
  - {title: Heating season, quantities: [share, ratio]}
  - {title: Cooling season, quantities: [cooling]}
axes:
  bin: {title: Bins, named_by: T}
  year: {title: Years}
  point: {title: Test points, length: 3}
quantities:
  wear: {unit: h, axes: bin, expr: "load*hours/(1[kW])"}
  cost: {unit: EUR, axes: year, range: {min: 0}}
  other_cost: {unit: EUR, axes: year}
  total_cost: {unit: EUR, expr: sum(cost)}
  other_total: {unit: EUR, expr: sum(other_cost)}
  T: {title: Temperature, unit: degC, axes: bin, value: [-7, 2, 12]}
  hours: {unit: h, axes: bin, value: [10, 20, 30]}
  load: {unit: kW, axes: bin}
  Q: {unit: kWh, expr: sum(load*hours)}
  tested: {axes: point}
  best: {expr: maximum(tested)}
  heat: {unit: kWh}
  power: {unit: kWh}
  share: {title: Share, unit: '%', expr: power/heat, shown_to: 0.5 %}
  ratio: {title: Ratio, expr: heat/power, shown_to: 0.01}
  cold: {unit: kWh}
  cooling: {title: Cooling ratio, expr: cold/power}
examples:
  large:
    inputs: {cost: [1, 2], other_cost: [3, 4], load: [3, 2, 1], tested: [1, 2, 3]}
    expect: {total_cost: 3}
  small: {inputs: {heat: 201, power: 200}, expect: {share: 0.995025}}
"""


@pytest.fixture(scope="module")
def own_site(publish):
    return publish(load_files(demo=METHOD), ["demo"])


@pytest.fixture
def own(visit, own_site):
    return lambda **options: Calculator(visit(own_site / "demo/calculator.html", **options), "demo")


@pytest.fixture
def shipped(visit):
    return lambda name, **options: Calculator(visit(f"{name}/calculator.html", **options), name)


def press(calculator, words, beside=None):
    field = beside and calculator.page.locator(".calc-field", has=calculator.field(beside))
    (field or calculator.page).get_by_role("button", name=words).first.click()
    calculator.settle()


def fields(calculator, condition=""):
    """The names of the visible fields, from top to bottom."""
    names = calculator.page.locator(f".calc-field [name]{condition}:visible").evaluate_all(
        "fields => fields.map(field => field.name)"
    )
    return [name.partition(".")[2] for name in names]


def blamed(calculator):
    return fields(calculator, '[aria-invalid="true"]')


def test_it_opens_with_the_main_results_and_asks_only_for_their_inputs(own):
    calculator = own()
    assert list(calculator.results()) == ["demo.ratio", "demo.share"]
    assert fields(calculator) == ["heat", "power"]

    press(calculator, "Cooling ratio")
    assert fields(calculator) == ["heat", "power", "cold"]
    legends = calculator.page.locator("#calc-groups legend:visible").all_inner_texts()
    assert legends == ["Heating season", "Cooling season"]
    # The source has no rounding for it: three digits, unless the number is short as it stands.
    for cold, text in {"599.97": "3.00", "3910": "19.55", "2469134": "12\u202f346"}.items():
        calculator.enter("cold", cold)
        assert calculator.cell("cooling").inner_text() == text
    calculator.choose("total_cost", "share")
    assert list(calculator.results()) == ["demo.share"]
    assert calculator.page.locator("#calc-values tbody tr").nth(1).inner_text() == "Further results"


def test_results_are_rounded_for_display_only(own):
    calculator = own()

    def shown():
        return [calculator.cell(name).inner_text() for name in ("ratio", "share")]

    # 1.005 is a tie, though its float lies below it.
    assert shown() == ["1.01", "99.5\xa0%"]
    assert calculator.cell("share").get_attribute("title") == "99.5024875622\xa0%"
    for heat, texts in {
        "400": ["2.00", "50.0\xa0%"],
        "-0.2": ["0.00", "−100\u202f000.0\xa0%"],
    }.items():
        calculator.enter("heat", heat)
        assert shown() == texts
    calculator.enter("heat", "201")
    calculator.click("digits")
    assert shown() == ["1.005", "99.5024875622\xa0%"]


def test_places_are_named_also_by_a_quantity_that_the_result_does_not_read(own):
    calculator = own(fragment="results=demo.wear,demo.Q&demo.load=3;2;1")

    assert calculator.page.locator("#calc-series tbody th").all_inner_texts() == ["−7", "2", "12"]
    assert "−7 °C: 3 · 2 °C: 2" in calculator.text("groups").replace("\xa0", " ")


def test_a_total_yield_is_offered_at_the_yields_of_one_collector(shipped):
    link = "results=tsm.f_sol_wh&tsm.climate=average&tsm.load_profile=M"
    calculator = shipped("tsm", fragment=f"{link}&tsm.GTY_25=3000&tsm.GTY_50=1000")
    from_one_collector = calculator.results()

    press(calculator, "Enter instead: gross thermal yield of all", beside="GTY_50")
    calculator.page.keyboard.type("1095")
    calculator.settle()

    assert fields(calculator) == ["climate", "GTY", "load_profile"]
    # Abrecht 2024, Table 3.
    assert calculator.cell("f_sol_wh").inner_text() == "182\xa0%"
    press(calculator, "Compute it from")
    assert calculator.results() == from_one_collector
    press(calculator, "Enter instead: gross thermal yield of all")
    assert calculator.field("GTY").input_value() == "1095"


def test_a_meters_reading_is_offered_at_the_series_behind_the_metered_power(shipped):
    calculator = shipped("trihp", fragment="results=trihp.PE_nren")

    press(calculator, "Enter instead: yearly electricity bought", beside="P_PV")

    assert "El_grid" in fields(calculator)
    field = calculator.page.locator(".calc-field", has=calculator.field("P_PV"))
    assert "factor" not in field.inner_text()


def test_monthly_values_are_offered_at_the_yearly_value(shipped):
    calculator = shipped("task48")
    yearly, before = calculator.results(), fields(calculator)
    assert not [name for name in before if name.endswith("_m")]

    press(calculator, "Enter a series instead", beside="Q_el_CU")
    assert calculator.field("Q_el_CU_m").evaluate("field => field === document.activeElement")
    calculator.enter("Q_el_CU_m", "; ".join(["50"] * 12))

    assert fields(calculator)[before.index("Q_el_CU") + 1] == "Q_el_CU_m"
    assert calculator.field("Q_el_CU").get_attribute("placeholder") == "600"
    assert calculator.results() != yearly
    press(calculator, "again")
    assert calculator.results() == yearly


def test_one_series_of_thirteen_months_is_the_only_one_marked(shipped):
    calculator = shipped("task48", fragment="example=task48.monthly")
    first = next(name for name in fields(calculator) if name.endswith("_m"))

    calculator.enter(first, "; ".join(["100"] * 13))

    assert blamed(calculator) == [first]
    assert "It has 13 values, but the other series along" in calculator.error(first)
    assert calculator.results() == {}


def test_an_examples_series_give_way_to_a_year_of_hours(shipped):
    calculator = shipped("trihp", fragment="show=trihp.SPF_heating")
    calculator.enter("dt", "1")
    calculator.enter_all({"trihp.Qdot_SH": "6\n" * 8760})

    assert blamed(calculator) == ["Qdot_DHW", "P_heat_sys"]
    assert "from the example" in calculator.error("Qdot_DHW")
    press(calculator, "Clear the example's 2 series")
    calculator.enter_all({"trihp.Qdot_DHW": "1", "trihp.P_heat_sys": "2"})

    assert blamed(calculator) == []
    assert calculator.results() == {"trihp.SPF_heating": pytest.approx(3.5)}


def test_only_a_needed_field_stops_the_results(own):
    calculator = own(
        fragment="results=demo.Q&demo.load=1&demo.cost=1;-2&demo.heat=x&demo.tested=1;2"
    )
    assert calculator.results() == {"demo.Q": 60}
    assert blamed(calculator) == ["cost", "heat"]

    calculator.choose("Q", "best")
    assert calculator.results() == {}
    assert calculator.error("tested") == "It has 2 values, but “Test points” has 3."


def test_a_series_that_only_gives_a_length_is_not_hidden(own):
    calculator = own(fragment="results=demo.total_cost&demo.cost=1;2&demo.other_cost=1;1;1")
    assert (calculator.results(), fields(calculator)) == ({"demo.total_cost": 3}, ["cost"])

    calculator.enter("cost", "5")

    assert calculator.results() == {"demo.total_cost": 15}
    assert fields(calculator) == ["cost", "other_cost"]
    assert "use only the number of its values" in calculator.text("groups")
    calculator.choose("total_cost", "other_total")
    calculator.enter("cost", "1; 2")
    assert blamed(calculator) == ["cost", "other_cost"]
