"""The sheet that describes a workbook: its origin, how to use it, and its status."""

from collections.abc import Iterator, Sequence

from heatkpi.engine.plan import NOISE
from heatkpi.export.selection import Selection
from heatkpi.export.xlsx import entries, formulas
from heatkpi.export.xlsx.cells import Cells
from heatkpi.export.xlsx.layout import ABOUT, CHECK, CHOICES, INPUTS, RESULTS, VALUE, Address
from heatkpi.export.xlsx.names import WHOLE
from heatkpi.export.xlsx.prefill import Prefill
from heatkpi.export.xlsx.recurrences import BEFORE
from heatkpi.ids import local_name
from heatkpi.model.objects import unconfirmed_steps
from heatkpi.model.terms import APPLIES
from heatkpi.model.unit_sizes import unit_sentences
from heatkpi.wording import counted, listing

_WIDTHS = (16, 120)
_GUIDE = (
    ("inputs", "Fill the yellow cells. Clear each prefilled value that you do not replace."),
    ("#N/A", "A needed input is blank, an input is refused, or the method gives no value here."),
    ("refused", "A value is out of range, no number or no choice. Then every result is #N/A."),
    (
        "series",
        "A series has a row for each place, on a sheet of its own. A value in its row on the sheet "
        "Inputs holds for every place instead.",
    ),
    (
        "names",
        "Formulas use the names that stand beside the values. The name of a series means its cell "
        f"in the same row, and with {WHOLE} at its end the whole column.",
    ),
)
_PREVIOUS = (
    f"A name with _{BEFORE} at its end is the value of the row above, or of the place before where "
    "a series has several axes. At the first place it is the start value."
)
_DOES_NOT_APPLY = (
    "The method does not define this result for your case. The result's row on the sheet Results "
    "says when it applies."
)


def prefill_text(prefill: Prefill) -> str:
    sources = []
    if examples := prefill.examples:
        names = listing(map(local_name, examples), most=4)
        sources.append(f"values from the example{'s' * (len(examples) > 1)} {names}")
    if prefill.made_up:
        sources.append(f"made-up values for {listing(map(local_name, prefill.made_up), most=4)}")
    return f"The inputs are prefilled with {', and '.join(sources)}." if sources else ""


def write_about(cells: Cells, selection: Selection, prefill: Prefill, notes: Sequence[str]) -> None:
    sheet = cells.workbook.get_worksheet_by_name(ABOUT)
    rows = [*_origin(selection), *(("note", note) for note in notes)]
    rows = [row for row in (*rows, ("example", prefill_text(prefill)), *_GUIDE) if row[1]]
    rows += _features(selection)
    rows += [(formulas.INPUTS_OK.text, ""), (formulas.NOISE.text, "")]
    rows.append(("", "Values within this relative distance are equal, wherever that decides."))
    for row, texts in enumerate(rows):
        cells.text(sheet, row, 0, texts[0], "head")
        cells.text(sheet, row, 1, texts[1])
        cells.fit(sheet, row, texts, _WIDTHS)
    for across, width in enumerate(_WIDTHS):
        sheet.set_column(across, across, width)
    is_ok, noise = (Address(ABOUT, len(rows) - up, VALUE) for up in (3, 2))
    refusals = _count(selection, entries.REFUSED)
    sheet.write_formula(is_ok.row, VALUE, f"={refusals}=0", cells.format("text"), True)
    sheet.write_number(noise.row, VALUE, NOISE, cells.format("text", "0E+00"))
    for formula, address in ((formulas.INPUTS_OK, is_ok), (formulas.NOISE, noise)):
        cells.workbook.define_name(formula.text, f"={address.prefix()}{address.cell()}")


