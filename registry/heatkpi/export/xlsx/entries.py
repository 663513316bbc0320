"""The cells that users fill, and the formulas that check them.

Validation stops only what is typed. These formulas stop what is pasted or written by a program.
"""

import math
from collections.abc import Collection
from dataclasses import replace

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.values import SYNONYMS
from heatkpi.engine.plan import Step
from heatkpi.export.xlsx.book import Book, Column, Reference, Value
from heatkpi.export.xlsx.choices import converted, place_of, same
from heatkpi.export.xlsx.formulas import (
    FALSE,
    INPUTS_OK,
    NA,
    SIGNED,
    TRUE,
    Formula,
    ask,
    call,
    compared,
    exactly,
    joined,
    piece,
    when,
    word,
)
from heatkpi.model.objects import TRUTH, Quantity

BLANK, OK, EXAMPLE, REFUSED = "blank", "ok", "as example", "refused"
SERIES, EXAMPLE_SERIES, NOT_USED = "series", "series as example", "not used"
ENDS_AS_EXAMPLE = "ends as example"


def as_cell(code: float, choices: tuple[str, ...]) -> Value:
    """None for NaN."""
    if math.isnan(code):
        return None
    if choices:
        return bool(code) if choices == TRUTH else choices[int(code)]
    return code + 0.0


def add_input(
    book: Book, quantity: Quantity, step: Step, name: str, example: Floats | None
) -> Formula:
    """Gives the value that has passed its check.

    A series has a single entry too. If that is filled, it holds for every place.
    """
    choices, axes = quantity.choices, step.axes
    codes = [math.nan] * book.size(axes) if example is None else example.ravel().tolist()
    single_code = math.nan if axes else codes[0]
    single = book.add(Column("", (), "entry", step, stored=[as_cell(single_code, choices)]))
    check = Column("", (), "check", step, stored=[_first_status(single_code)])
    status = book.add(check)
    verdict = _verdict(book, quantity, single, _is_example(book, quantity, single, single_code))
    value = _value(book, single, choices)
    if axes:
        entry, statuses, summary = _add_series(book, quantity, step, single, codes)
        filled = sum(not math.isnan(code) for code in codes)
        in_part = SERIES if math.isnan(codes[-1]) else ENDS_AS_EXAMPLE
        check.stored = [EXAMPLE_SERIES if filled == len(codes) else in_part if filled else BLANK]
        check.formula = _or_refused(when(_is_blank(single), summary, verdict))
        each = when(_is(statuses, BLANK), NA, _value(book, entry, choices))
        used = when(INPUTS_OK, when(_is(status, OK), value, each), NA)
    else:
        check.formula = _or_refused(when(_is_blank(single), word(BLANK), verdict))
        used = when(ask("AND", INPUTS_OK, exactly(status, "<>", word(BLANK))), value, NA)
    return book.add(Column(name, axes, "used", step, used, choices, step.slot))


def _add_series(
    book: Book, quantity: Quantity, step: Step, single: Formula, codes: list[float]
) -> tuple[Formula, Formula, Formula]:
    """Gives its entries, their checks, and the check of the whole."""
    axes = step.axes
    entries = Column("", axes, "entry", step, stored=[as_cell(c, quantity.choices) for c in codes])
    entry, in_order = book.add(entries), None
    if quantity.order and not quantity.choices:
        before = book.refer(Reference(entries, back=axes[-1]))
        follows = compared(entry, ">" if quantity.order == "ascending" else "<", before)
        later = when(ask("ISNUMBER", before), follows, TRUE)
        in_order = book.per_place(axes[-1:], [TRUE] + [later] * (book.lengths[axes[-1]] - 1))
    is_example = FALSE
    if not all(map(math.isnan, codes)):
        is_example = book.per_place(axes, [_is_example(book, quantity, entry, c) for c in codes])
    verdict = _verdict(book, quantity, entry, is_example, in_order)
    own = _or_refused(when(_is_blank(entry), word(BLANK), verdict))
    checks = Column("", axes, "check", step, stored=list(map(_first_status, codes)))
    checks.formula = when(call("IFERROR", _is_blank(single), FALSE), own, word(NOT_USED))
    statuses = book.add(checks)

    def count(status: str) -> Formula:
        return call("COUNTIF", _whole(book, checks), word(status))

    surplus = call("COUNTA", book.refer(Reference(entries, along=axes, is_beyond=True)))
    summary = word(SERIES)
    if not math.isnan(codes[-1]):
        # A short series that is pasted over the example leaves the example's last rows.
        summary = when(_is(_last_row(book, checks), EXAMPLE), word(ENDS_AS_EXAMPLE), summary)
    for status, text in ((EXAMPLE, EXAMPLE_SERIES), (BLANK, BLANK)):
        summary = when(exactly(count(status), "=", len(codes)), word(text), summary)
    return entry, statuses, when(exactly(count(REFUSED) + surplus, ">", 0), word(REFUSED), summary)


