"""An input sheet to fill in, which --input reads back."""

import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from heatkpi.engine.calculation import Calculation
from heatkpi.errors import InputError
from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import amount_text, range_text
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.tables import text_cell, write_table
from heatkpi.outputs.whole_files import check_target, whole_file
from heatkpi.wording import listing, one_line

_SUFFIXES = (".xlsx", ".csv", ".tsv")
_HEADER_ROW, _LAST_ROW = 3, 10_000
_LONGEST_LIST = 255
_COLUMN_CHARACTERS, _LINE_POINTS = 26, 15


def write_template(
    calculation: Calculation, given: Sequence[str], path: Path, csv_style: str = "plain"
) -> list[str]:
    """Gives the ids of the columns. `given` are quantities to enter in place of their formulas."""
    check_target(path, _SUFFIXES)
    style = style_for(csv_style, path)
    if os.path.exists(path):
        raise InputError(f"{path} exists already, and may be filled in", "Choose another name.")
    catalogue = calculation.catalogue
    wanted = {*given, *calculation.inputs(given, behind_defaults=False)}
    quantities = [
        q for m in catalogue.methods.values() for id, q in m.quantities.items() if id in wanted
    ]
    if not quantities:
        raise InputError("these targets need no input", "Compute them with eval.")
    if path.suffix.lower() == ".xlsx":
        with whole_file(path) as draft:
            _write_workbook(draft, quantities)
    else:
        # The titles take the place of the header, since the ids must come last.
        write_table(path, [[(_title(q) or q.name, [_hint(q), q.id]) for q in quantities]], style)
    return [quantity.id for quantity in quantities]


def _title(quantity: Quantity) -> str:
    """The inputs of two instances have the same titles."""
    is_copy = quantity.title and quantity.instance
    return f"{quantity.title} ({quantity.instance})" if is_copy else quantity.title


def _hint(quantity: Quantity) -> str:
    unit, default = quantity.measure, quantity.definition
    titles = ((word, one_line(quantity.title_of(word))) for word in quantity.choices)
    choices = [f"{word} ({title})" if title else word for word, title in titles]
    parts = [f"one of {listing(choices, 'or', 30)}" if choices else f"a number in {unit.text}"]
    if not quantity.choices and not unit.symbols:
        parts = ["a plain number"]
    elif unit.is_percent:
        parts = ["a percentage, with its % sign"]
    parts.append(range_text(quantity.allowed, unit))
    if quantity.axes:
        parts.append(f"a list along {listing(map(local_name, quantity.axes))}, as in [1, 2, 3]")
    if default and quantity.role == "input":
        tree = default.tree
        text = amount_text(tree.value, unit) if isinstance(tree, syntax.Value) else default.text
        parts.append(f"if empty: {text}" if len(text) <= 40 else "may be empty")
    return "; ".join(filter(None, parts))


def _write_workbook(path: Path, quantities: Sequence[Quantity]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = "Inputs"
    heads = [("Name of the case", "any text; it is copied to the results", "case")]
    heads += [(_title(quantity), _hint(quantity), quantity.id) for quantity in quantities]
    bold = Font("Calibri", 11, bold=True)
    fonts = (bold, Font("Calibri", 11, italic=True, color="555555"), bold)
    widths = [max(_COLUMN_CHARACTERS, len(id) + 3) for _, _, id in heads]
    for texts, font in zip(zip(*heads, strict=True), fonts, strict=True):
        sheet.append([text_cell(sheet, text) for text in texts])
        # LibreOffice does not always fit a row to its wrapped text.
        lines = max(len(textwrap.wrap(t, w - 2)) for t, w in zip(texts, widths, strict=True))
        sheet.row_dimensions[sheet.max_row].height = lines * _LINE_POINTS
        for cell in sheet[sheet.max_row]:
            cell.font, cell.fill = font, PatternFill("solid", fgColor="E8EEF4")
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    sheet.freeze_panes = f"B{_HEADER_ROW + 1}"
    for number, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    for number, quantity in enumerate(quantities, 2):
        letter = get_column_letter(number)
        # Excel would make a date or a number of some choices.
        form = "@" if quantity.choices else "0.0#%" if quantity.measure.is_percent else "General"
        sheet.column_dimensions[letter].number_format = form
        if rule := _validation(quantity, book):
            rule.add(f"{letter}{_HEADER_ROW + 1}:{letter}{_LAST_ROW}")
            sheet.add_data_validation(rule)
    book.save(path)


def _validation(quantity: Quantity, book: Any) -> Any:
    from openpyxl.worksheet.datavalidation import DataValidation

    shared: dict[str, Any] = {
        "allow_blank": True,
        "showErrorMessage": True,
        "error": f"Enter {_hint(quantity)}."[:255],
    }
    low, high = quantity.allowed.low, quantity.allowed.high
    if quantity.axes:
        return None
    if quantity.choices:
        return DataValidation(type="list", formula1=_choice_list(quantity.choices, book), **shared)
    if low is not None and high is not None:
        return DataValidation(
            type="decimal", operator="between", formula1=repr(low), formula2=repr(high), **shared
        )
    operator: Any
    if low is not None:
        operator = "greaterThan" if quantity.range.low_is_open else "greaterThanOrEqual"
    else:
        operator = "lessThan" if quantity.range.high_is_open else "lessThanOrEqual"
    end = high if low is None else low
    return (
        None
        if end is None
        else DataValidation(type="decimal", operator=operator, formula1=repr(end), **shared)
    )


def _choice_list(choices: Sequence[str], book: Any) -> str:
    """The list itself, or where Excel could not read that, a row of a hidden sheet."""
    from openpyxl.utils import get_column_letter

    text = ",".join(choices)
    if len(text) <= _LONGEST_LIST and all(re.fullmatch(r"\w[\w +.-]*", c) for c in choices):
        return f'"{text}"'
    lists = book["Choices"] if "Choices" in book else book.create_sheet("Choices")
    lists.sheet_state = "hidden"
    lists.append([text_cell(lists, choice) for choice in choices])
    return f"Choices!$A${lists.max_row}:${get_column_letter(len(choices))}${lists.max_row}"
