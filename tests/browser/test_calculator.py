"""The calculators of the site, used through their fields, against Python's results."""

import json
import re
from urllib.parse import urlencode

import numpy as np
import pytest
from support import ROOT, demo, load_files

import heatkpi
from heatkpi.inputs.case_file import read_case

METHODS = heatkpi.load().methods
HOSTILE = "<img src=x onerror=alert(1)></script> & $x #1 \\"

SETTLED = """while (document.getElementById("calc-root").dataset.state !== "ready")
    await new Promise(resume => setTimeout(resume));"""

OWN = f"""
method: demo
title: '{HOSTILE}'
edition: '{HOSTILE}'
axes:
  month: {{title: 'Month {HOSTILE}'}}
  load: {{title: Load}}
quantities:
  Q: {{title: 'Heat {HOSTILE}', unit: kWh, axes: month, range: {{min: 0}}}}
  grid: {{title: Hours, unit: h, axes: [month, load]}}
  eta: {{title: Efficiency, unit: '%', range: {{min: 0.1, max: 2}}, default: 90 %}}
  share: {{title: Solar share, unit: '%', range: {{min: 0, max: 1}}}}
  fuel: {{title: Fuel, choices: [gas, '<b>oil</b>']}}
  factor: {{by: fuel, values: {{gas: 1.1, '<b>oil</b>': 1.2}}}}
  total: {{title: 'Total {HOSTILE}', unit: kWh, expr: sum(Q)}}
  hours: {{unit: h, axes: month, expr: 'sum(grid, load)'}}
  E:
    unit: kWh
    expr: factor*total*(1 - share)/eta
    warnings: [{{when: E > total*2, message: 'High {HOSTILE}'}}]
  ratio:
    expr: total/E
    warnings: [{{when: ratio > 50, message: Hardly credible}}]
  saving: {{unit: '%', expr: 1 - E/reference(E)}}
  pump: {{default: 2*share}}
  noise: {{expr: 10*pump}}
  wear: {{expr: 3*pump}}
  more_wear: {{expr: wear - reference(wear)}}
variants:
  reference: {{title: '{HOSTILE}', set: {{share: 0}}}}
examples:
  small:
    title: '{HOSTILE}'
    description: '{HOSTILE}'
    inputs: {{Q: [100, 200], share: 25 %, fuel: gas}}
    expect: {{E: 275, total: 300, saving: 25 %}}
"""


class Calculator:
    def __init__(self, page, method):
        self.page, self.method = page, method
        self.settle()

    def settle(self):
        self.page.evaluate(f"async () => {{ {SETTLED} }}")

    def field(self, name):
        return self.page.locator(f'[name="{self.id(name)}"]')

    def id(self, name):
        return name if name.startswith(f"{self.method}.") else f"{self.method}.{name}"

    def click(self, name):
        self.page.click(f"#calc-{name}")
        self.settle()

    def select(self, name, value):
        self.page.select_option(f"#calc-{name}", value)
        self.settle()

    def unfold(self, name):
        self.page.click(f"#calc-{name} > summary")
        self.page.wait_for_selector(f"#calc-{name} :is(li, svg, label):visible")
        self.settle()

    def enter(self, name, text):
        field = self.field(name)
        on_offer = self.page.locator(f'#calc-known [value="{self.id(name)}"]')
        if on_offer.count():
            self.select("known", self.id(name))
            self.click("add")
        if not field.is_visible():
            field.locator("xpath=ancestor::details/summary").click()
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(text)
        else:
            field.fill(text)
        self.settle()

    def enter_all(self, texts):
        """As `enter`, with one round trip for all the fields that are there."""
        others = self.page.evaluate(
            """texts => Object.keys(texts).filter(id => {
                const [field] = document.getElementsByName(id);
                if (field) field.value = texts[id];
                return !field?.dispatchEvent(new Event("input"));
            })""",
            texts,
        )
        for id in others:
            self.enter(id, texts[id])
        self.settle()

    def choose(self, *names):
        if not self.page.is_visible("#calc-none"):
            self.unfold("picker")
        self.click("none")
        for name in names:
            self.page.check(f'#calc-choices [value="{self.id(name)}"]')
        self.settle()

    def results(self, column=0):
        rows = self.page.eval_on_selector_all(
            "[data-result]",
            "(rows, n) => rows.map(row => [row.dataset.result, row.cells[n].dataset.value])",
            column + 1,
        )
        return {id: json.loads(value) for id, value in rows if value is not None}

    def cell(self, name, column=0):
        return self.page.locator(f'[data-result="{self.id(name)}"] td').nth(column)

    def error(self, name):
        return self.page.text_content(f'[id="calc-field-{self.id(name)}-error"]')

    def text(self, name):
        return self.page.inner_text(f"#calc-{name}")


