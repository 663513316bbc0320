"""Writes the sheets of quantities, with all that stands beside their values."""

from collections.abc import Iterable, Sequence
from typing import Any

from heatkpi.engine.plan import Step
from heatkpi.engine.results.outcome import citation
from heatkpi.export.selection import Selection
from heatkpi.export.xlsx import entries
from heatkpi.export.xlsx.book import Column
from heatkpi.export.xlsx.cells import Cells
from heatkpi.export.xlsx.layout import (
    CHECK,
    INPUTS,
    RESULTS,
    SERIES_HEAD,
    STEPS,
    USED,
    VALUE,
    WARNINGS,
    Table,
)
from heatkpi.export.xlsx.validation import allowed_text, validation
from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.model.notes import notes_on
from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import amount_text
from heatkpi.wording import one_line, printable

_INPUT_WIDTHS = {"id": 0, "value": 16, "unit": 12, "check": 26, "title": 46, "allowed": 28}
_INPUT_WIDTHS |= {"if blank": 26, "source": 30, "name": 0, "checked value": 16}
_STEP_WIDTHS = {"id": 0, "value": 16, "unit": 12, "title": 46, "source": 30, "name": 0}
_STEP_WIDTHS |= {"as the method writes it": 60}
_WARNING_WIDTHS = {"about": 0, "holds": 10, "warning": 100}
_SERIES_WIDTH, _WIDEST_NAME, _LONGEST_SHOWN = 17, 40, 400
_STYLES = {"unit": "unit", **dict.fromkeys(("id", "title", "about", "warning"), "text")}
_A4 = 9
_MARKS = {
    entries.REFUSED: {"font_color": "#9C0006", "bg_color": "#FFC7CE"},
    entries.EXAMPLE: {"font_color": "#9A5B00"},
    entries.EXAMPLE_SERIES: {"font_color": "#9A5B00"},
    entries.ENDS_AS_EXAMPLE: {"font_color": "#9C0006"},
}


def add_sheet(cells: Cells, selection: Selection, name: str) -> Any:
    sheet = cells.workbook.add_worksheet(name)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_margins(left=0.4, right=0.4, top=0.5)
    cited = printable(one_line(citation(selection.plan)))[-100:].replace("&", "&&")
    sheet.set_footer(f"&L{cited}&R&A, page &P")
    return sheet


def write_inputs(cells: Cells, selection: Selection) -> None:
    sheet, book = cells.workbook.get_worksheet_by_name(INPUTS), cells.layout.book
    used = {column.step.id: column for column in book.columns if column.role == "used"}
    series = {c.step.id: c for c in book.columns if c.role == "entry" and c.axes}
    rows = []
    for row, id in enumerate(selection.inputs, 1):
        quantity, step = selection.catalogue.quantity(id), used[id].step
        is_optional = id in selection.optional
        if_blank = _if_blank(selection, quantity) if is_optional else "#N/A where it is needed"
        if id in series:
            if_blank = f"the series on {cells.layout.addresses[series[id]].sheet}"
        described = [step.title, allowed_text(quantity), if_blank, quantity.ref, used[id].name]
        rows.append([id, "", _unit(step), "", *described, ""])
        sheet.data_validation(row, VALUE, row, VALUE, validation(book, quantity))
    has_titles = any(selection.catalogue.quantity(id).choice_titles for id in selection.inputs)
    _write_rows(cells, sheet, _INPUT_WIDTHS | ({"allowed": 46} if has_titles else {}), rows)
    for row, id in enumerate(selection.inputs, 1):
        if id in series:
            cells.link(sheet, row, USED, series[id])
    _mark_checks(cells, sheet, 1, CHECK, max(len(rows), 1), CHECK)


def _if_blank(selection: Selection, quantity: Quantity) -> str:
    if (default := quantity.definition) is None:
        return "not given"
    text = default.text
    if isinstance(default.tree, syntax.Value) and not quantity.choices:
        text = amount_text(default.tree.value, quantity.measure)
    return _quoted(text, notes_on(selection.catalogue, quantity, default))


def write_results(cells: Cells, selection: Selection) -> None:
    sheet = cells.workbook.get_worksheet_by_name(RESULTS)
    by_id = {c.step.id: c for c in cells.layout.book.columns if c.role == "result"}
    results = [by_id[selection.plan.steps[index].id] for index in selection.plan.targets]
    _write_rows(cells, sheet, _STEP_WIDTHS, [_row(each, each.step.id) for each in results])
    for row, column in enumerate(results, 1):
        if column.axes:
            cells.link(sheet, row, VALUE, column)


def write_steps(cells: Cells) -> None:
    rows = [_row(column, _label(column)) for column in _on(cells, STEPS)]
    _write_rows(cells, cells.workbook.get_worksheet_by_name(STEPS), _STEP_WIDTHS, rows)


def write_warnings(cells: Cells) -> None:
    rows = [[column.step.label, "", one_line(column.step.title)] for column in _on(cells, WARNINGS)]
    sheet = cells.workbook.get_worksheet_by_name(WARNINGS)
    _write_rows(cells, sheet, _WARNING_WIDTHS, rows)
    mark = cells.workbook.add_format(_MARKS[entries.REFUSED])
    sheet.conditional_format(
        1, 0, len(rows), 2, {"type": "formula", "criteria": "=$B2", "format": mark}
    )


