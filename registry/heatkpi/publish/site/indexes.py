"""The entries of the list of symbols."""

import unicodedata
from itertools import groupby

from heatkpi.locales import _
from heatkpi.model.objects import Quantity
from heatkpi.publish.site.published import Published
from heatkpi.typeset.plain import plain


def symbols_by_letter(published: Published) -> list[tuple[str, list[Quantity]]]:
    """Latin letters first, then Greek ones, then the rest."""
    spelling = {id: spelling_of(published, quantity) for id, quantity in published.declared.items()}

    def letter(quantity: Quantity) -> str:
        first = spelling[quantity.id][:1].upper()
        if first.isascii() and first.isalpha():
            return first
        return _("Greek") if first and "GREEK" in unicodedata.name(first, "") else _("Others")

    def order(quantity: Quantity) -> tuple[bool, bool, str, str]:
        initial = letter(quantity)
        return len(initial) > 1, initial == _("Others"), initial, spelling[quantity.id].casefold()

    ordered = sorted(published.declared.values(), key=order)
    return [(initial, list(quantities)) for initial, quantities in groupby(ordered, letter)]


def spelling_of(published: Published, quantity: Quantity) -> str:
    """The symbol as one would type it: without accents, and with a subscript before any letter."""
    symbol = plain(published.notations[quantity.method].symbol(quantity.id))
    letters = unicodedata.normalize("NFKD", symbol.lstrip("[(").replace("_", " "))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
