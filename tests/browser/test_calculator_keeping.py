"""A calculator loses no inputs, shows no outdated result, and opens long and old links."""

import json
import random
import re
from pathlib import Path

import pytest
from browser.test_calculator import SETTLED, Calculator
from support import load_files

METHOD = """
method: demo
axes: {time: {title: Hours}}
quantities:
  P: {title: Power, unit: kW, axes: time}
  k: {title: Factor}
  each: {unit: kW, axes: time, expr: k*P}
  total: {unit: kW, expr: sum(each)}
examples:
  one: {inputs: {P: [1, 2], k: 1}, expect: {total: 3}}
  two: {inputs: {P: [3, 4], k: 2}, expect: {total: 14}}
"""
OWN = "results=demo.total&demo.P=10;20&demo.k=3"
# Made in the calculators of release 631b66e, with the values that they showed.
RELEASED = json.loads((Path(__file__).parent / "released_calculator_links.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def own_page(publish):
    return publish(load_files(demo=METHOD), ["demo"]) / "demo/calculator.html"


@pytest.fixture
def own(visit, own_page):
    return lambda fragment=OWN: Calculator(visit(own_page, fragment=fragment), "demo")


def total(calculator):
    calculator.settle()
    return calculator.results()["demo.total"]


def wait_for_address(calculator):
    calculator.settle()
    calculator.page.wait_for_function(
        "location.href === document.getElementById('calc-link').value"
    )


def powers(count, digits=2):
    """Values that do not compress well, and their text."""
    draw = random.Random(1)
    values = [round(draw.uniform(0, 9), digits) for _ in range(count)]
    return values, ";".join(map(str, values))


def test_keys_in_the_list_of_examples_lose_no_inputs(own):
    calculator = own()
    page = calculator.page

    for key, expected in (("Down", 3), ("Down", 14), ("Up", 3), ("Up", 90), ("Down", 3)):
        page.press("#calc-example", f"Arrow{key}")
        assert total(calculator) == expected
    calculator.enter("k", "5")
    calculator.click("clear")
    calculator.click("undo")
    assert total(calculator) == 15
    earlier = page.locator('[label="Your earlier inputs"] option').get_attribute("value")
    calculator.select("example", earlier)
    assert total(calculator) == 90


def test_back_leads_to_the_inputs_that_an_example_replaced(own):
    calculator = own()
    calculator.enter("k", "4")
    calculator.select("example", "demo.two")
    wait_for_address(calculator)

    calculator.page.go_back()

    assert total(calculator) == 120
    assert calculator.page.is_hidden("#calc-replaced")


def test_links_leave_the_inputs_in_the_address(own):
    calculator = own()
    page = calculator.page
    page.evaluate(
        """document.body.insertAdjacentHTML("beforeend", '<a href="#calc-link">Go</a>')"""
    )
    calculator.enter("k", "4")

    page.press(".skip", "Enter")
    page.get_by_role("link", name="Go", exact=True).click()
    assert page.evaluate("document.activeElement.id") == "calc-link"
    page.evaluate("location.hash = 'page-content'")
    page.reload()
    assert total(calculator) == 120
    calculator.enter("k", "5")
    page.click("[data-result] a")
    page.go_back()
    assert total(calculator) == 150


def test_an_outdated_curve_is_marked_until_the_new_one_is_there(own):
    calculator = own()
    calculator.unfold("curve-fold")
    old = calculator.text("chart")

    # The page's timers are held, so that the calculation cannot end before the test has looked.
    calculator.page.evaluate(
        """() => {
            const {setTimeout: original} = window, held = [];
            window.setTimeout = (...call) => held.push(call);
            window.release = () => held.forEach(call => (window.setTimeout = original)(...call));
        }"""
    )
    calculator.field("P").fill(powers(3000, 4)[1])

    for words in ("Calculating the curve…", "Calculating…"):
        calculator.page.get_by_text(words).wait_for()
    calculator.page.emulate_media(media="print")
    assert calculator.page.locator("#calc-chart:visible, #calc-values:visible").count() == 0
    calculator.page.emulate_media(media="screen")
    calculator.page.evaluate("release()")
    calculator.settle()
    assert calculator.page.locator(".calc-busy:visible").count() == 0
    assert calculator.text("chart") != old


def test_a_year_of_hours_prints_on_a_few_pages(own):
    calculator = own("results=demo.total,demo.each&demo.k=1")
    calculator.enter_all({"demo.P": "1,5\n" * 8759 + "4"})
    calculator.unfold("steps-fold")

    assert 1 <= len(re.findall(rb"/Type /Page\b", calculator.page.pdf())) <= 4
    calculator.page.emulate_media(media="print")
    assert "8760 values from 1.5 to 4, sum 13\u202f142.5" in calculator.text("groups")
    assert "the first 50 of 8760 rows" in calculator.text("series")


def test_a_long_link_is_packed_and_a_cut_one_is_refused(own):
    values, text = powers(2000)
    first = own(f"results=demo.total&demo.k=1&demo.P={text}")
    fragment = first.page.input_value("#calc-link").partition("#")[2]
    assert fragment.startswith("packed=")
    assert len(fragment) < len(text)

    assert total(own(fragment)) == total(first) == pytest.approx(sum(values))
    cut = own(fragment[:-4])
    assert "cut off or damaged" in cut.text("complaints")
    assert cut.results() == {}


def test_a_saved_file_opens_again_and_another_file_changes_nothing(own, tmp_path):
    calculator = own()
    with calculator.page.expect_download() as download:
        calculator.click("save")
    saved = Path(download.value.path()).read_text("utf-8")
    calculator.enter("k", "1")

    for text, expected in {saved[:30]: 30, "": 30, "\ufeff" + saved + "\r\n": 90}.items():
        (tmp_path / "inputs.txt").write_text(text, "utf-8")
        calculator.page.set_input_files("#calc-file", tmp_path / "inputs.txt")
        assert total(calculator) == expected
        assert ("not a whole file" in calculator.text("copied")) == (expected == 30)


@pytest.mark.parametrize("stored", RELEASED, ids=lambda stored: stored["method"])
def test_a_link_of_the_release_opens_whole(visit, registry, stored):
    name = stored["method"]
    calculator = Calculator(visit(f"{name}/calculator.html", fragment=stored["fragment"]), name)

    # The only complaint allowed is the true one that the method's formulas have changed since.
    has_changed = not stored["fragment"].endswith(registry.fingerprint(name))
    complaints = calculator.page.locator("#calc-complaints li").all_text_contents()
    assert ["made with other formulas" in each for each in complaints] == [True] * has_changed
    for column, values in enumerate(zip(*stored["results"].values(), strict=True)):
        shown = calculator.results(column)
        for id, value in zip(stored["results"], values, strict=True):
            assert shown[id] == pytest.approx(value), id


def in_firefox(driver, script="", *arguments):
    """Runs a script, waits for the calculator, and gives its total and what it says of its link."""
    return driver.execute_script(
        f"""const byId = name => document.getElementById(`calc-${{name}}`);
        const enter = (name, text) => {{
            const field = byId(`field-demo.${{name}}`);
            field.value = text;
            field.dispatchEvent(new Event("input"));
        }};
        return (async () => {{
            {script}
            {SETTLED}
            const cell = document.querySelector('[data-result="demo.total"] td');
            return [Number(cell?.dataset.value), byId("link").value || byId("copied").textContent];
        }})();""",
        *arguments,
    )


def wait_in_firefox(driver, address):
    script = (
        "while (!location.href.endsWith(arguments[0])) await new Promise(r => setTimeout(r, 50));"
    )
    in_firefox(driver, script, address)


def test_firefox_keeps_the_inputs_through_fast_typing_and_a_refused_address(
    visit_in_firefox, own_page
):
    driver = visit_in_firefox(own_page, fragment=OWN)
    assert in_firefox(driver)[0] == 90

    value, link = in_firefox(
        driver,
        """const {replaceState} = history;
        window.calls = 0;
        history.replaceState = (...call) => {
            // As Firefox does after too many calls.
            if (++window.calls === 1) throw new DOMException("insecure", "SecurityError");
            replaceState.apply(history, call);
        };
        for (let k = 1; k <= 1200; k++) enter("k", k);""",
    )
    wait_in_firefox(driver, link)

    assert (value, driver.execute_script("return calls")) == (36000, 2)
    driver.find_element("css selector", "#calc-example").send_keys("\ue015")
    assert in_firefox(driver)[0] == 3
    driver.find_element("css selector", "#calc-undo").click()
    assert in_firefox(driver)[0] == 36000


def test_firefox_opens_long_links_and_keeps_inputs_that_no_link_can_hold(
    visit_in_firefox, own_page
):
    values, text = powers(8760, 12)
    driver = visit_in_firefox(own_page, fragment=f"results=demo.total&demo.k=1&demo.P={text}")
    value, link = in_firefox(driver)
    driver = visit_in_firefox(own_page, fragment=link.partition("#")[2])
    assert value == in_firefox(driver)[0] == pytest.approx(sum(values))

    values, text = powers(105120, 15)
    assert "too long for a link" in in_firefox(driver, "enter('P', arguments[0]);", text)[1]
    wait_in_firefox(driver, "#inputs=in-this-tab")
    driver.refresh()
    assert in_firefox(driver)[0] == pytest.approx(sum(values))
