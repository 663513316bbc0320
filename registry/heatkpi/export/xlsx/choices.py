"""A plan has a choice as its place in a list. A cell has it as text, or as TRUE or FALSE."""

import re
from dataclasses import replace

from heatkpi.export.xlsx.book import Book, ListNames
from heatkpi.export.xlsx.formulas import (
    FALSE,
    NA,
    TRUE,
    Formula,
    ask,
    call,
    exactly,
    piece,
    when,
    word,
)
from heatkpi.model.objects import TRUTH

Choices = tuple[str, ...]

_PLAIN = re.compile(r"[A-Za-z0-9]([\w +.-]{0,40}[\w+.-])?", re.ASCII)
# A spreadsheet may take such a text for a number, a date or a logical value.
_LIKE_A_VALUE = re.compile(r"\d[\d .+e-]*|true|false", re.IGNORECASE)
_LONGEST_WRITTEN_LIST = 60


def are_plain(choices: Choices) -> bool:
    """Whether = and MATCH tell them apart, though these ignore case and know wildcards."""
    return len({choice.lower() for choice in choices}) == len(choices) and all(
        _PLAIN.fullmatch(choice) and not _LIKE_A_VALUE.fullmatch(choice) for choice in choices
    )


def list_names(book: Book, choices: Choices, owner: str = "class") -> ListNames:
    if choices not in book.choice_lists:
        names = (book.names.cell(f"{owner}_{part}") for part in ListNames._fields)
        book.choice_lists[choices] = ListNames(*names)
    return book.choice_lists[choices]


def _listed(book: Book, choices: Choices) -> Formula:
    written = ",".join(f'"{choice}"' for choice in choices)
    if are_plain(choices) and len(choices) > 1 and len(written) <= _LONGEST_WRITTEN_LIST:
        return Formula(f"{{{written}}}")
    return Formula(list_names(book, choices).choices)


def place_of(book: Book, text: Formula, choices: Choices) -> Formula:
    """From 1. It is 0 for a text that is none of them."""
    listed, places = map(Formula, list_names(book, choices))
    return call("SUMPRODUCT", call("EXACT", text, listed) * places)


def rank_of(book: Book, formula: Formula) -> Formula:
    """The code of a value, plus 1."""
    if formula.number is not None:
        return piece(formula.number + 1)
    if formula.choices == TRUTH:
        return when(formula, 2, 1)
    if not formula.choices:
        return formula + 1
    if are_plain(formula.choices):
        return call("MATCH", formula, _listed(book, formula.choices), 0)
    return place_of(book, formula, formula.choices)


def converted(book: Book, formula: Formula, choices: Choices) -> Formula:
    """The same value as one of these choices, or without any as a number."""
    if formula.choices == choices:
        return formula
    if formula.number is not None:
        other = _constant(book, formula.number, choices)
    elif not choices:
        other = when(formula, 1, 0) if formula.choices == TRUTH else rank_of(book, formula) - 1
    elif choices == TRUTH:
        other = exactly(converted(book, formula, ()), "=", 1)
    else:
        other = call("INDEX", Formula(list_names(book, choices).choices), rank_of(book, formula))
    return replace(other, choices=choices, number=formula.number, slot=formula.slot)


def _constant(book: Book, code: float, choices: Choices) -> Formula:
    if not choices:
        return piece(code)
    if code not in range(len(choices)):
        return NA
    if choices == TRUTH:
        return TRUE if code else FALSE
    if _PLAIN.fullmatch(choice := choices[int(code)]):
        return word(choice)
    return call("INDEX", Formula(list_names(book, choices).choices), code + 1)


def same(a: Formula, b: Formula, sign: str = "=") -> Formula:
    """Of two values that have the same choices. The sign is = or <>."""
    if a.choices == TRUTH or are_plain(a.choices):
        return exactly(a, sign, b)
    return ask("EXACT", a, b) if sign == "=" else ask("NOT", ask("EXACT", a, b))