@pytest.fixture
def shipped(visit):
    return lambda name, **options: Calculator(visit(f"{name}/calculator.html", **options), name)


@pytest.fixture(scope="module")
def own_site(publish):
    return publish(load_files(demo=OWN), ["demo"])


@pytest.fixture
def own(visit, own_site):
    return lambda **options: Calculator(visit(own_site / "demo/calculator.html", **options), "demo")


def typed(quantity, value):
    """As a spreadsheet in German copies it."""
    if isinstance(value, list):
        parting = "\t" if len(quantity.axes) > 1 and not isinstance(value[0], list) else "\n"
        parting = "\n\n" if np.ndim(value) == 3 else parting
        return parting.join(typed(quantity, each) for each in value)
    if np.isnan(value):
        return "-"
    if quantity.choices:
        return quantity.choices[int(value)]
    return f"{value * (100 if quantity.measure.is_percent else 1):.12f}".replace(".", ",")


def assert_same(shown, result):
    """Of many cases, the page shows the first."""
    expected = result.to_dict()["results"]
    assert expected
    for id, each in expected.items():
        first = np.array(each["value"], dtype=object)[(0,) * len(result.shape)]
        cells, others = (np.array(x, dtype=object).ravel().tolist() for x in (shown[id], first))
        close = [pytest.approx(x, rel=1e-9) if isinstance(x, float) else x for x in others]
        assert cells == close, id


@pytest.mark.parametrize("name", METHODS)
def test_a_filled_form_gives_pythons_results_under_and_beside_each_variant(shipped, registry, name):
    inputs = read_case(ROOT / "examples" / f"{name}.yaml")
    batch = registry._calculations.prepare(name).read(inputs)
    calculator = shipped(name)
    calculator.click("clear")
    calculator.select("compare", "")
    calculator.click("all")

    values = {
        id: v[0].tolist() if id in batch.series else v.item() for id, v in batch.values.items()
    }
    calculator.enter_all({id: typed(registry[id], value) for id, value in values.items()})
    calculator.unfold("picker")
    calculator.click("possible")

    plain = registry.evaluate(name, inputs)
    assert_same(calculator.results(), plain)
    variants = registry.method(name).variants
    for variant in variants:
        calculator.select("compare", variant)
        beside = calculator.results(1)
        assert_same(beside, registry.compare(list(beside), inputs, variant)[1])
        assert beside.keys() >= plain.keys() & registry.compare(name, inputs, variant)[1].keys()
    for variant in variants:
        calculator.select("variant", variant)
        under = calculator.results()
        assert_same(under, registry.evaluate(list(under), inputs, variant))
        if f"{name}.reference" in variants.keys() - {variant}:
            calculator.select("compare", f"{name}.reference")
            beside = calculator.results(1)
            both = [id for id in beside if id in under]
            assert_same(beside, registry.compare(both, inputs, "reference", variant)[1])


@pytest.mark.parametrize("name", METHODS)
def test_every_example_on_offer_gives_pythons_results(shipped, registry, name):
    calculator = shipped(name)
    # One round trip for all examples keeps this quick.
    shown = calculator.page.evaluate(
        """async () => {
            const list = document.getElementById("calc-example");
            const shown = {};
            for (const {value} of [...list.options].slice(1)) {
                list.value = value;
                list.dispatchEvent(new Event("change"));
                SETTLED
                shown[value] = [...document.querySelectorAll("[data-result]")]
                    .map(row => [row.dataset.result, row.cells[1].dataset.value]);
            }
            return shown;
        }""".replace("SETTLED", SETTLED)
    )

    examples = registry.method(name).examples
    assert shown.keys() == {id for id, each in examples.items() if each.inputs or each.variants}
    for id, rows in shown.items():
        example = examples[id]
        targets = [each.quantity for each in example.expectations]
        result = registry.evaluate(targets, example.inputs, example.variants)
        # The page leaves out a result that does not apply.
        hidden = dict.fromkeys(target for target in targets if registry[target].applies_when)
        assert_same(hidden | {target: json.loads(value) for target, value in rows if value}, result)


