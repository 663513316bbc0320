"""Reads the cells of a column as numbers or choices. Plain numbers take a fast path."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import polars as pl

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.values import ValueReader
from heatkpi.errors import InputError, TextError
from heatkpi.inputs.headers import Part, Source
from heatkpi.inputs.layout import LINE, Sheet
from heatkpi.inputs.number_formats import UNCLEAR, UNCLEAR_MEND
from heatkpi.inputs.shapes import ABSENT
from heatkpi.language.measures import Conversion, Unit
from heatkpi.language.numbers import AmbiguousNumberError, decimal_mark, read_amount
from heatkpi.language.units import read_unit_in_any_case
from heatkpi.model.objects import Quantity
from heatkpi.wording import folded, quoted

_DIGITS = (
    r"^[-+−'€ ]*([0-9][0-9.,'’ \x{a0}\x{202f}]*[0-9]|[0-9])"
    r"(?:[eE][-+]?\d+)?\s*(?:[^\d\s.,:/-]\S*)?$"
)
_EITHER_MARK = r"^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}([eE].*)?$"
_TEXTS_LOOKED_AT = 2000

Converter = Callable[[Floats, Unit | None], Floats]


@dataclass(frozen=True)
class Numbers:
    """`own_units` has the rows whose cells name a unit, and `faults` those that are unreadable."""

    values: Floats
    own_units: dict[Unit, list[int]] = field(default_factory=dict)
    faults: dict[int, TextError] = field(default_factory=dict)

    def converted(self, unit: Unit | None, convert: Converter) -> Floats:
        """A cell's own unit beats the column's. One that does not fit becomes a fault."""
        values = np.array(convert(self.values, unit))
        for own, rows in self.own_units.items():
            try:
                values[rows] = convert(self.values, own)[rows]
            except TextError as error:
                values[rows] = np.nan
                self.faults.update(dict.fromkeys(rows, error))
        return values


def texts_of(cells: pl.Series) -> pl.Series:
    if cells.dtype.is_nested() or cells.dtype in (pl.Binary, pl.Duration):
        return pl.Series(
            [None if cell is None else str(cell) for cell in cells.to_list()], dtype=pl.String
        )
    return cells.cast(pl.String).str.strip_chars()


def merged(chunk: pl.DataFrame, part: Part, name: str) -> pl.Series:
    """A header's cells. If it is repeated, each row may fill one of its columns."""
    columns = [chunk[str(place)] for place in part.places]
    if len(columns) == 1:
        return columns[0]
    filled = pl.DataFrame([texts_of(cells).replace("", None) for cells in columns])
    clashes = filled.select(pl.sum_horizontal(pl.all().is_not_null()) > 1).to_series()
    if clashes.any():
        raise InputError(
            f"{name}:{chunk[LINE].filter(clashes)[0]}: the header {quoted(part.header)} stands "
            f"{len(columns)} times, and this row fills more than one",
            "Give the columns different headers, then map or add them with --column.",
        )
    return filled.select(pl.coalesce(pl.all())).to_series()


def _marks_in(cells: pl.Series) -> tuple[set[str], bool]:
    """The decimal marks that these cells show, and whether some could have either."""
    if cells.dtype != pl.String or cells.null_count() == len(cells):
        return set(), False
    marked = cells.filter(cells.str.contains("[.,]"))
    digits = marked.str.strip_chars().str.extract(_DIGITS).drop_nulls()
    digits = digits.filter(digits.str.contains("[.,]") & ~digits.str.contains(r"^\d+\.\d\d?\.\d+$"))
    is_doubtful = digits.str.contains(_EITHER_MARK)
    shapes = digits.filter(~is_doubtful).head(_TEXTS_LOOKED_AT).unique()
    return set(map(decimal_mark, shapes)), bool(is_doubtful.any())


def decimal_marks(sheet: Sheet, sources: Iterable[Source], stated: str | None) -> dict[Part, str]:
    """Each column's mark: its own, else that of the other inputs, else that of all other columns.

    It is empty where they do not tell. The file is read on only while a number is in doubt.
    """
    own: dict[Part, set[str]] = {part: set() for each in sources for part in each.parts}
    if stated:
        return dict.fromkeys(own, stated)
    anywhere: set[str] = set()
    for chunk, _ in sheet.chunks():
        in_doubt = False
        for part, marks in own.items():
            for place in part.places:
                shown, is_doubtful = _marks_in(chunk[str(place)])
                marks |= shown
                in_doubt |= is_doubtful
        if any(own.values()):
            break
        anywhere.update(*(_marks_in(cells)[0] for cells in chunk[:, 2:]))
        # Elsewhere, 2.1 may be a version or a clause, in a file whose numbers have commas.
        anywhere -= set() if sheet.commas_separate else {"."}
        if anywhere or sheet.commas_separate or not in_doubt:
            break
    in_file = set().union(*own.values()) or anywhere
    return {
        part: min(shown) if len(shown := marks or in_file) == 1 else ""
        for part, marks in own.items()
    }


