"""Small pieces of text that several parts of a document have."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.ids import Id, local_name
from heatkpi.language.measures import ONE, Unit
from heatkpi.locales import (
    GROUP_SEPARATOR,
    N_,
    _,
    colon,
    decimal_sign,
    in_quotes,
    list_phrase,
    ngettext,
    number_separator,
    number_text,
    phrase,
    semicolon,
)
from heatkpi.model.objects import TRUTH, Axis, Quantity
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Inline,
    Note,
    Paragraph,
    Reference,
    Text,
    Where,
    listed,
)
from heatkpi.publish.originals import scope_of
from heatkpi.typeset.amounts import NO_UNIT, amount, truth_word, unit_math, unit_text
from heatkpi.typeset.calls import index_letter
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.plain import plain
from heatkpi.typeset.standard import choice_name
from heatkpi.typeset.tree import Fenced, Math, Matrix, Symbol, Word
from heatkpi.wording import one_line

EVIDENCE = {
    "printed": N_("as printed"),
    "equivalent": N_("equivalent to the printed form"),
    "widened": N_("widened from the printed form"),
    "corrected": N_("corrected"),
    "inferred": N_("inferred from context"),
    "fitted": N_("fitted to printed results"),
    "secondary": N_("from a document that quotes the source"),
}
# In a sentence, these signs are easy to misread.
_IN_WORDS = {"a": N_("in years"), "°": N_("in degrees")}
# A longer series is summed up rather than printed.
MOST_PLACES = 60
# A wider matrix would not fit a line or the cell of a table.
_MOST_COLUMNS = 6

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_QUOTED = re.compile(r'(?<!\S)"(\w[^"]*)"(?![^\s.,;:])')
_NAME = re.compile(r"(?<![\w./\\-])([A-Za-z]\w*(?:\.[A-Za-z_]\w*)*)", re.ASCII)


def prose(notation: Notation, text: str) -> Text:
    """An author's text, with symbols for the names in it that cannot be ordinary words."""
    parts = _NAME.split(_typographic(text))
    found: list[Inline] = []
    for place, part in enumerate(parts):
        is_name = place % 2 and set(part) & set("_.")
        symbol = _named(notation, part, "".join(parts[place - 2 : place])) if is_name else None
        if not symbol and found and isinstance(found[-1], str):
            found[-1] += part
        elif part:
            found.append(symbol or part)
    return tuple(found)


def _typographic(text: str) -> str:
    """With the language's quotation marks, and with no line break in 75 % or 7 °C."""
    text = re.sub(r"(?<=[0-9]) (?=[%°])", "\u00a0", one_line(text))
    return _QUOTED.sub(lambda found: in_quotes(found[1]), text)


def _named(notation: Notation, name: str, before: str) -> Symbol | Reference | None:
    methods = notation.catalogue.methods
    home, own = methods[notation.home], f"{notation.home}.{name}"
    for id in (own, name):
        if (method := methods.get(Id(id).method)) and id in method.quantities:
            return notation.symbol(id)
    if family := home.families.get(name):
        return notation.symbol(family[0].id, any_boundary=True)
    declared = {"variant": home.variants, "example": home.examples, "erratum": home.errata}
    kinds = [kind for kind, ids in declared.items() if own in ids]
    if kinds[1:]:
        # An example and an erratum may share a name. The word before it must tell.
        noun = before.lower().replace("finding", "erratum").rstrip()
        kinds = [kind for kind in kinds if noun.endswith(kind)]
    return clause_of(kinds[0], own) if kinds else None


def clause_of(kind: str, id: str) -> Reference:
    """A link to a variant, an example or an erratum. cc_1_9 would not read as words."""
    name = local_name(id) or id
    words = name if re.search(r"\d_\d", name) else name.replace("_", " ")
    return Reference(f"{kind}:{id}", (in_quotes(words),))


def paragraphs(notation: Notation, text: str) -> list[Block]:
    """YAML keeps a line end where the author left a blank line, or two in a literal text."""
    parts = re.split(r"\n\s*\n" if "\n\n" in text else r"(?<=[.:!?])\n", text)
    return [Paragraph(prose(notation, part)) for part in parts if part.strip()]


def sentence(text: Text) -> Text:
    is_closed = bool(text) and isinstance(text[-1], str) and text[-1].endswith((".", "!", "?"))
    return text if is_closed or not text else (*text, ".")


def sentences(*parts: Text) -> Text:
    return listed((sentence(part) for part in parts if any(part)), " ")


