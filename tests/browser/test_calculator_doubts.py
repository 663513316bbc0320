"""A calculator lets no reader take a number, or a class, for another."""

import csv
from urllib.parse import urlencode

import pytest
from browser.test_calculator import Calculator
from support import load_files, shared

METHOD = """
method: demo
quantities:
  cost: {title: Investment, unit: EUR}
  twice: {unit: EUR, expr: 2*cost}
variants: {free: {set: {cost: 0}}}
examples: {small: {inputs: {cost: 1.125}, expect: {twice: 2.25}}}
"""
SCOP, ETA = "ecodesign.class_SCOP", "ecodesign.class_eta_s"


@pytest.fixture(scope="module")
def own_site(publish):
    return publish(load_files(demo=METHOD), ["demo"])


@pytest.fixture
def own(visit, own_site):
    return lambda **options: Calculator(visit(own_site / "demo/calculator.html", **options), "demo")


@pytest.fixture
def ecodesign(visit):
    return lambda **options: Calculator(visit("ecodesign/calculator.html", **options), "ecodesign")


def answer(calculator, mark):
    calculator.page.get_by_role("button", name=f"It is a {mark} mark").click()
    calculator.settle()


def link_of(calculator):
    return calculator.page.input_value("#calc-link").partition("#")[2]


def classes(calculator):
    return {id: value for id, value in calculator.results().items() if isinstance(value, str)}


def test_a_single_field_asks_what_a_mark_before_three_digits_means(own):
    calculator = own()
    assert calculator.results() == {"demo.twice": 2.25}

    for text, small in {"9.000": 9, "9,000": 9, " -12.500 €": -12.5}.items():
        for mark, value in {"decimal": small, "thousands": 1000 * small}.items():
            calculator.enter("cost", text)
            assert calculator.results() == {}
            assert "is ambiguous" in calculator.error("cost")
            answer(calculator, mark)
            assert calculator.results() == {"demo.twice": 2 * value}
    for text, value in {"0.125": 0.125, "9.00": 9, "9.000,0": 9000, "1234.500": 1234.5}.items():
        calculator.enter("cost", text)
        assert calculator.results() == {"demo.twice": 2 * value}
        assert not calculator.page.is_visible("#calc-warnings")


def test_an_open_question_is_printed_and_stays_open_in_a_link(own):
    first = own()
    first.enter("cost", "9.000")

    second = own(fragment=link_of(first))
    second.page.emulate_media(media="print")

    assert second.results() == {}
    assert "a decimal mark (9) or a thousands mark (9000)" in second.text("values")


def test_a_stored_link_keeps_its_numbers_and_shows_the_doubt(own):
    stored = own(fragment="results=demo.twice&demo.cost=9.000")
    calculator = own(fragment=link_of(stored))
    assert stored.results() == calculator.results() == {"demo.twice": 18}

    for media in ("print", "screen"):
        calculator.page.emulate_media(media=media)
        assert "9.000 is ambiguous" in calculator.text("warnings")
        assert "The results take it as 9\xa0€." in calculator.text("warnings")
    answer(calculator, "thousands")
    assert calculator.results() == {"demo.twice": 18000}
    assert not calculator.page.is_visible("#calc-warnings")
    calculator.enter("cost", "9.000")
    assert calculator.results() == {}


def test_the_printout_says_that_a_variant_replaces_an_entered_value(own):
    calculator = own(fragment="results=demo.twice&demo.cost=5&variant=demo.free")
    calculator.page.emulate_media(media="print")

    assert calculator.results() == {"demo.twice": 0}
    assert "your value is not used" in calculator.text("warnings")


def test_an_end_of_a_curve_is_asked_about_too(own):
    calculator = own()
    calculator.unfold("curve-fold")
    calculator.page.fill("#calc-curve-to", "9.000")
    calculator.settle()

    assert "Write “9.0000” or “9000”." in calculator.text("chart")


def test_the_first_certificate_shows_the_class_of_an_air_to_water_unit(ecodesign):
    # It declares 187 % at 35 °C, and Regulation 811/2013 gives A+++ from 175 %.
    with shared("data", "keymark", "certificates.csv").open(encoding="utf-8") as file:
        row = {k: v for k, v in next(csv.DictReader(file)).items() if v and "ecodesign." in k}
    typed = ecodesign()
    typed.click("clear")
    typed.enter_all(row)

    linked = classes(ecodesign(fragment=urlencode(row)))
    assert classes(typed) == {ETA: "A+++"}
    assert (linked[ETA], SCOP in linked) == ("A+++", False)
    assert not typed.page.is_visible("#calc-warnings")


def test_an_example_shows_only_the_class_for_its_kind_of_unit(ecodesign):
    calculator = ecodesign()
    expected = {
        "average": {ETA: "A+++"},
        "ground": {ETA: "A+++"},
        "colder": {},
        "water_cooling": {},
        "air_cooling": {"ecodesign.class_SEER": "A+++"},
    }
    for name, shown in expected.items():
        calculator.select("example", f"ecodesign.keymark_{name}")
        assert classes(calculator) == shown, name


@pytest.mark.parametrize(
    ("unit_type", "wrong", "right"), [("air_water", SCOP, ETA), ("air_air", ETA, SCOP)]
)
def test_a_class_on_the_wrong_scale_is_marked_and_leads_to_the_right_one(
    ecodesign, axe, unit_type, wrong, right
):
    inputs = {"SCOP": "4.75", "unit_type": unit_type, "application": "low"}
    pairs = {f"ecodesign.{name}": text for name, text in inputs.items()}
    calculator = ecodesign(fragment=urlencode({"results": wrong} | pairs))
    assert axe(calculator.page) == []

    calculator.page.get_by_role("button", name="Show: ").click()
    calculator.settle()

    assert classes(calculator) == {SCOP: "A++", ETA: "A+++"}
    assert "see the warning" in calculator.cell(wrong).inner_text()
    assert "see the warning" not in calculator.cell(right).inner_text()