def add_length_checks(book: Book, guessed: Collection[str]) -> None:
    """Refuses the values along a guessed axis, unless some series on it reaches its last row.

    Otherwise a single value, or a default below a short series, would fill the guessed length.
    Once the user has changed a series, a prefilled last row no longer counts: it may be what a
    shorter series has left of the example.
    """
    by_role = {(each.role, bool(each.axes), each.step.id): each for each in book.columns}
    for axis in guessed:
        series = [each for each in book.columns if each.role == "entry" and axis in each.axes]
        checks = [by_role["check", True, each.step.id] for each in series]
        own = (call("COUNTIF", _whole(book, each), word(OK)) for each in checks)
        is_unchanged = [exactly(count, "=", 0) for count in own]
        ends = [_last_row(book, each) for each in checks]
        for entries in series:
            single = book.refer(Reference(by_role["entry", False, entries.step.id]))
            is_empty = exactly(call("COUNTA", single, _whole(book, entries)), "=", 0)
            is_example = ask("AND", ask("OR", *(_is(end, EXAMPLE) for end in ends)), *is_unchanged)
            is_fit = ask("OR", is_empty, is_example, *(_is(end, OK) for end in ends))
            check = by_role["check", False, entries.step.id]
            assert check.formula
            check.formula = _or_refused(when(is_fit, check.formula, word(REFUSED)))


def _whole(book: Book, column: Column) -> Formula:
    return book.refer(Reference(column, along=column.axes))


def _last_row(book: Book, column: Column) -> Formula:
    return book.refer(Reference(column, at=tuple((a, book.lengths[a] - 1) for a in column.axes)))


def _first_status(code: float) -> str:
    return BLANK if math.isnan(code) else EXAMPLE


def _is(status: Formula, text: str) -> Formula:
    return exactly(status, "=", word(text))


def _is_blank(entry: Formula) -> Formula:
    return exactly(call("TRIM", entry), "=", word(""))


def _or_refused(status: Formula) -> Formula:
    return call("IFERROR", status, word(REFUSED))


def _is_example(book: Book, quantity: Quantity, entry: Formula, code: float) -> Formula:
    if math.isnan(code):
        return FALSE
    value, example = _value(book, entry, quantity.choices), piece(code)
    example = converted(book, example, quantity.choices)
    return same(value, example) if example.choices else exactly(value, "=", example)


def _verdict(
    book: Book,
    quantity: Quantity,
    entry: Formula,
    is_example: Formula,
    in_order: Formula | None = None,
) -> Formula:
    """For an entry that is not blank."""
    if quantity.choices == TRUTH:
        is_fit = ask("OR", ask("ISLOGICAL", entry), _is_among(entry, (0, 1)))
    elif quantity.choices:
        text = _value(book, entry, quantity.choices)
        is_fit = exactly(place_of(book, text, quantity.choices), ">", 0)
    else:
        # To LibreOffice, TRUE is a number.
        tests = [ask("ISNUMBER", entry), ask("NOT", ask("ISLOGICAL", entry))]
        allowed = quantity.allowed
        if allowed.low is not None:
            tests.append(compared(entry, ">" if allowed.low_is_open else ">=", piece(allowed.low)))
        if allowed.high is not None:
            sign = "<" if allowed.high_is_open else "<="
            tests.append(compared(entry, sign, piece(allowed.high)))
        is_fit = ask("AND", *tests, *filter(None, [in_order]))
    passed = word(OK) if is_example is FALSE else when(is_example, word(EXAMPLE), word(OK))
    return when(is_fit, passed, word(REFUSED))


def _is_among(entry: Formula, digits: tuple[int, ...]) -> Formula:
    words = ",".join(f'"{text}"' for digit in digits for text in (*SYNONYMS[digit], digit))
    return ask("OR", exactly(call("LOWER", entry), "=", Formula(f"{{{words}}}")))


def _value(book: Book, entry: Formula, choices: tuple[str, ...]) -> Formula:
    """A choice such as 35 may come as a number, and `yes` as TRUE."""
    if not choices:
        return entry
    if choices == TRUTH:
        return when(ask("ISLOGICAL", entry), replace(entry, choices=TRUTH), _is_among(entry, (1,)))
    text = replace(joined(f'{entry.text}&""', [entry], SIGNED), choices=choices)
    no, yes = ([each for each in choices if each.lower() in words] for words in SYNONYMS)
    if len(no) == len(yes) == 1:
        return when(ask("ISLOGICAL", entry), when(entry, word(*yes), word(*no)), text)
    return text
