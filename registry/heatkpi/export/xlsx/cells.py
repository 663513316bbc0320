"""Writes single cells: texts that stay texts, and formulas with their stored values."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from heatkpi.engine.arrays.run import Run
from heatkpi.engine.results.diagnosis import does_not_apply
from heatkpi.export.xlsx.book import Column, Value
from heatkpi.export.xlsx.entries import as_cell
from heatkpi.export.xlsx.formulas import DOES_NOT_APPLY
from heatkpi.export.xlsx.layout import Layout

_LONGEST_TEXT = 32_767
_NUMERAL = re.compile(r"-?\d+(\.\d+)?(E[-+]\d+)?")
_LINE_POINTS, _MOST_LINES = 15, 16
_STYLES: dict[str, dict[str, Any]] = {
    "head": {"bold": True, "bg_color": "#E8EEF4", "text_wrap": True},
    "subhead": {"font_color": "#555555", "bg_color": "#E8EEF4", "text_wrap": True},
    "unit": {"text_wrap": True, "align": "left", "indent": 1},
    "value head": {"bold": True, "bg_color": "#E8EEF4", "align": "right"},
    "unit head": {"bold": True, "bg_color": "#E8EEF4", "align": "left", "indent": 1},
    "text": {"text_wrap": True, "align": "left"},
    "quiet": {"font_color": "#666666", "text_wrap": True, "align": "left"},
    "link": {"font_color": "#0B57A4", "underline": 1, "align": "right"},
    "entry": {"bg_color": "#FFF8DC", "border": 1, "border_color": "#D9D2B0", "align": "right"},
    "check": {"font_color": "#666666", "align": "left", "indent": 1},
    "result": {"bold": True, "align": "right"},
    "part": {"font_color": "#666666", "align": "right"},
    "used": {"align": "right"},
    "step": {"align": "right"},
    "before": {"align": "right"},
    "warning": {"align": "left"},
}


class Cells:
    def __init__(self, workbook: Any, layout: Layout, done: Run) -> None:
        self.workbook, self.layout, self._done = workbook, layout, done
        self._formats: dict[tuple[str, str], Any] = {}

    def format(self, style: str, number_format: str = "General") -> Any:
        if (style, number_format) not in self._formats:
            properties = {"valign": "top", "num_format": number_format, **_STYLES[style]}
            self._formats[style, number_format] = self.workbook.add_format(properties)
        return self._formats[style, number_format]

    def text(self, sheet: Any, row: int, across: int, text: str, style: str = "text") -> None:
        if text:
            sheet.write_string(row, across, text[:_LONGEST_TEXT], self.format(style))
        else:
            sheet.write_blank(row, across, None, self.format(style))

    def fit(self, sheet: Any, row: int, texts: Sequence[str], widths: Sequence[int]) -> None:
        """LibreOffice does not always fit a row to its wrapped text."""
        pairs = zip(texts, widths, strict=True)
        lines = max(
            sum(len(textwrap.wrap(line, width)) for line in text[:2000].splitlines())
            for text, width in pairs
        )
        sheet.set_row(row, min(max(lines, 1), _MOST_LINES) * _LINE_POINTS)

    def link(self, sheet: Any, row: int, across: int, column: Column) -> None:
        address = self.layout.addresses[column]
        target = f"internal:{address.prefix()}{address.cell().replace('$', '')}"
        sheet.write_url(row, across, target, self.format("link"), "see its series")

    def column(self, column: Column) -> None:
        address = self.layout.addresses[column]
        sheet = self.workbook.get_worksheet_by_name(address.sheet)
        style, stored = self.format(column.role, _number_format(column)), self.stored(column)
        if column.formula is None:
            for row, value in enumerate(stored, address.row):
                write = sheet.write_string if isinstance(value, str) else sheet.write
                write(row, address.column, value, style)
            return
        formulas = zip(self.layout.formulas(column), stored, strict=True)
        for row, (formula, value) in enumerate(formulas, address.row):
            if column.role != "result" and (number := _number(formula)) is not None:
                sheet.write_number(row, address.column, number, style)
            else:
                sheet.write_formula(row, address.column, f"={formula}", style, value)

    def shorten_numbers(self) -> None:
        """Four decimals are shown of a computed number, unless it is small."""
        areas: dict[str, list[str]] = {}
        for column, address in self.layout.addresses.items():
            is_number = not column.choices and _number_format(column) == "General"
            if (
                is_number
                and column.role in ("result", "step", "before")
                and not _is_parameter(column)
            ):
                cells = address.range(0, self.layout.book.size(column.axes) - 1)
                areas.setdefault(address.sheet, []).append(cells.replace("$", ""))
        rule = {"type": "cell", "criteria": "not between", "minimum": -0.1, "maximum": 0.1}
        short = self.workbook.add_format({"num_format": "#,##0.0###"})
        for name, ranges in areas.items():
            options = {**rule, "format": short, "multi_range": " ".join(ranges)}
            self.workbook.get_worksheet_by_name(name).conditional_format(ranges[0], options)

    def stored(self, column: Column) -> Iterator[Value]:
        """An empty text has a spreadsheet compute the cell as it opens the file."""
        if column.stored is not None:
            yield from column.stored
        elif column.slot is None:
            yield from [""] * self.layout.book.size(column.axes)
        elif column.role == "warning":
            yield bool((self._done.values[column.slot] == 1).any())
        else:
            values, taken = self._done.values[column.slot], self._done.grid.taken
            codes = taken(values, column.axes).ravel().tolist()
            is_apart = does_not_apply(self._done, column.slot) & (column.role == "result")
            apart = taken(is_apart.astype(float), column.axes).ravel().tolist()
            for code, is_left_out in zip(codes, apart, strict=True):
                value = DOES_NOT_APPLY if is_left_out else as_cell(code, column.choices)
                is_odd = isinstance(value, str) and (value[:1] == "#" or not value.isprintable())
                yield "#N/A" if value is None else "" if is_odd else value


def _is_parameter(column: Column) -> bool:
    return column.step.origin in ("parameter", "table")


def _number(formula: str) -> float | None:
    """A parameter is a plain cell, and no formula."""
    return float(formula) if _NUMERAL.fullmatch(formula) else None


def _number_format(column: Column) -> str:
    choices = column.step.choices
    # Excel would make a date or a number of some choices. In a text cell, TRUE would be lost.
    if column.role == "entry" and not all(choice.isalpha() for choice in choices):
        return "@"
    is_value = column.role not in ("check", "part", "warning")
    return "0.0#%" if is_value and column.step.unit.is_percent else "General"
