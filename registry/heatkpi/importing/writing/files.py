"""Writes the formula files: one for the method, one for each sheet, and those for `check`."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from typing import Any

import yaml

from heatkpi.importing.layout.blocks import Axis
from heatkpi.importing.translating import logic, terms
from heatkpi.importing.translating.terms import Kind, Quantity, Term
from heatkpi.importing.workbook.book import Book, Constant
from heatkpi.importing.writing import own_functions
from heatkpi.importing.writing.naming import identifier
from heatkpi.importing.writing.parts import is_list
from heatkpi.importing.writing.printing import Printer, number_text
from heatkpi.language import limits
from heatkpi.wording import one_line

_SMALLEST_TABLE = 3
_TO_REVIEW = "# Delete this file to have `heatkpi check` list the workbook's weak points.\n"
_CATCHING = re.compile(r"(IFERROR|ISERROR|ISERR)\(", re.IGNORECASE)


class _Inline(dict[str, Any]):
    """A mapping that is written within braces."""


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):  # type: ignore[misc]
    """To heatkpi every scalar is a text, so only one that would be read as nothing needs quotes."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [each for each in found if each[0].endswith((":null", ":merge"))]
        for first, found in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }

    def ignore_aliases(self, data: object) -> bool:
        return True


def _represent_list(dumper: Any, items: list[Any]) -> Any:
    is_short = all(isinstance(item, str) and len(item) < 30 for item in items)
    return dumper.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=is_short)


_Dumper.add_representer(list, _represent_list)
_Dumper.add_representer(
    _Inline, lambda d, data: d.represent_mapping("tag:yaml.org,2002:map", data.items(), True)
)


def _dumped(data: Mapping[str, Any]) -> str:
    return yaml.dump(dict(data), Dumper=_Dumper, allow_unicode=True, sort_keys=False, width=100)


