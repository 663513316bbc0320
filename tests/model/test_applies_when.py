"""Results that are meant for some cases only, and the titles of choices."""

import math

import pytest
from support import demo, only_fault

QUANTITIES = """
medium: {choices: {air: Air to air, water: Air to water}}
x: {}
y:
  expr: 2*x
  applies_when: medium == "air"
  warnings: [{when: x > 5, message: Check x}]
z: {expr: y + 1}
"""


def test_a_choice_may_have_a_title():
    medium = demo(QUANTITIES)["demo.medium"]
    assert (medium.choices, medium.title_of("water")) == (("air", "water"), "Air to water")


def test_the_titles_of_a_condition_keep_to_their_words():
    assert demo("on: {choices: {True: Runs, False: Rests}}")["demo.on"].title_of("true") == "Runs"


def test_a_result_has_its_value_where_it_applies():
    result = demo(QUANTITIES).evaluate("demo.y", {"medium": "air", "x": 6})
    assert (result["demo.y"], result.warnings) == (12, ["demo.y: Check x"])


@pytest.mark.parametrize("inputs", [{}, {"x": 6}])
def test_elsewhere_it_needs_nothing_and_says_nothing(inputs):
    result = demo(QUANTITIES).evaluate("demo.y", {"medium": "water", **inputs})
    assert (math.isnan(result["demo.y"]), result.warnings) == (True, [])


def test_a_result_that_reads_it_there_says_why_it_is_undefined():
    result = demo(QUANTITIES).evaluate("demo.z", {"medium": "water"})
    assert result.warnings == ["demo.y is undefined: it does not apply to this case"]


def test_the_condition_holds_for_the_formula_of_a_variant_too():
    registry = demo(QUANTITIES, "variants: {v: {set: {y: 7}}}")
    result = registry.evaluate("demo.y", {"medium": ["air", "water"]}, variant="v")
    assert list(result["demo.y"]) == pytest.approx([7, math.nan], nan_ok=True)


def test_the_fingerprint_covers_the_condition():
    texts = (QUANTITIES, QUANTITIES.replace("==", "!="))
    results = [demo(text).evaluate("demo.y", {"medium": "air", "x": 1}) for text in texts]
    assert results[0].fingerprint != results[1].fingerprint


@pytest.mark.parametrize(
    ("quantities", "words"),
    [
        ("x: {applies_when: 1 > 0}", "x is an input"),
        ("x: {}\ny: {expr: x, applies_when: x}", "a condition must stand here"),
        ("x: {}\ny: {expr: x, applies_when: y > 0}", "y needs itself"),
        ("x: {axes: t}\ny: {expr: 1, applies_when: x > 0}", "runs along t"),
    ],
)
def test_a_bad_condition_is_refused(quantities, words):
    assert words in only_fault(quantities, "axes: {t: {}}")


def test_an_explanation_names_the_condition():
    text = demo(QUANTITIES).evaluate("demo.y", {"medium": "water"}).explain()
    assert 'demo.y = undefined\n  It applies only when medium == "air".\n' in text


def test_a_supplied_value_counts_where_the_formula_does_not_apply():
    result = demo(QUANTITIES).evaluate("demo.y", {"medium": "water", "y": [3, None]})
    assert list(result["demo.y"]) == pytest.approx([3, math.nan], nan_ok=True)
    assert result.warnings == []
