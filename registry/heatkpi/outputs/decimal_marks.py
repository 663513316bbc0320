"""Gives the numbers in a column of a CSV file one decimal mark."""

import re
from typing import Any

import polars as pl

from heatkpi.engine.results.columns import as_polars

_EXPONENT = r"(?:[eE][-+]?\d+)?"


def numbers_as_texts(values: Any, mark: str) -> Any:
    """The column with its floats written with `mark`. Its texts stay as they are."""
    if isinstance(values, list) and len({type(v) for v in values if v is not None}) > 1:
        return [_float_text(v, mark) if isinstance(v, float) else v for v in values]
    series = as_polars("", values)
    is_fraction = series.dtype.is_float() or series.dtype.is_decimal()
    return series.cast(pl.String).str.replace(".", mark, literal=True) if is_fraction else series


def _float_text(value: float, mark: str) -> str | None:
    return None if value != value else str(value).replace(".", mark)


def with_mark(cells: Any, old: str, new: str, *, with_units: bool = False) -> Any:
    """The column with each text that is a number rewritten from the mark `old` to the mark `new`.

    Thousands marks are dropped. `old` is empty if it is not known, and 1,234 then stays as it is.

    >>> with_mark(["1.095,5", "007", "1.2.2025", "9,5 %", 2.5], ",", ".")
    ['1095.5', '007', '1.2.2025', '9.5 %', 2.5]
    """
    if isinstance(cells, list):
        texts = pl.Series(
            [cell if isinstance(cell, str) else None for cell in cells], dtype=pl.String
        )
        changed = with_mark(texts, old, new, with_units=with_units)
        return [cell if text is None else text for cell, text in zip(cells, changed, strict=True)]
    if cells.dtype != pl.String or old == new:
        return cells
    mark = old or ".,".replace(new, "")
    tail = r"(?:\s*[^\d\s.,:/-].*|\s+1/.*)?" if with_units else r"(?:\s?[%€])?"
    grouped = rf"[1-9]\d{{0,2}}(?:{re.escape(new)}\d{{3}})+|" if old else ""
    number = (
        rf"^\s*(?:€ ?)?[-+−]?(?:{grouped}[\d'’ ]*)(?:{re.escape(mark)}\d+)?{_EXPONENT}{tail}\s*$"
    )
    text = pl.first()
    is_number = text.str.contains(number) & text.str.contains(r"^[\s€+−.,-]*\d")
    if not old:
        is_number &= ~text.str.contains(r"^\D*[1-9]\d{0,2}[.,]\d{3}(\D|$)")
    # Only a mark before a digit is changed, so that a unit such as "p.a." stays whole.
    ungrouped = text.str.replace_all(re.escape(new) + r"(\d)", "${1}")
    marked = ungrouped.str.replace(re.escape(mark) + r"(\d)", new + "${1}")
    return (
        cells.to_frame("cells").select(pl.when(is_number).then(marked).otherwise(text)).to_series()
    )