def write_table(cells: Cells, selection: Selection, table: Table) -> None:
    sheet, book = cells.workbook.get_worksheet_by_name(table.sheet), cells.layout.book
    axes = [book.axes[axis] for axis in table.axes]
    heads = [[local_name(axis.id), axis.title, "", "", ""] for axis in axes]
    heads += (_head(selection, column) for column in table.columns)
    widths = [max(_SERIES_WIDTH, _width([head[0]])) for head in heads]
    for row, texts in enumerate(zip(*heads, strict=True)):
        for across, text in enumerate(texts):
            cells.text(sheet, row, across, text, "subhead" if row else "head")
        cells.fit(sheet, row, texts, widths)
    for across, width in enumerate(widths):
        sheet.set_column(across, across, width)
    for row, place in enumerate(book.places(table.axes), SERIES_HEAD):
        for across, axis in enumerate(axes):
            if axis.labels:
                cells.text(sheet, row, across, axis.labels[place[axis.id]], "check")
            else:
                sheet.write_number(row, across, place[axis.id] + 1, cells.format("check"))
    last = SERIES_HEAD + book.size(table.axes) - 1
    for across, column in enumerate(table.columns, len(axes)):
        if column.role == "entry":
            rule = validation(book, selection.catalogue.quantity(column.step.id))
            sheet.data_validation(SERIES_HEAD, across, last, across, rule)
        elif column.role == "check":
            _mark_checks(cells, sheet, SERIES_HEAD, across, last, across)
    sheet.freeze_panes(SERIES_HEAD, len(axes))
    sheet.repeat_rows(0, SERIES_HEAD - 1)
    sheet.repeat_columns(0, len(axes) - 1)
    sheet.set_print_scale(70)


def _head(selection: Selection, column: Column) -> list[str]:
    _, _, unit, title, source, name, _ = _row(column, "")
    if column.role == "check":
        return [_label(column), "", "", "", ""]
    if column.role == "entry":
        quantity = selection.catalogue.quantity(column.step.id)
        is_optional = quantity.id in selection.optional
        if_blank = f"if blank: {_if_blank(selection, quantity)}" if is_optional else ""
        return [quantity.id, title, unit, allowed_text(quantity), if_blank]
    return [_label(column), title, unit, source, name]


def _on(cells: Cells, sheet: str) -> list[Column]:
    return [column for column, address in cells.layout.addresses.items() if address.sheet == sheet]


def _label(column: Column) -> str:
    """On a sheet of series, a bare id stands only above its entries or its computed values."""
    if column.role == "part":
        return f"({column.name})"
    if column.role == "before":
        return f"previous({column.step.label})"
    return {"check": "check of ", "used": "checked "}.get(column.role, "") + column.step.label


def _row(column: Column, label: str) -> list[str]:
    step = column.step
    if column.role == "part":
        title = f"Part of {step.label}" if step.id else "Part of a warning"
        return [label, "", "", "" if step.origin == "table" else title, "", column.name, ""]
    if column.role == "before":
        return [label, "", _unit(step), "The value one place earlier", "", column.name, ""]
    text = _quoted(step.text if step.origin != "parameter" else "", step.notes)
    return [label, "", _unit(step), step.title, step.source, column.name, text]


def _quoted(formula: str, notes: Iterable[str]) -> str:
    """Each note has a line of its own."""
    lines = filter(None, map(one_line, (formula, *notes)))
    return "\n".join(
        line if len(line) <= _LONGEST_SHOWN else f"{line[:_LONGEST_SHOWN]} ..." for line in lines
    )


def _unit(step: Step) -> str:
    return "" if step.choices else str(step.unit.text if step.unit.is_percent else step.unit)


def _width(names: Sequence[str]) -> int:
    return min(max(map(len, names)) + 3, _WIDEST_NAME)


def _write_rows(
    cells: Cells, sheet: Any, heads: dict[str, int], rows: Sequence[Sequence[str]]
) -> None:
    """A column with the width 0 is fitted to its texts."""
    widths = [
        width or _width([head, *(row[across] for row in rows)])
        for across, (head, width) in enumerate(heads.items())
    ]
    for across, head in enumerate(heads):
        cells.text(sheet, 0, across, head, f"{head} head" if head in ("value", "unit") else "head")
        sheet.set_column(across, across, widths[across])
    for row, texts in enumerate(rows, 1):
        for across, (head, text) in enumerate(zip(heads, texts, strict=True)):
            cells.text(sheet, row, across, text, _STYLES.get(head, "quiet"))
        cells.fit(sheet, row, texts, widths)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)


def _mark_checks(cells: Cells, sheet: Any, *area: int) -> None:
    for status, look in _MARKS.items():
        mark = cells.workbook.add_format(look)
        rule = {"type": "cell", "criteria": "==", "value": f'"{status}"', "format": mark}
        sheet.conditional_format(*area, rule)