def spoken(name: str) -> str:
    """A name as a heading, where its author gave no title. It keeps its case, as j is not J.

    >>> spoken("cooling_bin"), spoken("j"), spoken("T_j")
    ('cooling bin', 'j', 'T_j')
    """
    is_symbol = re.fullmatch(r"[^_]{1,3}_[^_]{1,2}", name)
    return name if is_symbol else name.replace("_", " ")


def title_of(notation: Notation, quantity: Quantity) -> Text:
    return prose(notation, quantity.title) or (notation.symbol(quantity.id),)


def of_instance(notation: Notation, quantity: Quantity) -> Text:
    path = local_name(scope_of(notation.catalogue, quantity))
    return (_("of “{instance}”", instance=path),) if path else ()


def axis_title(axis: Axis) -> str:
    """The axes of two instances have the same title, so each names its instance."""
    name = Id(local_name(axis.id))
    title = one_line(axis.title) or spoken(name.last)
    if not name.is_qualified:
        return title
    return _("{title}, of “{instance}”", title=title, instance=name.parent)


def choice_word(quantity: Quantity, word: str) -> str:
    """True and false are the document's own words. Other choices are the author's."""
    return truth_word(word) if quantity.choices == TRUTH else choice_name(word)


def choice_label(quantity: Quantity, word: str) -> str:
    """The title of a choice. Formulas show the word, so it comes first unless the title has it."""
    title, word = one_line(quantity.title_of(word)), choice_word(quantity, word)
    spelt = re.escape(word.replace("_", " "))
    if re.search(rf"(?<![\w+]){spelt}(?![\w+])", title.replace("_", " "), re.IGNORECASE):
        return title
    return word + colon() + title if title else word


def stated(quantity: Quantity, values: Floats, digits: int = 5) -> Text:
    """As `shown` without the unit, for a cell that has room for the title of a choice."""
    if values.size == 1 and quantity.choices not in ((), TRUTH) and not np.isnan(values).any():
        return (choice_label(quantity, quantity.choices[int(values.item())]),)
    return shown(quantity, values, digits, has_unit=False)


def unit_of(quantity: Quantity) -> Text:
    return (NO_UNIT,) if quantity.choices else (unit_math(quantity.measure),)


def in_unit(quantity: Quantity) -> Text:
    """The phrase "in UNIT" for a title or a symbol. Empty if the quantity has no unit."""
    has_unit = not quantity.choices and unit_text(quantity.measure) != NO_UNIT
    return phrase(" " + _("in {unit}"), unit=unit_math(quantity.measure)) if has_unit else ()


def in_spoken_unit(unit: Unit) -> Text:
    """The phrase "in UNIT" for a sentence."""
    words = _IN_WORDS.get(unit_text(unit))
    return (_(words),) if words else phrase(_("in {unit}"), unit=unit_math(unit))


def index_name(axis: str) -> Inline:
    return index_letter(axis) or spoken(local_name(axis))


def along(quantity: Quantity) -> Text:
    """The phrase "by AXIS", for axes that the title omits. "Monthly heat" names the month."""
    if re.search(r"\beach\b", quantity.title):
        return ()
    unnamed = [
        axis
        for axis in quantity.axes
        if not re.search(rf"\b{spoken(local_name(axis))}(s|ly)?\b", quantity.title, re.IGNORECASE)
    ]
    message = _("for each {axes}") if all(map(index_letter, unnamed)) else _("by {axes}")
    return phrase(message, axes=list_phrase(map(index_name, unnamed))) if unnamed else ()


def variant_name(id: str) -> Text:
    return (clause_of("variant", id),)


def under(variants: Iterable[str]) -> Text:
    names = [variant_name(id) for id in dict.fromkeys(variants)]
    message = ngettext("under the variant {names}", "under the variants {names}", len(names))
    return phrase(message, names=list_phrase(names)) if names else ()


def origin(ref: str, evidence: str) -> Text:
    words = _(EVIDENCE[evidence]) if evidence in EVIDENCE else evidence
    return listed([(_typographic(ref),), (words,)], semicolon())


def source_note(ref: str, evidence: str = "") -> list[Block]:
    return [Note(_("Source"), sentence(text))] if (text := origin(ref, evidence)) else []


def trailer(source: Text, more: Text, identifier: Text) -> Note:
    """The small print that ends a clause."""
    if not source:
        return Note(_("Identifier"), listed([identifier, more], ". "))
    labelled = (_("Identifier") + colon().replace(" ", "\u00a0"), *identifier)
    return Note(_("Source"), listed([source, more, labelled], " "))


