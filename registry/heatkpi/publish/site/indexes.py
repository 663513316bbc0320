"""The entries of the list of symbols."""

import unicodedata
from collections.abc import Iterable
from itertools import groupby

from markupsafe import Markup

from heatkpi.locales import _
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.site.frame import render
from heatkpi.publish.site.published import Published
from heatkpi.typeset.plain import plain


def symbol_rows(published: Published, method: Method) -> list[list[str]]:
    """For each of its own quantities, the symbol's spelling and a row of HTML."""
    return [
        [spelling_of(published, each), render("symbol_row", published=published, each=each)]
        for each in method.own_quantities
    ]


def rows_by_letter(rows: Iterable[list[str]]) -> list[tuple[str, list[Markup]]]:
    """Latin letters first, then Greek ones, then the rest."""

    def letter(row: list[str]) -> str:
        first = row[0][:1].upper()
        if first.isascii() and first.isalpha():
            return first
        return _("Greek") if first and "GREEK" in unicodedata.name(first[0], "") else _("Others")

    def order(row: list[str]) -> tuple[bool, bool, str, str]:
        initial = letter(row)
        return len(initial) > 1, initial == _("Others"), initial, row[0].casefold()

    groups = groupby(sorted(rows, key=order), letter)
    return [(initial, [Markup(row[1]) for row in own]) for initial, own in groups]


def spelling_of(published: Published, quantity: Quantity) -> str:
    """The symbol as one would type it: without accents, and with a subscript before any letter."""
    symbol = plain(published.notations[quantity.method].symbol(quantity.id))
    letters = unicodedata.normalize("NFKD", symbol.lstrip("[(").replace("_", " "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