@pytest.mark.parametrize("name", METHODS)
def test_it_opens_with_results_and_suits_a_phone_and_a_screen_reader(shipped, axe, overflow, name):
    calculator = shipped(name, phone=True)
    for fold in ("steps-fold", "curve-fold"):
        calculator.unfold(fold)

    assert len(calculator.results()) >= 3
    assert calculator.page.locator(".calc-lacks").count() == 0
    assert overflow(calculator.page) <= 0
    assert axe(calculator.page) == []


def test_a_certified_yield_gives_the_printed_efficiency(shipped, registry):
    # Abrecht 2024, Table 5, profile M: 321 % for 10 m², and 68 % for the boiler alone.
    calculator = shipped("tsm", fragment="results=tsm.eta_wh_pack&compare=tsm.reference")
    assert calculator.field("GTY_25").is_visible()
    assert not calculator.field("P_4").is_visible()

    entries = {"climate": "average", "load_profile": "M", "tank_class": "D", "eta_wh": "68"}
    for name, text in (entries | {"GTY": "5370"}).items():
        calculator.enter(name, text)

    assert calculator.cell("eta_wh_pack").inner_text() == "321\xa0%"
    assert calculator.cell("eta_wh_pack", 1).inner_text() == "68\xa0%"
    assert not calculator.field("GTY_25").is_visible()
    assert registry.fingerprint("tsm") in calculator.text("citation")


def test_a_case_of_an_example_can_be_chosen(shipped):
    calculator = shipped("tsm", fragment="example=tsm.table5")

    calculator.select("case", "5")

    assert calculator.field("GTY").input_value() == "7518"
    assert calculator.field("load_profile").input_value() == "L"


def test_bins_of_another_length_ask_for_the_tables_that_no_longer_fit(shipped):
    calculator = shipped("ecodesign", fragment="results=ecodesign.H_bins&ecodesign.climate=average")
    calculator.enter("P_designh", "8")
    calculator.enter("T_j", "-10; 3; 16")

    assert "needs" in calculator.cell("H_bins").inner_text()
    assert calculator.field("h_j").is_visible()
    calculator.enter("h_j", "10; 20; 30")
    # In the average climate the load falls from all at -10 °C to none at 16 °C.
    assert calculator.results() == {"ecodesign.H_bins": 10 + 20 / 2}


def test_a_result_that_no_example_states_opens_with_one_that_gives_it(shipped):
    assert "tsm.x_sh" in shipped("tsm", fragment="show=tsm.x_sh").results()


def test_a_result_that_the_reference_does_not_reach_says_so(own):
    calculator = own()

    assert "not affected" in calculator.cell("total", 1).inner_text()
    assert "not affected" not in calculator.cell("E", 1).inner_text()


def test_an_entered_value_gives_way_in_the_reference(own):
    calculator = own()
    calculator.enter("E", "110")

    assert calculator.results(0)["demo.E"] == 110
    assert calculator.results(1)["demo.E"] == pytest.approx(1.1 * 300 / 0.9)
    assert calculator.results(0)["demo.saving"] == pytest.approx(0.7)
    assert "computed afresh" in calculator.text("notes")


def test_an_entered_value_holds_in_the_reference_if_an_input_cuts_it_off(own):
    calculator, registry = own(), load_files(demo=OWN)
    calculator.choose("noise", "more_wear")
    calculator.enter("noise", "7")

    for pump, beside in ((None, 0), (1, 7)):
        calculator.enter("pump", str(pump or ""))
        inputs = {"share": 0.25, "noise": 7, "pump": pump}
        assert registry.compare("demo.noise", inputs, "reference")[1]["demo.noise"] == beside
        assert calculator.results(1)["demo.noise"] == beside
    # Inside a formula, one plan cannot both keep and drop it.
    assert calculator.page.locator('#calc-known [value="demo.wear"]').count() == 0


def test_a_method_without_examples_asks_for_its_inputs(visit, publish):
    site = publish(demo("a: {unit: kW}\nb: {unit: kW, expr: 2*a}"), ["demo"])
    calculator = Calculator(visit(site / "demo/calculator.html"), "demo")
    assert "needs" in calculator.cell("b").inner_text()

    calculator.enter("a", "-1,5")

    assert calculator.cell("b").inner_text() == "−3\xa0kW"


