"""A number is refused, or is what its digits say, whether it is typed or stands in a cell."""

import math
import re
from contextlib import suppress

import polars as pl
from fuzz.seeds import distinct, texts_in_tests, values_in_formulas
from support import demo

from heatkpi import Error
from heatkpi.inputs import cells
from heatkpi.inputs.layout import Sheet
from heatkpi.language.numbers import is_amount, read_amount

LONGEST = 90
EDGES = [*".,'’ \xa0−–+-eE_%€", "000", "1e308", "e-324", "e399", "inf", "nan", "٣", "²", "[", "]"]

METHOD = demo("""
    E: {unit: kWh/a}
    T: {unit: degC, typical: 20}
    share: {unit: "%"}
""")


def seeds():
    texts = values_in_formulas("value", "default", "typical")[::4]
    texts += texts_in_tests("language/test_units.py", "inputs/test_tables.py")
    return distinct((t for t in texts if isinstance(t, str) and re.match(r"\W?\d", t)), LONGEST)


def check(data):
    text = data.decode(errors="replace")
    is_amount(text)
    for mark in (None, "", ".", ","):
        with suppress(Error):
            assert_is_what_is_written(text, mark, read_amount(text, mark=mark))
    name = ("E", "T", "share")[len(data) % 3]
    with suppress(Error):
        assert not math.isinf(METHOD.evaluate(f"demo.{name}", {name: text})[name])
    assert_fast_path_agrees(text, ("", ".", ",")[sum(data) % 3])


def assert_is_what_is_written(text, mark, amount):
    number = text.strip()[: len(text.strip()) - len(amount.unit)]
    mantissa = re.split("[eE]", number)[0]
    digits = re.sub("[^0-9]", "", mantissa)
    assert int(digits) == int("".join(map(str, amount.number.as_tuple().digits)))
    assert amount.number.is_signed() == (mantissa[0] in "-−–")
    assert amount.unit not in ("-", "–") or number[-1].isspace()
    # Python is the oracle wherever the decimal mark is known.
    with suppress(ValueError):
        if mark == "." or (mark is None and "," not in number):
            assert float(number) == float(amount.number)
        elif mark == "," and "." not in number:
            assert float(number.replace(",", ".")) == float(amount.number)


def assert_fast_path_agrees(text, mark):
    quantity, sheet = METHOD["demo.E"], Sheet("cases.csv", ["E"], list)
    column = pl.Series([text])
    (fast,) = cells._read_numbers(column, mark, quantity, sheet).values
    try:
        slow, _ = cells._number(cells.texts_of(column)[0], mark, quantity)
    except Error as error:
        # polars reads any number of digits, and rounds what is too small to 0.
        slow = fast if re.search("longer than|too small", error.message) else math.nan
    assert fast == slow or not math.isfinite(fast)
