"""Every evaluator rounds as on paper, at every magnitude."""

import importlib
import math
import random
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal

import pytest
from export.oracle import selection
from support import demo

QUANTITIES = """
x: {}
down: {expr: floor(x)}
up: {expr: ceiling(x)}
whole: {expr: "round(x, 0)"}
tenths: {expr: "round(x, 1)"}
cents: {expr: "round(x, 2)"}
tens: {expr: "round(x, -1)"}
"""
ON_PAPER = {
    "demo.down": (0, ROUND_FLOOR),
    "demo.up": (0, ROUND_CEILING),
    "demo.whole": (0, ROUND_HALF_UP),
    "demo.tenths": (1, ROUND_HALF_UP),
    "demo.cents": (2, ROUND_HALF_UP),
    "demo.tens": (-1, ROUND_HALF_UP),
}
WHOLES = ["0", "2", "300000000000", "500000000000", "500000000001", "999999999999", "4000000000001"]
TEXTS = [
    *(whole + end for whole in WHOLES for end in (".0", ".01", ".25", ".49", ".5", ".75", ".99")),
    *("2.675", "987654321098.765", "8765432109876.45", "70000000000002.5", "70000000000003.5"),
    *("123456789012345", "1e20", "9e299", "1e-299"),
]
# A spreadsheet keeps 15 digits.
LONG_TEXTS = ["1000000000000000.5", "4503599627370495.5", "4503599627370497", "9007199254740991"]
# Each is one bit away from the number that it stands for.
NOISY = {1.15 * 100: "115", 1.15 * 1e12: "1.15e12", 1.15 * 1e13: "1.15e13", 1.1 * 1e13: "1.1e13"}


def on_paper(text):
    return {
        id: float(Decimal(text).scaleb(places).to_integral_value(rule).scaleb(-places))
        for id, (places, rule) in ON_PAPER.items()
    }


def expected(texts):
    pairs = {float(text): text for text in texts} | NOISY
    pairs |= {-x: f"-{text}" for x, text in pairs.items()}
    return [{"demo.x": x} for x in pairs], [on_paper(text) for text in pairs.values()]


@pytest.fixture(scope="module")
def rounding():
    return demo(QUANTITIES)


@pytest.mark.parametrize("runner", ["python", "js", "c", "json", "xlsx", "duckdb", "postgresql"])
def test_each_export_rounds_as_on_paper(rounding, runner, tmp_path):
    cases, right = expected(TEXTS if runner == "xlsx" else TEXTS + LONG_TEXTS)
    run = importlib.import_module(f"export.runners.{runner}").run

    (answers,) = run([(selection(rounding, "demo"), cases)], tmp_path)

    for case, answer, values in zip(cases, answers, right, strict=True):
        assert answer == values, case


@pytest.mark.parametrize("copies", [1, 40])
def test_a_batch_rounds_as_on_paper(rounding, copies):
    cases, right = expected([*TEXTS, *LONG_TEXTS, "1e308"])

    result = rounding.evaluate("demo", {"x": [case["demo.x"] for case in cases] * copies})

    for id in ON_PAPER:
        assert result[id].tolist() == [values[id] for values in right] * copies


@pytest.mark.parametrize(
    ("id", "places"), [("demo.whole", 0), ("demo.tenths", 1), ("demo.cents", 2)]
)
def test_a_tie_of_up_to_15_digits_goes_away_from_zero(rounding, id, places):
    rng = random.Random(0)
    steps = (math.floor(10 ** rng.uniform(9, 14)) for _ in range(3000))
    texts = [f"{each}5e-{places + 1}" for each in steps]

    result = rounding.evaluate(id, {"x": [float(text) for text in texts]})

    assert result[id].tolist() == [on_paper(text)[id] for text in texts]