def _read_numbers(cells: pl.Series, mark: str, quantity: Quantity, sheet: Sheet) -> Numbers:
    if cells.dtype.is_numeric():
        # By way of its text, a float32 0.1 stays 0.1.
        exact = cells.cast(pl.String) if cells.dtype == pl.Float32 else cells
        return Numbers(exact.cast(pl.Float64).to_numpy(writable=True))
    texts = texts_of(cells)
    # Where commas separate the cells, nobody means 1234 by a bare 1.234.
    points_are_decimal = mark == "." or (not mark and sheet.commas_separate)
    plain = texts.str.replace(",", ".", literal=True) if mark == "," else texts
    numbers = plain.cast(pl.Float64, strict=False)
    if not points_are_decimal:
        is_suspect = texts.str.contains(r"\." if mark else _EITHER_MARK).fill_null(False)
        numbers = numbers.set(is_suspect, None) if is_suspect.any() else numbers
    result = Numbers(numbers.to_numpy(writable=True))
    rest = (numbers.is_null() & (texts != "").fill_null(False)).arg_true()
    for text, rows in _rows_by_text(texts, rest):
        try:
            own_mark = "." if points_are_decimal and "," not in text else mark
            value, unit = _number(text, own_mark, quantity)
        except TextError as error:
            result.faults.update(dict.fromkeys(rows, error))
            continue
        result.values[rows] = value
        if unit:
            result.own_units.setdefault(unit, []).extend(rows)
    return result


def _rows_by_text(texts: pl.Series, rows: pl.Series) -> Iterable[tuple[str, list[int]]]:
    frame = pl.DataFrame({"text": texts.gather(rows), "row": rows})
    return frame.group_by("text", maintain_order=True).agg("row").iter_rows()


def _number(text: str, mark: str, quantity: Quantity) -> tuple[float, Unit | None]:
    if text.casefold() in ABSENT:
        return np.nan, None
    if UNCLEAR in text:
        raise TextError(text, UNCLEAR_MEND)
    # A spreadsheet's ways of keeping a number as text, and an amount with its currency in front.
    text = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    text = f"{text[1:]} €" if text.startswith("€") else text
    amount = read_amount(text, mark=mark)
    unit = read_unit_in_any_case(amount.unit, quantity.measure) if amount.unit else None
    return float(amount.number), unit


def read_part(sheet: Sheet, chunk: pl.DataFrame, source: Source, part: Part, mark: str) -> Numbers:
    """One header's cells. A number that could mean two things stops the whole file."""
    cells, quantity = merged(chunk, part, sheet.name), source.quantity
    if quantity.choices:
        return _read_choices(cells, quantity)
    numbers = _read_numbers(cells, mark, quantity, sheet)
    if (part.unit or quantity.measure).text.startswith(("€/", "EUR/")):
        # Excel's currency format shows a price per kWh, or a cost per year, with a bare €.
        for unit in [unit for unit in numbers.own_units if unit.text in ("€", "EUR")]:
            del numbers.own_units[unit]
    for row, fault in numbers.faults.items():
        if isinstance(fault, AmbiguousNumberError):
            where = f"{sheet.name}:{chunk[LINE][row]}: column {quoted(part.header)}"
            raise InputError(f"{where}: {fault.message}", fault.mend)
    sheet.notes.update(dict.fromkeys(part.notes))
    divisor = divisor_of(sheet, part.header, part.divisor, mark)
    if part.factor != 1 or divisor != 1:
        # A cell with a unit of its own does not need the stated one, nor its factor.
        own = [row for rows in numbers.own_units.values() for row in rows]
        with np.errstate(over="ignore"):
            with_unit = Conversion(1 / divisor).of(numbers.values[own])
            numbers.values[:] = Conversion(part.factor / divisor).of(numbers.values)
        numbers.values[own] = with_unit
    return numbers


def divisor_of(sheet: Sheet, header: str, text: str, mark: str) -> Fraction:
    """The number in a column's cell of the row of divisors. An empty cell divides by 1."""
    if text.casefold() in ABSENT:
        if sheet.divisors:
            sheet.notes[f"the row of divisors has no number for the column {quoted(header)}"] = None
        return Fraction(1)
    try:
        is_point = not mark and sheet.commas_separate and "," not in text
        # One divisor may have another mark than the data, so only 1.000 needs the file's.
        amount = read_amount(text, mark=decimal_mark(text) or ("." if is_point else mark))
        if amount.unit or not 1e-100 < abs(amount.number) < 1e100:
            raise TextError(f"{quoted(text)} cannot divide", "Write a number such as 1, 10 or 100.")
    except TextError as error:
        message = f"{sheet.name}: the divisor of the column {quoted(header)}: {error.message}"
        raise InputError(message, error.mend) from None
    if amount.number != 1:
        note = f"the column {quoted(header)} is divided by {amount.number:f}"
        sheet.notes[f"{note}, as the row of divisors says"] = None
    return Fraction(amount.number)


def assumed_unit(source: Source, part: Part, numbers: Numbers, unit: Unit) -> dict[str, None]:
    """The note for a mapped column whose bare numbers are taken to be in `unit`, if one is due."""
    has_bare = np.sum(~np.isnan(numbers.values)) > sum(map(len, numbers.own_units.values()))
    if part.unit or not source.is_mapped or not has_bare or source.quantity.measure.text == "-":
        return {}
    taken = "fractions" if unit.text == "-" else f"in {unit.text}"
    note = f"the column {quoted(part.header)} names no unit, so its numbers are taken as {taken}"
    return {note: None}


def _read_choices(cells: pl.Series, quantity: Quantity) -> Numbers:
    texts, known = texts_of(cells), set(map(folded, quantity.choices))
    codes, faults = {}, {}
    for text in texts.drop_nulls().unique():
        is_known = folded(text) in known
        if is_known or text.casefold() not in ABSENT:
            reader = ValueReader(quantity, is_from_file=True)
            code = float(reader.read(text if is_known else text.removesuffix(".0")))
            if reader.faults:
                faults[text] = reader.faults[()]
            else:
                codes[text] = code
    result = Numbers(
        texts.replace_strict(codes, default=None, return_dtype=pl.Float64).to_numpy(writable=True)
    )
    for text, rows in _rows_by_text(texts, texts.is_in(list(faults)).arg_true()) if faults else ():
        result.faults.update(dict.fromkeys(rows, faults[text]))
    return result
