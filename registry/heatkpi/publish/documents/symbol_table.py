"""The one table of symbols of a standard's annex."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from heatkpi.locales import _, in_quotes, list_phrase, phrase, semicolon
from heatkpi.model.objects import TRUTH, Quantity
from heatkpi.publish.documents import declarations, phrases, standard_wording
from heatkpi.publish.documents.blocks import Table, Text, listed, plain_text
from heatkpi.publish.documents.citing import cite
from heatkpi.publish.documents.outline import Family, families_of
from heatkpi.publish.documents.phrases import prose, sentences
from heatkpi.publish.documents.standard_formulas import is_stated
from heatkpi.typeset.amounts import truth_word
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.plain import runs
from heatkpi.typeset.tree import Math
from heatkpi.wording import one_line

_Key = tuple[tuple[int, str | int, bool], ...]


def symbol_table(notation: Notation, quantities: Iterable[Quantity], *, cites: bool) -> Table:
    """With `cites`, the table says which formula or table defines each symbol."""
    rows = [row for family in families_of(quantities) for row in _rows(notation, family, cites)]
    rows.sort(key=lambda row: in_directives_order(row[0]))
    head = declarations.heads(_("Symbol"), _("Quantity"), _("Unit"), _("Value"))
    cells = [((symbol,), *rest) for symbol, rest in rows]
    table = declarations.filled_table(head, cells, "llll", _("Symbols and units"), ())
    return replace(table, anchor="symbols")


def in_directives_order(symbol: Math) -> tuple[_Key, ...]:
    """A sort key for the order of the ISO/IEC Directives, Part 2.

    Latin letters come before Greek ones, and those before other signs. A capital comes before its
    small letter. No subscript comes before letters, and letters before numbers: C, C_m, C_2, c.
    """
    pieces = runs(symbol)
    base, below, above = (
        _key("".join(each.text for each in pieces if each.shift == side)) for side in (0, -1, 1)
    )
    return base, below, above


def _key(text: str) -> _Key:
    def rank(piece: str) -> tuple[int, str | int, bool]:
        if piece.isdecimal():
            return 2, int(piece), False
        if piece == ",":
            return -1, "", False
        script = unicodedata.name(piece, "").partition(" ")[0]
        return {"LATIN": 0, "GREEK": 1}.get(script, 3), piece.casefold(), piece.islower()

    # This form makes ϑ a θ, and takes the dot off Q̇.
    letters = unicodedata.normalize("NFKD", text)
    return tuple(map(rank, re.findall(r"\d+|,|[^\W\d_]", letters) or letters))


def _rows(notation: Notation, family: Family, cites: bool) -> list[tuple[Math, tuple[Text, ...]]]:
    """A name that exists per boundary has one row with the subscript b, if its rows are alike."""

    def cells(quantities: Sequence[Quantity]) -> tuple[Text, ...]:
        first = quantities[0]
        return _named(notation, first), phrases.unit_of(first), _value(notation, quantities, cites)

    looks = {(*map(plain_text, cells([each])), is_stated(each)) for each in family}
    if family[1:] and len(looks) == 1:
        return [(notation.symbol(family[0].id, any_boundary=True), cells(family))]
    return [(notation.symbol(each.id), cells([each])) for each in family]


def _named(notation: Notation, quantity: Quantity) -> Text:
    title = standard_wording.title(notation, quantity)
    named = listed([title, *standard_wording.qualifiers(notation, quantity)])
    has_note = is_stated(quantity) and quantity.role != "input"
    about = () if has_note else standard_wording.description(notation, quantity)
    return sentences(named, about) if about else named


def _value(notation: Notation, quantities: Sequence[Quantity], cites: bool) -> Text:
    quantity = quantities[0]
    value: Text
    if is_stated(quantity):
        value = (cite(" ".join(each.id for each in quantities)),) if cites else ()
    else:
        value = declarations.value_cell(notation, quantity)
    if quantity.role != "input":
        return listed([value, _choices(notation, quantity)], semicolon())
    allowed = _choices(notation, quantity) or declarations.allowed_values(quantity)
    default = value and phrase(_("if not known: {value}"), value=value)
    opening = phrase(_("Input: {values}"), values=allowed) if allowed else (_("Input"),)
    return listed([opening, default], semicolon())


def _choices(notation: Notation, quantity: Quantity) -> Text:
    if quantity.choices == TRUTH:
        return list_phrase(map(truth_word, reversed(TRUTH)), "or") * (quantity.role == "input")

    def label(word: str) -> str:
        """Formulas show the word, so it follows a title that does not have it."""
        title, name = one_line(quantity.title_of(word)), phrases.choice_word(quantity, word)
        is_clear = not title or phrases.choice_label(quantity, word) == title
        return title or name if is_clear else f"{title} ({in_quotes(name)})"

    labels = (prose(notation, label(each)) for each in quantity.choices)
    return listed(labels, semicolon() if any(quantity.choice_titles) else ", ")
