"""The comment at the top of a query: what it is, the table that it expects, and what it gives."""

import textwrap
from collections.abc import Iterator, Mapping

from heatkpi.engine.results.outcome import citation
from heatkpi.export.fixed import Fixed
from heatkpi.export.selection import Selection
from heatkpi.export.sql.case_warnings import Warnings, warnings_of
from heatkpi.export.sql.inputs import BARE_DECADES, DECADES
from heatkpi.export.sql.printer import described
from heatkpi.export.sql.spelling import comment, identifier
from heatkpi.export.sql.values import type_of
from heatkpi.ids import local_name
from heatkpi.model.objects import TRUTH, unconfirmed_steps
from heatkpi.model.ranges import range_text
from heatkpi.model.unit_sizes import unit_sentences
from heatkpi.wording import listing

_USE = (
    "One query for DuckDB and PostgreSQL, written by heatkpi. In PostgreSQL, run SET jit = off "
    "first: compiling it can take longer than running it.",
    "It reads a table or view named cases, with a case in each row and every column below. "
    "Numbers are in the units shown, and a percentage is its fraction. NULL or NaN is absent: "
    "a default applies, or else the results that need the value are NULL. A number is 0, or "
    f"its size lies from 1e-{DECADES} to 1e{DECADES}; with neither unit nor range, "
    f"from 1e-{BARE_DECADES} to 1e{BARE_DECADES}.",
)
_GIVES = (
    'It gives the number of the row as "case#", all columns of cases, these results, and refused. '
    "An undefined result is NULL. A row with a bad input has no results, and refused says why."
)
_WARNS = (
    "The last column, warnings, has a line for each of the method's warnings that holds for the "
    "row. It is NULL if none does, and in a refused row."
)
_DOES_NOT_WARN = (
    "This query does not give the method's warnings. The one in the file that ends in "
    "_warnings.sql gives the same columns, and then the warnings."
)
# The file with warnings is recognised by this first line, so it must never change.
WARNINGS_MARK = "-- Exported by heatkpi, with warnings."


def head(
    fitted: Fixed, inputs: Mapping[str, str], results: Mapping[str, str], warnings: Warnings | None
) -> Iterator[str]:
    selection = fitted.selection
    if warnings:
        yield WARNINGS_MARK
    yield comment(citation(selection.plan))
    for name, _ in selection.plan.editions:
        method = selection.catalogue.methods[name]
        if about := ". ".join(filter(None, [method.title, method.source])):
            yield from _paragraph(f"{name}: {about}")
    notice = unconfirmed_steps(step.evidence for step in selection.plan.steps)
    units = " ".join(unit_sentences(selection.catalogue))
    for text in filter(None, [*selection.plan.notes, *fitted.notes, *_USE, units, notice]):
        yield "--"
        yield from _paragraph(text)
    yield "--"
    yield "-- CREATE TABLE cases ("
    for number, (id, name) in enumerate(inputs.items(), 1):
        yield _line(selection, id, name, "," * (number < len(inputs)), _allowed(selection, id))
    yield "-- );"
    yield "--"
    yield from _paragraph(_GIVES)
    for id, name in results.items():
        condition = selection.catalogue.quantity(id).applies_when
        yield _line(selection, id, name, "", f"NULL unless {condition.text}" if condition else "")
    if warnings:
        texts = [_WARNS, *warnings.notes]
    else:
        texts = [_DOES_NOT_WARN] if warnings_of(selection.plan).exist else []
    for text in texts:
        yield "--"
        yield from _paragraph(text)
    yield ""


def _paragraph(text: str) -> Iterator[str]:
    return map(comment, textwrap.wrap(text, 97, break_on_hyphens=False, break_long_words=False))


def _line(selection: Selection, id: str, name: str, comma: str = "", allowed: str = "") -> str:
    quantity = selection.catalogue.quantity(id)
    shape = "".join(f"[{selection.lengths[axis]}]" for axis in quantity.axes)
    along = f"along {listing(map(local_name, quantity.axes))}" if quantity.axes else ""
    about = described(quantity.title, quantity.unit, quantity.choices)
    remark = "; ".join(filter(None, [id if id != name else "", about, along, allowed]))
    declared = f"{identifier(name)} {type_of(quantity.choices)}{'[]' * len(quantity.axes)}{comma}"
    return f"--   {declared}  {comment(f'{shape} {remark}')}".removesuffix("  -- ")


def _allowed(selection: Selection, id: str) -> str:
    quantity = selection.catalogue.quantity(id)
    titles = ((choice, quantity.title_of(choice)) for choice in quantity.choices)
    words = (f"{choice} ({title})" if title else choice for choice, title in titles)
    choices = listing(words, "or", 50) if quantity.choices != TRUTH else ""
    allowed = choices or range_text(quantity.allowed, quantity.measure.stored)
    optional = "optional" if id in selection.optional else ""
    return "; ".join(filter(None, [allowed, quantity.order, optional]))