def _origin(selection: Selection) -> Iterator[tuple[str, str]]:
    plan = selection.plan
    for name, edition in plan.editions:
        method = selection.catalogue.methods[name]
        yield "method", f"{name}: {method.title}" if method.title else name
        yield from (("source", method.source), ("edition", edition), ("status", method.status))
        for each in method.instances.values():
            title = f": {each.title}" if each.title else ""
            yield "instance", f"{name}.{each.name} is an instance of {each.method}{title}"
    yield from (("unit", sentence) for sentence in unit_sentences(selection.catalogue))
    yield "variants", ", ".join(plan.variants)
    yield "fingerprint", plan.fingerprint
    yield "evidence", unconfirmed_steps(step.evidence for step in plan.steps)


def _features(selection: Selection) -> Iterator[tuple[str, str]]:
    """The rows that only some workbooks need."""
    plan = selection.plan
    if any(operation.name == "state" for operation in plan.operations):
        yield "previous", _PREVIOUS
    if any(plan.operations[plan.steps[i].slot].options == (APPLIES,) for i in plan.targets):
        yield formulas.DOES_NOT_APPLY, _DOES_NOT_APPLY


def _count(selection: Selection, status: str) -> str:
    checks = Address(INPUTS, 1, CHECK)
    return f'COUNTIF({checks.prefix()}{checks.range(0, len(selection.inputs))},"{status}")'


def write_states(cells: Cells, selection: Selection, prefill: Prefill, left_out: int) -> None:
    """In the header rows, so that columns A and B hold nothing but ids and values below them."""
    examples = "+".join(
        _count(selection, each) for each in (entries.EXAMPLE, entries.EXAMPLE_SERIES)
    )
    warnings = [column for column in cells.layout.book.columns if column.role == "warning"]
    prefilled = "Some inputs are as prefilled from an example."
    states = [
        ("NOT(inputs_ok)", False, "An input is refused, so every result is #N/A."),
        (f"{examples}>0", bool(prefill.values), prefilled),
    ]
    columns = cells.layout.book.columns
    if any(column.role == "entry" and column.axes for column in columns):
        ends = (column.stored for column in columns if column.role == "check" and not column.axes)
        is_left = [entries.ENDS_AS_EXAMPLE] in ends
        test = f"{_count(selection, entries.ENDS_AS_EXAMPLE)}>0"
        states.append((test, is_left, "A series still ends with rows of the example."))
    _write_state(cells, INPUTS, CHECK, "check", states)
    if warnings:
        holds = f"OR({cells.layout.addresses[warnings[0]].prefix()}$B$2:$B${len(warnings) + 1})"
        is_held = any(next(cells.stored(column)) for column in warnings)
        states.append((holds, is_held, "See the sheet Warnings."))
    if left_out:
        states.append(("TRUE", True, f"Left out: {counted(left_out, 'result')}; see About."))
    _write_state(cells, RESULTS, 3, "title", states)


def _write_state(
    cells: Cells, name: str, across: int, head: str, states: Sequence[tuple[str, bool, str]]
) -> None:
    sheet = cells.workbook.get_worksheet_by_name(name)
    formula = "".join(f'&IF({test},CHAR(10)&"{text}","")' for test, _, text in states)
    stored = "".join(f"\n{text}" for _, holds, text in states if holds)
    sheet.write_formula(0, across, f'="{head}"{formula}', cells.format("head"), head + stored)
    sheet.set_row(0, 62)


def write_choices(cells: Cells) -> None:
    """Two columns for each list: its choices, and their places."""
    sheet = cells.workbook.get_worksheet_by_name(CHOICES)
    for number, (choices, names) in enumerate(cells.layout.book.choice_lists.items()):
        for across, own in enumerate(names, 2 * number):
            address = Address(CHOICES, 1, across)
            cells.text(sheet, 0, across, own, "head")
            sheet.set_column(across, across, len(own) + 3)
            rows = address.range(0, len(choices) - 1)
            cells.workbook.define_name(own, f"={address.prefix()}{rows}")
        for row, choice in enumerate(choices, 1):
            cells.text(sheet, row, 2 * number, choice)
            sheet.write_number(row, 2 * number + 1, row, cells.format("quiet"))