def test_a_field_takes_other_units_as_python_does(visit, publish):
    cases = {
        "kWh_th/a": ["5,37 MWh/a", "19 GJ / a", "7 kWh_th/a", "7 MWhth/a"],
        "degC": ["68 °F", "-40 degF", "20 ℃"],
        "EUR/kWh": ["32 ct/kWh", "320 €/MWh"],
        "W/m2K": ["0,0035 kW/(m²·K)", "3.5 W/m2K"],
        "m3/h": ["12 l/min"],
    }
    lines = (f"x{n}: {{unit: {u}}}\ny{n}: {{unit: {u}, expr: x{n}}}" for n, u in enumerate(cases))
    registry = demo("\n".join(lines))
    calculator = Calculator(visit(publish(registry, ["demo"]) / "demo/calculator.html"), "demo")

    for n, texts in enumerate(cases.values()):
        for text in texts:
            calculator.enter(f"x{n}", text)
            assert_same(calculator.results(), registry.evaluate(f"demo.y{n}", {f"x{n}": text}))
    assert "That is 0.72\xa0m³/h." in calculator.text("groups")
    for text in ("7 kWh_el/a", "7 kW", "7 mWh/a"):
        calculator.enter("x0", text)
        assert "is not a number in kWh/a" in calculator.error("x0")
    calculator.page.emulate_media(media="print")
    assert "l/min" not in calculator.text("groups")


def test_a_curve_opens_over_an_input_that_moves_its_result(visit, publish):
    site = publish(demo("a: {}\nb: {}\nc: {expr: a*b/a}"), ["demo"])
    page = visit(site / "demo/calculator.html", fragment="results=demo.c&demo.a=2&demo.b=3")

    Calculator(page, "demo").unfold("curve-fold")

    assert page.input_value("#calc-curve-input") == "demo.b"


def test_names_in_an_authors_text_become_symbols_and_descriptions_show(visit, publish):
    registry = load_files(
        demo="""
        method: demo
        quantities:
          T_in: {title: Inlet, description: Measured at the pump}
          u: {choices: {air_air: Air to air, other: Other}, description: air_air is small}
          y: {title: Twice T_in, expr: 2*T_in, warnings: [{when: y > 1, message: Try no_flow.}]}
          z: {by: u, values: {air_air: T_in, other: y}}
        variants: {no_flow: {title: At rest, set: {T_in: 0}}}
        """
    )
    page = visit(publish(registry, ["demo"]) / "demo/calculator.html", fragment="demo.T_in=2")
    calculator = Calculator(page, "demo")

    assert "Try “At rest”." in calculator.text("warnings")
    assert page.locator("[data-result] a msub").count() == 1
    assert "Measured at the pump." in calculator.text("groups")
    calculator.click("all")
    assert "“Air to air” is small." in calculator.text("groups")


def test_the_links_in_the_manual_open_with_results(shipped):
    manual = (ROOT / "docs/publishing/calculator.md").read_text("utf-8")
    links = re.findall(r"^\| `(\w+=tsm\.\S+)`", manual, re.MULTILINE)
    assert len(links) == 3
    calculator = shipped("tsm")

    for link in links:
        calculator.page.evaluate(
            "link => new Promise(done => { onhashchange = () => done(); location.hash = link; })",
            link,
        )
        calculator.settle()
        assert "tsm.f_sol_wh" in calculator.results(), link
        assert not calculator.page.is_visible("#calc-complaints")
    # Abrecht 2024, Table 3: 182 %.
    assert calculator.results() == {"tsm.f_sol_wh": pytest.approx(1.82, abs=0.005)}


def test_a_fault_stands_beside_its_field_and_no_result_stays(own, axe):
    calculator = own()

    calculator.enter("eta", "0.92")

    assert calculator.error("eta") == "The value is outside its range (10 to 200 %)."
    assert calculator.field("eta").get_attribute("aria-invalid") == "true"
    assert calculator.results() == {}
    assert axe(calculator.page) == []
    for text, words in {"1,234": "ambiguous", "9 kW": "in %", "1e999": "large", "x": "not"}.items():
        calculator.enter("eta", text)
        assert words in calculator.error("eta")
        assert calculator.results() == {}
    calculator.enter("eta", "82,5 %")
    assert calculator.results()["demo.E"] == pytest.approx(300)