def meaning(
    notation: Notation, id: str, overlays: Sequence[str] = (), taken_in: Unit | None = None
) -> Text:
    """`taken_in` is the unit in which a numerical value equation takes it."""
    quantity = notation.catalogue.quantity(id)
    quantity = replace(quantity, measure=taken_in) if taken_in else quantity
    variants = under(
        each if Id(each).is_qualified else f"{notation.home}.{each}" for each in overlays
    )
    is_foreign = quantity.method != notation.home
    return listed(
        [
            prose(notation, quantity.title) or (Code(local_name(id)),),
            of_instance(notation, quantity),
            (_("of the method {method}", method=quantity.method),) if is_foreign else (),
            variants,
            along(quantity),
            in_unit(quantity) and in_spoken_unit(quantity.measure),
        ]
    )


def where(
    notation: Notation,
    symbols: Mapping[Symbol, Sequence[str]],
    numeric_in: Iterable[tuple[str, Unit]] = (),
) -> Where:
    """Symbols that look alike are one that stands for several boundaries."""
    rows: dict[str, tuple[Text, Text]] = {}
    units = dict(numeric_in)
    for symbol, overlays in symbols.items():
        text = meaning(notation, symbol.id, overlays, units.get(symbol.id))
        rows.setdefault(plain(symbol), ((symbol,), text))
    return Where(tuple(rows.values()))


def bare(quantity: Quantity, value: float, digits: int = 5) -> str:
    """One value without its unit, as in a column that has the unit in its head."""
    scale = 100 if quantity.measure.is_percent and not quantity.choices else 1
    if quantity.choices and not np.isnan(value):
        return choice_word(quantity, quantity.choices[int(value)])
    digits_part, exponent = plain(amount(value * scale, ONE, digits=digits)).partition("^")[::2]
    return digits_part + exponent.strip("()").translate(_RAISED)


def padded(numbers: Sequence[str]) -> list[str]:
    """Numbers from `bare`, with zeros, so that the decimal signs of a column stand in line."""
    sign = re.escape(decimal_sign())
    ungrouped = (each.replace(GROUP_SEPARATOR, "") for each in numbers)
    found = [re.fullmatch(rf"(−?[0-9]+)(?:{sign}([0-9]+))?", each) for each in ungrouped]
    places = max((len(each[2] or "") for each in found if each), default=0)
    if not 0 < places <= 5:
        return list(numbers)
    return [
        number_text("{}.{:0<{}}".format(*each.groups(""), places)) if each else text
        for text, each in zip(numbers, found, strict=True)
    ]


def shown(quantity: Quantity, values: Floats, digits: int = 5, *, has_unit: bool = True) -> Text:
    """A value or a series."""
    if values.size == 1 and has_unit:
        return (amount(values.item(), quantity.measure, quantity.choices, digits),)
    unit = (" ", unit_math(quantity.measure)) if has_unit and in_unit(quantity) else ()
    grid = values.squeeze()
    if values.size <= MOST_PLACES and grid.ndim == 2 and grid.shape[1] <= _MOST_COLUMNS:
        return (_matrix(quantity, grid, digits), *unit)
    if values.size <= MOST_PLACES:
        return (_nested(quantity, grid.tolist(), digits), *unit)
    known = values[~np.isnan(values)]
    if quantity.choices or not known.size:
        return (ngettext("{count} value", "{count} values", values.size),)
    low, high, mean = (bare(quantity, x, digits) for x in (known.min(), known.max(), known.mean()))
    summary = _("{count} values from {low} to {high}, mean {mean}")
    return (
        *phrase(summary, count=number_text(str(known.size)), low=low, high=high, mean=mean),
        *unit,
    )


def _matrix(quantity: Quantity, grid: Floats, digits: int) -> Math:
    columns = (padded([bare(quantity, value, digits) for value in column]) for column in grid.T)
    rows = tuple(tuple(map(Word, cells)) for cells in zip(*columns, strict=True))
    return Fenced(Matrix(rows), "[", "]")


def _nested(quantity: Quantity, values: Any, digits: int) -> str:
    if isinstance(values, list):
        return f"({number_separator().join(_nested(quantity, each, digits) for each in values)})"
    return bare(quantity, values, digits)


def assignments(notation: Notation, values: Iterable[tuple[Symbol, Floats]], digits: int) -> Text:
    return listed(
        (
            (symbol, "\u00a0=\u00a0", *shown(notation.catalogue.quantity(symbol.id), each, digits))
            for symbol, each in values
        ),
        semicolon(),
    )