def _entries(key: str, entries: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    """The entries under a key, in pieces that each fit into one file."""
    pieces: list[dict[str, Any]] = [{}]
    size = 0
    for name, entry in entries.items():
        own = _count(entry) + 1
        if pieces[-1] and size + own > limits.YAML_NODES * 0.6:
            pieces.append({})
            size = 0
        pieces[-1][name] = entry
        size += own
    return ({key: piece} for piece in pieces)


def _count(entry: Any) -> int:
    if isinstance(entry, dict):
        return sum(2 + _count(each) for each in entry.values())
    return len(entry) if isinstance(entry, list) else 1 + len(entry) // 25


def method_files(
    book: Book, method: str, quantities: Sequence[Quantity], axes: Sequence[Axis], printer: Printer
) -> dict[str, str]:
    files = {}
    accepted: dict[tuple[str, str], list[str]] = defaultdict(list)
    weak: dict[tuple[str, str], list[str]] = defaultdict(list)
    read = {part.value for part in terms.parts_of(q.term for q in quantities if q.term)}
    width = max(2, len(str(len(book.sheets))))
    for index, group in groupby(quantities, lambda quantity: quantity.block.first.sheet):
        entries = {}
        for quantity in group:
            entries[quantity.name] = entry = _entry(book, quantity, printer)
            formula = str(entry.get("expr") or entry.get("values"))
            own = dict(_acceptances(book, quantity, formula))
            for each in own.items():
                accepted[each].append(quantity.name)
            for each in _weak_points(quantity, formula, is_read=quantity in read):
                if each[0] not in own:
                    weak[each].append(quantity.name)
        formulas = [name for name, entry in entries.items() if "expr" in entry or "by" in entry]
        span = " to ".join(dict.fromkeys(formulas[:1] + formulas[-1:]))
        has_clause = span and quantities[0].block.first.sheet != quantities[-1].block.first.sheet
        clause = {"title": one_line(book.sheets[index].name).strip() or "-", "quantities": span}
        stem = f"{index + 1:0{width}}_{identifier(book.sheets[index].name) or 'sheet'}"
        for number, piece in enumerate(_entries("quantities", entries), 1):
            name = f"{stem}_{number}.yaml" if number > 1 else f"{stem}.yaml"
            outline = {"clauses": [clause]} if has_clause and number == 1 else {}
            files[name] = _dumped({"method": method, **outline, **piece})
    if weak:
        files["findings.yaml"] = _TO_REVIEW + _dumped({"method": method, "accept": _accept(weak)})
    head: dict[str, Any] = {
        "method": method,
        "title": book.file_name.rpartition(".")[0] or book.file_name,
        "source": book.file_name,
        "status": "draft",
        "axes": {axis.name: _axis(axis) for axis in axes},
        "functions": own_functions.declarations(printer.called),
        "accept": _accept(accepted),
    }
    return {f"{0:0{width}}_method.yaml": _dumped({k: v for k, v in head.items() if v}), **files}


def _accept(found: Mapping[tuple[str, str], list[str]]) -> list[dict[str, Any]]:
    return [{"type": t, "reason": reason, "quantities": q} for (t, reason), q in found.items()]


def _weak_points(quantity: Quantity, formula: str, *, is_read: bool) -> Iterator[tuple[str, str]]:
    """The findings that `check` may have. They would hide whether the example still agrees."""
    formula = own_functions.with_those_called(formula)
    if "/" in formula or "^" in formula or "Mod(" in formula or "tan(" in formula:
        yield "zero_divisor", "The workbook gives its inputs no ranges."
    if "Piecewise" in formula:
        kinds = ("jump", "dead_branch", "class_gap", "class_overlap")
        count = 2 if quantity.kind is Kind.NUMBER else 4
        yield from ((kind, "The branches are as in the workbook.") for kind in kinds[:count])
    if not (quantity.term or is_read):
        yield "unused", "A formula of the workbook names it, but its value changes no result."


def _acceptances(book: Book, quantity: Quantity, formula: str) -> Iterator[tuple[str, str]]:
    """The findings of `check` that would come from the import, and not from the workbook."""
    if "Piecewise" in own_functions.with_those_called(formula).removeprefix(formula):
        yield "dead_branch", "A function that stands for Excel's has cases that this use lacks."
    source = book.sources.get(quantity.block.first)
    if quantity.role == "balance":
        yield "zero_divisor", "The rate of -100 % is never tried."
    elif "/" in formula and source and _CATCHING.search(source.text):
        yield "zero_divisor", "The workbook's formula catches the error."


def example_files(book: Book, method: str, expected: Mapping[str, Any]) -> dict[str, str]:
    files = {}
    for number, piece in enumerate(_entries("expect", expected) if expected else (), 1):
        suffix = f"_{number}" * (number > 1)
        about = {"title": f"The results that are stored in {book.file_name}", "origin": "computed"}
        files[f"example{suffix}.yaml"] = _dumped(
            {"method": method, "examples": {f"as_saved{suffix}": about | piece}}
        )
    return files


def _axis(axis: Axis) -> dict[str, Any]:
    size = {"labels": list(axis.labels)} if axis.labels else {"length": str(axis.length)}
    return {"title": axis.title, **size}


def _entry(book: Book, quantity: Quantity, printer: Printer) -> dict[str, Any]:
    entry: dict[str, Any] = {"title": quantity.title}
    if quantity.symbol:
        entry["symbol"] = quantity.symbol
    if quantity.unit:
        entry["unit"] = quantity.unit
    if quantity.axes:
        names = [axis.name for axis in quantity.axes]
        entry["axes"] = names if names[1:] else names[0]
    if quantity.kind is not Kind.NUMBER:
        words = [printer.words[choice] for choice in quantity.choices]
        entry["choices"] = words if quantity.kind is Kind.TEXT else ["true", "false"]
    if quantity.is_ascending:
        entry["order"] = "ascending"
    if quantity.defaults is not None:
        entry["default"] = _defaults(quantity, quantity.defaults, printer)
    if quantity.term:
        entry |= _table(quantity, quantity.term, printer) or {
            "expr": _formula(quantity.term, printer)
        }
    if quantity.numeric_in is not None:
        read = (each for each in quantity.numeric_in if each.unit not in ("", "-"))
        entry["numeric_in"] = _Inline({q.name: "-" if q.unit == "%" else q.unit for q in read})
    if quantity.applies_when:
        entry["applies_when"] = printer.text(quantity.applies_when)
    if quantity.warnings:
        entry["warnings"] = [
            {"when": printer.text(test), "message": text}
            for test, text in quantity.warnings.items()
        ]
    return entry | {"ref": book.key(quantity.block.area)}


def value_text(quantity: Quantity, value: Constant, printer: Printer) -> str:
    if quantity.kind is Kind.TEXT:
        return printer.words[value]
    return number_text(value) if isinstance(value, float) else str(value).lower()


def _defaults(
    quantity: Quantity, held: Mapping[int, Constant], printer: Printer
) -> str | list[str]:
    def text(place: int) -> str:
        if place in held and (held[place] is not None or quantity.kind is Kind.TEXT):
            return value_text(quantity, held[place], printer)
        return "0" if place in held and quantity not in printer.with_gaps else "undefined"

    return list(map(text, range(quantity.axes[0].length))) if quantity.axes else text(0)


def _formula(term: Term, printer: Printer) -> str | list[str]:
    if not is_list(term):
        return printer.text(term)
    *listed, (_, rest) = logic.branches(term)
    by_place = {place: value for test, value in reversed(listed) for place in test.value}
    (axis,) = term.axes
    return [printer.text(by_place.get(place + 1, rest)) for place in range(axis.length)]


def _table(quantity: Quantity, term: Term, printer: Printer) -> dict[str, Any] | None:
    """`by` and `values`, if one choice decides between numbers."""
    *listed, (_, rest) = logic.branches(terms.plain(term))
    if not listed or quantity.kind is not Kind.NUMBER or any(t.op != "member" for t, _ in listed):
        return None
    key, *others = {test.args[0] for test, _ in listed}
    count = len(listed) + (rest.kind is not Kind.ERROR)
    if others or key.op != "quantity" or count < _SMALLEST_TABLE or len(key.words) > 3 * count:
        return None
    by_choice = {choice: value for test, value in reversed(listed) for choice in test.value}
    found = {printer.words[c]: printer.text(by_choice.get(c, rest)) for c in key.value.choices}
    return {"by": key.value.name, "values": found}