def test_a_default_is_shown_and_a_lacking_input_is_named(own):
    calculator = own()
    assert calculator.field("eta").get_attribute("placeholder") == "90"

    calculator.enter("share", "")

    assert calculator.results().keys() == {"demo.total"}
    calculator.cell("E").get_by_role("button", name="Solar share").press("Enter")
    assert calculator.field("share").evaluate("field => field === document.activeElement")


def test_declared_warnings_show_also_for_an_entered_value(own):
    calculator = own()
    assert not calculator.page.is_visible("#calc-warnings")

    calculator.enter("eta", "20")
    assert f"High {HOSTILE}" in calculator.text("warnings")
    calculator.enter("ratio", "60")
    assert "Hardly credible" in calculator.text("warnings")


def test_pasted_series_are_read_and_nothing_is_guessed(own):
    calculator = own()
    sums = {
        "1,5\r\n2,25\r\n": 3.75,
        "1.5\t2.25\t3\n": 6.75,
        "1; 2; 3": 6,
        "1, 2, 3": 6,
        "1.234\n2,5": 1236.5,
        "1,234\n2,5": 3.734,
        "1,234.5\n1,000": 2234.5,
        "1\xa0234,5\n1 kWh": 1235.5,
        "[7]": 7,
    }
    faults = {
        "1,234\n2": "ambiguous",
        "1.234\n2": "ambiguous",
        "1.5\n2,5": "in one way",
        "100 200 300": "several numbers",
        "100,200,300": "several numbers",
        "Heat\n1\n2": "Value 1: “Heat” is not a number",
        "1\t2\n3\t4": "one column or one row",
        "1\n-2": "Value 2 is outside its range",
    }

    for text, total in sums.items():
        calculator.enter("Q", text)
        assert calculator.results()["demo.total"] == pytest.approx(total), text
    for text, words in faults.items():
        calculator.enter("Q", text)
        assert words in calculator.error("Q"), text
    for text in ("1\n\n3", "5\n\n\n", "5"):
        calculator.enter("Q", text)
        assert "needs" in calculator.cell("total").inner_text(), text
    for mark, total in {"decimal": 3.234, "thousands": 1236}.items():
        calculator.enter("Q", "1,234\n2")
        calculator.page.get_by_role("button", name=f"It is a {mark} mark").click()
        calculator.settle()
        assert calculator.results()["demo.total"] == pytest.approx(total)


def test_a_pasted_table_fills_two_axes(own):
    calculator = own()
    calculator.choose("hours")

    calculator.enter("grid", "1\t2\t3,5\r\n4\t5\t6\r\n")
    assert calculator.results() == {"demo.hours": [6.5, 15]}
    assert calculator.page.locator("#calc-series td").all_inner_texts()[0] == "6.5"
    calculator.enter("grid", "1\t2\n4")
    assert "rows differ" in calculator.error("grid")
    calculator.enter("grid", "1\t2\n3\t4\n5\t6")
    assert calculator.results() == {"demo.hours": [3, 7, 11]}
    calculator.choose("hours", "total")
    assert "It has 2 values, but the other series along" in calculator.error("Q")


def test_a_long_series_shows_all_its_rows_on_request(own):
    calculator = own(fragment="results=demo.hours")
    calculator.enter("grid", "".join(f"{row}\t1\n" for row in range(200)))

    calculator.page.get_by_role("button", name="Show all 200 rows").click()

    cells = calculator.page.locator("#calc-series td").all_text_contents()
    assert cells == [str(row + 1) for row in range(200)]


def test_a_column_pasted_into_a_single_field_is_not_one_number(own):
    calculator = own()

    calculator.field("share").evaluate(
        """field => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", "0\\r\\n025\\r\\n");
            field.dispatchEvent(new ClipboardEvent("paste", {clipboardData, cancelable: true}));
        }"""
    )
    calculator.settle()

    assert "not a number" in calculator.error("share")


def test_the_steps_have_the_numbers_put_in(own):
    calculator = own()
    calculator.unfold("steps-fold")

    def numbers():
        return calculator.page.locator('[data-step="demo.E"] [data-use]').all_text_contents()

    assert numbers() == ["1.1", "300\u202fkWh", "25\u202f%", "90\u202f%"]
    assert calculator.page.inner_text('[data-step="demo.E"] strong') == "275\xa0kWh"
    calculator.select("steps-side", "1")
    assert numbers()[2] == "0\u202f%"


