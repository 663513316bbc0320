"""Data validation: the drop-down lists and limits of input cells."""

from typing import Any

from heatkpi.export.xlsx.book import Book
from heatkpi.export.xlsx.choices import are_plain, list_names
from heatkpi.export.xlsx.formulas import LARGEST_WRITTEN
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.model.ranges import range_text
from heatkpi.wording import listing, one_line, printable

_LONGEST_LIST = _LONGEST_MESSAGE = 255


def allowed_text(quantity: Quantity) -> str:
    """Choices with titles have a line each."""
    if not any(quantity.choice_titles):
        return _untitled(quantity)
    pairs = zip(_words(quantity), map(quantity.title_of, quantity.choices), strict=True)
    return "\n".join(one_line(f"{word}: {title}" if title else word) for word, title in pairs)


def _words(quantity: Quantity) -> tuple[str, ...]:
    return ("TRUE", "FALSE") if quantity.choices == TRUTH else quantity.choices


def _untitled(quantity: Quantity) -> str:
    if quantity.choices:
        return listing(_words(quantity), "or", 30)
    return ", ".join(filter(None, [range_text(quantity.allowed, quantity.measure), quantity.order]))


def validation(book: Book, quantity: Quantity) -> dict[str, Any]:
    """XlsxWriter's options for it."""
    allowed = one_line(_untitled(quantity))
    asked = allowed if quantity.choices else f"a number{': ' if allowed else ''}{allowed}"
    # Excel counts some characters as two.
    message = f"Enter {asked}.".encode("utf-16-le")[: 2 * _LONGEST_MESSAGE]
    text = printable(message.decode("utf-16-le", "ignore"))
    return {"error_message": text, **_rule(book, quantity)}


def _rule(book: Book, quantity: Quantity) -> dict[str, Any]:
    if (choices := quantity.choices) == TRUTH:
        return {"validate": "list", "source": ["TRUE", "FALSE"]}
    if choices:
        is_short = are_plain(choices) and len(",".join(choices)) <= _LONGEST_LIST
        source = list(choices) if is_short else f"={list_names(book, choices).choices}"
        return {"validate": "list", "source": source}
    allowed = quantity.allowed
    low, high = (
        end if end is not None and abs(end) <= LARGEST_WRITTEN else None
        for end in (allowed.low, allowed.high)
    )
    if low is not None and high is not None:
        return {"validate": "decimal", "criteria": "between", "minimum": low, "maximum": high}
    if low is not None:
        sign, end = ">" if allowed.low_is_open else ">=", low
    else:
        sign = "<" if allowed.high_is_open else "<="
        end = LARGEST_WRITTEN if high is None else high
    return {"validate": "decimal", "criteria": sign, "value": end}
