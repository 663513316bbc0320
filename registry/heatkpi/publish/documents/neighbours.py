"""Clauses that several neighbouring quantities share."""

from collections.abc import Callable, Sequence

from heatkpi.locales import _, colon, list_phrase, phrase
from heatkpi.model.objects import Quantity
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Equation,
    Note,
    Paragraph,
    Section,
    Text,
    Where,
    listed,
)
from heatkpi.publish.documents.functions import function_rows
from heatkpi.publish.documents.phrases import prose, sentences
from heatkpi.publish.documents.provisos import has_provisos
from heatkpi.publish.documents.quantities import as_declared, remarks
from heatkpi.publish.documents.value_tables import Layout, layout_of, shared_title, value_tables
from heatkpi.typeset.notation import Notation


def shared_table_section(
    notation: Notation, layout: Layout, quantities: Sequence[Quantity]
) -> Section:
    """One section for quantities that depend on the same choices, or run along the same axis."""
    symbols = list_phrase(notation.symbol(q.id) for q in quantities)
    trees = [(q, q.definition.tree) for q in quantities if q.definition]
    caption = phrase(_("Values of {symbols}"), symbols=symbols)
    blocks: list[Block] = [*value_tables(notation, layout, trees, caption)]
    blocks.append(_legend(notation, quantities))
    for quantity in quantities:
        text = sentences(
            prose(notation, quantity.description),
            (_("It holds unless it is supplied"),) if quantity.role == "input" else (),
        )
        blocks += [Note(_("Note"), (notation.symbol(quantity.id), colon(), *text))] if text else []
        blocks += remarks(notation, [as_declared(quantity)])
    return _section(notation, shared_title(notation, layout, symbols), blocks, quantities)


def is_plain_default(notation: Notation, family: Sequence[Quantity]) -> bool:
    """Whether it is an input of which there is nothing to say but the formula of its default."""
    quantity, *others = family
    if others or quantity.role != "input" or not quantity.definition or has_provisos(quantity):
        return False
    has_more = quantity.description or remarks(notation, [as_declared(quantity)])
    return not has_more and layout_of(notation, quantity.definition.tree) is None


def defaults_section(notation: Notation, quantities: Sequence[Quantity]) -> Section:
    def boundary(quantity: Quantity) -> Text:
        found = notation.catalogue.methods[quantity.method].boundaries.get(quantity.boundary)
        return (found.title or found.name,) if found else ()

    blocks: list[Block] = [Paragraph((_("Each holds unless its quantity is supplied:"),))]
    blocks += [Equation(notation.equation(quantity.id)) for quantity in quantities]
    blocks.append(_legend(notation, quantities))
    if boundaries := _for_each(notation, quantities, boundary):
        blocks.append(Note(_("Boundary"), boundaries))
    return _section(notation, (_("Defaults of inputs"),), blocks, quantities)


def _legend(notation: Notation, quantities: Sequence[Quantity]) -> Block:
    trees = [quantity.definition.tree for quantity in quantities if quantity.definition]
    used = {symbol: under for tree in trees for symbol, under in notation.symbols_in(tree).items()}
    legend = phrases.where(notation, {notation.symbol(q.id): () for q in quantities} | used)
    return Where((*legend.rows, *function_rows(notation, trees)))


def _for_each(
    notation: Notation, quantities: Sequence[Quantity], fact: Callable[[Quantity], Text]
) -> Text:
    """Each fact once, after the symbols that share it, unless all do."""
    symbols: dict[Text, list[Text]] = {}
    for quantity in quantities:
        symbols.setdefault(fact(quantity), []).append((notation.symbol(quantity.id),))
    parts = (
        (*listed(names), colon(), *text) if len(symbols) > 1 else text
        for text, names in symbols.items()
        if text
    )
    return sentences(*parts)


def _section(
    notation: Notation, title: Text, blocks: Sequence[Block], quantities: Sequence[Quantity]
) -> Section:
    sources = _for_each(notation, quantities, lambda q: phrases.origin(q.ref, q.evidence))
    trailer = phrases.trailer(sources, (), listed((Code(q.id),) for q in quantities))
    first, *others = (quantity.id for quantity in quantities)
    return Section(title, (*blocks, trailer), first, aliases=tuple(others))