def test_the_curve_runs_through_the_results(own):
    calculator = own()
    calculator.unfold("curve-fold")
    calculator.select("curve-result", "demo.E")
    calculator.select("curve-input", "demo.share")
    calculator.page.fill("#calc-curve-from", "10")
    calculator.page.fill("#calc-curve-to", "70")
    calculator.settle()

    rows = calculator.page.eval_on_selector_all(
        "#calc-chart tbody tr", "rows => rows.map(row => [...row.cells].map(c => +c.textContent))"
    )
    alone = 1.1 * 300 / 0.9
    expected = [[share, alone * (1 - share / 100), alone] for share in range(10, 71, 5)]
    assert np.array(rows) == pytest.approx(np.array(expected), rel=1e-4)
    assert calculator.page.locator("figure > svg .calc-line").count() == 2


def test_a_link_keeps_the_inputs(shipped):
    first = shipped("tdhp")
    first.enter("A_col", "33,5")
    first.select("variant", "tdhp.no_storage")
    first.select("compare", "tdhp.reference")
    link = first.page.input_value("#calc-link")
    first.page.wait_for_function("link => location.href === link", arg=link)

    second = shipped("tdhp", fragment=link.partition("#")[2])

    assert second.field("A_col").input_value() == "33,5"
    assert [second.results(0), second.results(1)] == [first.results(0), first.results(1)]
    assert second.results(0) != second.results(1)
    assert second.page.input_value("#calc-link") == link
    assert not second.page.is_visible("#calc-complaints")


def test_what_is_wrong_with_a_link_is_reported_as_text(own):
    pairs = [
        ("results", "demo.E,<i>no</i>"),
        ("demo.share", HOSTILE),
        ("demo.share", "5"),
        ("demo.eta", "1\n00"),
        ("demo.fuel", HOSTILE),
        ("__proto__", "<i>1</i>"),
        ("variant", "<i>v</i>"),
        ("compare", "<i>c</i>"),
        ("fingerprint", "<i>f</i>"),
    ]

    calculator = own(fragment=urlencode(pairs))

    complaints = calculator.text("complaints")
    for words in ("<i>no</i>", "twice", "__proto__", "<i>1</i>", "<i>v</i>", "<i>c</i>", "<i>f"):
        assert words in complaints
    assert calculator.field("share").input_value() == HOSTILE
    assert "<img src=x" in calculator.error("share")
    assert "not one of its choices" in calculator.error("fuel")
    assert "not a number" in calculator.error("eta")
    assert calculator.page.locator("#calc-root :is(img, i, b, script)").count() == 0


def test_hostile_titles_stay_text(own):
    calculator = own()
    calculator.enter("fuel", "<b>oil</b>")
    for fold in ("picker", "steps-fold", "curve-fold"):
        calculator.unfold(fold)

    for part in ("groups", "values", "choices", "steps", "citation", "setting", "example"):
        assert HOSTILE in calculator.page.text_content(f"#calc-{part}"), part
    assert calculator.results()["demo.E"] == pytest.approx(300)
    assert calculator.page.locator("#calc-root :is(img, i, b, script)").count() == 0


def test_print_shows_the_values_without_the_controls(own):
    calculator = own()

    calculator.page.emulate_media(media="print")

    assert "100; 200" in calculator.text("groups")
    assert calculator.page.locator("#calc-root :is(input, select, textarea):visible").count() == 0


def test_a_range_keeps_its_words_and_signs_whatever_the_unit(visit, publish):
    ranges = {"-": "above: -1", "a": "above: 0, max: 50", "m": "max: 5", "l": "min: 0"}
    inputs = (f"x{n}: {{unit: '{u}', range: {{{r}}}}}" for n, (u, r) in enumerate(ranges.items()))
    registry = demo("\n".join([*inputs, "y: {expr: x0*x1*x2*x3, unit: a*m*l}"]))
    text = visit(publish(registry, ["demo"]) / "demo/calculator.html").inner_text("#calc-root")
    for words in ("above −1", "above 0 and at most 50", "at most 5", "at least 0"):
        assert words in text.lower()


def test_the_calculator_reads_a_number_as_python_does(visit, publish):
    registry = demo("x: {unit: kWh}\ny: {expr: x, unit: kWh}")
    page = Calculator(visit(publish(registry, ["demo"]) / "demo/calculator.html"), "demo")
    texts = """1,5|1.5|0,125|5 000|5'000.5|1.234,5|1,234.5|1.234.567|1,234|−2|+3|,5|1e3|2E-2|
        1,5 MWh|12 34|1,23,4|1.2.3|1_000|1e999|1e-999|0x10|1/2|5 kW|--1|1;5"""
    for text in map(str.strip, texts.split("|")):
        try:
            expected = [registry.evaluate("demo.y", {"x": text})["y"]]
        except heatkpi.Error:
            expected = []
        page.enter("x", text)
        shown = page.page.locator("#calc-values [data-value]").all()
        assert [json.loads(cell.get_attribute("data-value")) for cell in shown] == expected, text


UNIT = """
method: unit
quantities:
  P: {title: Design load, unit: kW}
  margin: {default: 1}
  Q: {unit: kW, expr: margin*P}
variants:
  reference: {title: Doubled, set: {margin: 2}}
"""
PLANT = """
method: plant
functions:
  half: {of: [x], expr: x/2}
uses:
  lead: {title: First <b>unit</b>, method: unit}
  lag: unit
quantities:
  site: {choices: {north: Helsinki <i>, south: Athens}}
  Q: {unit: kW, expr: lead.Q + lag.Q}
  T: {unit: degC}
  fit: {unit: kW, expr: half(T) + 1, numeric_in: {T: degF}}
  wind: {title: Wind}
  frost: {expr: 2/wind, applies_when: site == "north"}
  gain: {axes: time}
  E: {axes: time, expr: old + gain}
  old: {axes: time, expr: "previous(E, 10)"}
axes: {time: {}}
"""


@pytest.fixture(scope="module")
def plant_site(publish):
    return publish(load_files(unit=UNIT, plant=PLANT), ["plant"])


@pytest.fixture
def plant_page(plant_site, visit):
    return lambda link: Calculator(
        visit(plant_site / "plant/calculator.html", fragment=link), "plant"
    )


def row_values(calculator):
    cells = "rows => rows.map(row => [row.dataset.result, row.cells[1].dataset.value])"
    return dict(calculator.page.eval_on_selector_all("[data-result]", cells))


def test_a_result_and_its_inputs_come_and_go_with_its_condition(plant_page):
    calculator = plant_page(
        "results=plant.frost,plant.fit&plant.T=10&plant.site=north&plant.wind=4"
    )
    assert row_values(calculator) == {"plant.fit": "26", "plant.frost": "0.5"}
    assert calculator.page.is_hidden("#calc-warnings")
    calculator.enter("site", "south")
    assert row_values(calculator) == {"plant.fit": "26"}
    assert calculator.field("wind").is_hidden()
    assert calculator.field("site").is_visible()
    assert calculator.page.is_hidden("#calc-warnings")
    calculator.enter("site", "north")
    calculator.enter("wind", "0")
    assert row_values(calculator)["plant.frost"] == "null"
    assert "undefined" in calculator.page.inner_text("#calc-warnings")
    assert calculator.field("site").locator("option").all_inner_texts()[1] == "Helsinki <i>"


def test_the_steps_have_bare_numbers_and_say_so(plant_page):
    calculator = plant_page("results=plant.fit&plant.T=10")
    calculator.unfold("steps-fold")
    text = re.sub(r"\s", "", calculator.page.text_content('[data-step="plant.fit"]'))
    assert "half(50)+1=26kW" in text
    assert "IttakesTin°F" in text
    assert "withhalf(x)=" in text


def test_instances_are_groups_and_a_variant_covers_them_all(plant_page):
    calculator = plant_page("results=plant.Q&plant.lead.P=8&plant.lag.P=4")
    legends = calculator.page.locator("#calc-groups legend:visible").all_text_contents()
    assert legends == ["First <b>unit</b> (lead)", "lag"]
    calculator.page.select_option("#calc-compare", label="Doubled")
    calculator.settle()
    values = calculator.page.locator('[data-result="plant.Q"] td').all()
    assert [each.get_attribute("data-value") for each in values] == ["12", "24"]


def test_a_recurrence_is_calculated_and_explained(plant_page):
    calculator = plant_page("results=plant.E&plant.gain=1;2;3")
    assert json.loads(row_values(calculator)["plant.E"]) == [11, 13, 16]
    calculator.unfold("steps-fold")
    assert "10; 11; 13" in calculator.page.text_content('[data-step="plant.old"]')
