"""Formulas and tables as the ISO/IEC Directives, Part 2, lay them out.

A sentence introduces each one and cites its number, and a list after "where" explains its symbols.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.locales import _, colon, list_phrase, phrase, semicolon
from heatkpi.model.objects import OwnFunction, Quantity
from heatkpi.publish.documents import phrases, standard_wording
from heatkpi.publish.documents.blocks import (
    Block,
    Equation,
    Items,
    Paragraph,
    Reference,
    Table,
    Text,
    Where,
    listed,
)
from heatkpi.publish.documents.citing import cite, cite_all
from heatkpi.publish.documents.declarations import is_single_value, table_runs
from heatkpi.publish.documents.functions import called_in, function_block
from heatkpi.publish.documents.outline import Family
from heatkpi.publish.documents.phrases import prose
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.documents.quantities import (
    Defined,
    Statement,
    as_declared,
    merged_symbols,
    statements,
)
from heatkpi.publish.documents.standard_wording import explaining, in_sentence, note, title
from heatkpi.publish.documents.value_tables import Layout, value_tables
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.formulas import function_name
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import Symbol

_MOST_TITLES = 4
_DIGITS = 12


def is_stated(quantity: Quantity) -> bool:
    """Whether it gets a formula or a table. Inputs and constants are in the table of symbols."""
    return bool(quantity.definition) and (
        quantity.role in ("formula", "table") or not is_single_value(quantity)
    )


def clause_blocks(notation: Notation, families: Sequence[Family]) -> list[Block]:
    """For the quantities of one clause."""
    blocks: list[Block] = []
    if items := [_item(notation, q) for family in families for q in family if not is_stated(q)]:
        blocks += [Paragraph((_("The following quantities are used:"),)), continuing_list(items)]
    stated = (kept for family in families if (kept := [q for q in family if is_stated(q)]))
    for layout, run in table_runs(notation, stated):
        if layout:
            blocks += _shared_table(notation, layout, [family[0] for family in run])
        else:
            blocks += (
                b for each in run for b in family_blocks(notation, [*map(as_declared, each)])
            )
    return blocks


def _item(notation: Notation, quantity: Quantity) -> Text:
    """An input with its unit and default, or a constant with its value."""
    named = in_sentence(title(notation, quantity))
    if quantity.role == "parameter":
        return listed([named, (notation.equation(quantity.id),)])
    unit = phrases.in_unit(quantity) and phrases.in_spoken_unit(quantity.measure)
    text = listed([named, (notation.symbol(quantity.id),), unit])
    if not quantity.definition:
        return text
    default = notation.formula(quantity.definition.tree, quantity.measure)
    return (*text, " (", *phrase(_("if not known: {value}"), value=default), ")")


def continuing_list(items: Sequence[Text]) -> Items:
    """A list that continues a sentence has semicolons, and a full stop at its end."""
    ends = [semicolon().rstrip()] * (len(items) - 1) + ["."]
    return Items(tuple((*item, end) for item, end in zip(items, ends, strict=True)))


def family_blocks(notation: Notation, family: Sequence[Defined], place: str = "") -> list[Block]:
    """`place` makes the anchors of a variant's formulas differ from those of the method's own."""
    blocks: list[Block] = []
    for each in statements(notation, family):
        shown = _anchored(each.blocks, f"{place}{each.quantities[0].id}")
        blocks.append(Paragraph(_introduction(notation, each, shown)))
        blocks += statement_blocks(notation, replace(each, blocks=tuple(shown)))
    return [*blocks, *map(note, _descriptions(notation, family))]


def statement_blocks(notation: Notation, statement: Statement) -> list[Block]:
    """The equations or tables, and all that a reader needs to calculate by them."""
    quantity, definition = statement.quantities[0], statement.definition
    blocks: list[Block] = [_with_titled_keys(notation, each) for each in statement.blocks]
    if isinstance(blocks[0], Equation):
        units = dict(definition.numeric_in or ())
        symbols = merged_symbols(notation, statement.symbols)
        rows = {
            plain(symbol): ((symbol,), _row(notation, symbol, overlays, statement, units))
            for symbol, overlays in symbols.items()
        }
        extra = list(_function_rows(notation, definition.whole_tree))
        if any(symbol.any_boundary for symbol in symbols):
            extra.append(((ANY_BOUNDARY,), (_("is the system boundary"),)))
        blocks.append(Where((*rows.values(), *extra)))
    unconditional = replace(definition, condition=None)
    blocks += map(Paragraph, provisos(notation, quantity, unconditional, statement.boundary))
    if definition.condition:
        condition = notation.formula(definition.condition.tree, boundary=statement.boundary)
        message = _("The quantity {symbol} applies only if {condition}.")
        blocks.append(Paragraph(phrase(message, symbol=statement.symbol, condition=condition)))
    if quantity.round_to:
        step = amount(quantity.round_to, quantity.measure, digits=_DIGITS)
        message = _("Round {symbol} to the nearest multiple of {step}, with ties away from zero.")
        blocks.append(Paragraph(phrase(message, symbol=statement.symbol, step=step)))
    return blocks


def _row(
    notation: Notation,
    symbol: Symbol,
    overlays: Sequence[str],
    statement: Statement,
    units: dict[str, Unit],
) -> Text:
    quantity = notation.catalogue.quantity(symbol.id)
    # A constant may have another value at another boundary, or under a variant.
    is_varied = overlays or statement.definition is not statement.quantities[0].definition
    if symbol.any_boundary or is_varied or symbol.id in units or symbol == statement.symbol:
        return standard_wording.meaning(notation, quantity, overlays, units.get(symbol.id))
    return _meaning(notation, quantity)


def _meaning(notation: Notation, quantity: Quantity) -> Text:
    """A constant comes with its value."""
    definition = quantity.definition
    if quantity.role != "parameter" or not definition or is_stated(quantity):
        return standard_wording.meaning(notation, quantity)
    named = [in_sentence(title(notation, quantity)), phrases.of_instance(notation, quantity)]
    value = notation.formula(definition.tree, quantity.measure)
    return explaining(_("is {quantity}, equal to {value}"), listed(named), value=value)


def _function_rows(notation: Notation, tree: syntax.Expr) -> Iterator[tuple[Text, Text]]:
    for id in dict.fromkeys(called_in(tree)):
        name = Reference(f"function:{id}", (function_name(id, notation.home),))
        named = _function_title(notation, notation.catalogue.function(id))
        yield (name,), explaining(_("is {quantity}"), named)


def _function_title(notation: Notation, function: OwnFunction) -> Text:
    return in_sentence(prose(notation, function.title) or (_("Function"),))


def function_statement(notation: Notation, function: OwnFunction) -> list[Block]:
    parameters = [notation.formula(syntax.Parameter(name)) for name in function.parameters]
    role = _("are the arguments") if parameters[1:] else _("is the argument")
    names = listed((each,) for each in parameters)
    rows: list[tuple[Text, Text]] = [(names, (role,))] if parameters else []
    for symbol, overlays in notation.symbols_in(function.tree).items():
        quantity = notation.catalogue.quantity(symbol.id)
        rows.append(((symbol,), standard_wording.meaning(notation, quantity, overlays)))
    rows += _function_rows(notation, function.tree)
    return [function_block(notation, function), *([Where(tuple(rows))] if rows else [])]


def function_blocks(notation: Notation, function: OwnFunction) -> list[Block]:
    opening = phrase(
        _("Calculate {quantity}, {symbol}, using {formula}:"),
        quantity=_function_title(notation, function),
        symbol=function_name(function.id, notation.home),
        formula=cite(function.id),
    )
    about = standard_wording.explanation(notation, function.description)
    notes = [note(about)] if about else []
    return [Paragraph(opening), *function_statement(notation, function), *notes]


def _anchored(blocks: Iterable[Equation | Table], name: str) -> list[Equation | Table]:
    """The text cites every formula and table, so each needs an anchor."""
    return [
        block if block.anchor else replace(block, anchor=f"part-{count}:{name}")
        for count, block in enumerate(blocks, 1)
    ]


def _with_titled_keys(notation: Notation, block: Equation | Table) -> Equation | Table:
    """No list of symbols follows a table, so its key columns explain their choices themselves."""
    if isinstance(block, Equation):
        return block
    columns = [list(each) for each in zip(block.head, *block.rows, strict=True)]
    for (first, *_rest), column, align in zip(block.head, columns, block.aligns, strict=True):
        if align != "l" or not isinstance(first, Symbol):
            continue
        key = notation.catalogue.quantity(first.id)
        if key.choices and (words := key.title.partition(", ")[0]):
            has_symbol = f" {plain(first)} ".lower() in f" {words} ".lower()
            column[0] = listed([prose(notation, words), () if has_symbol else (first,)])
    head, *rows = zip(*columns, strict=True)
    return replace(block, head=head, rows=tuple(rows))


def _cited(blocks: Sequence[Equation | Table]) -> Text:
    """The parts of a table that has a given number all have that number."""
    return cite_all([each.anchor for each in (blocks[:1] if blocks[0].is_given else blocks)])


def _introduction(
    notation: Notation, statement: Statement, shown: Sequence[Equation | Table]
) -> Text:
    quantity = statement.quantities[0]
    named = listed(
        [in_sentence(title(notation, quantity)), phrases.of_instance(notation, quantity)]
    )
    if isinstance(shown[0], Table):
        message = _("Take {quantity}, {symbol}, from {table}.")
        if statement.is_default:
            message = _("If the value of {quantity}, {symbol}, is not known, take it from {table}.")
    elif statement.is_default:
        message = _("If the value of {quantity}, {symbol}, is not known, use {formula}:")
    elif quantity.choices or not statement.definition.needs:
        message = _("Determine {quantity}, {symbol}, using {formula}:")
    else:
        message = _("Calculate {quantity}, {symbol}, using {formula}:")
    cited = _cited(shown)
    text = phrase(message, quantity=named, symbol=statement.symbol, formula=cited, table=cited)
    return (*boundaries_sentence(statement), " ", *text) if statement.boundary else text


def boundaries_sentence(statement: Statement) -> Text:
    return phrase(_("The following applies to {boundaries}."), boundaries=statement.boundaries)


def _shared_table(
    notation: Notation, layout: Layout, quantities: Sequence[Quantity]
) -> list[Block]:
    """For quantities that depend on the same choices, or run along the same axis."""
    symbols = list_phrase(notation.symbol(each.id) for each in quantities)
    trees = [(each, each.definition.tree) for each in quantities if each.definition]
    caption = phrase(_("Values of {symbols}"), symbols=symbols)
    tables = _anchored(value_tables(notation, layout, trees, caption), quantities[0].id)
    named = symbols
    if len(quantities) <= _MOST_TITLES and not any("," in each.title for each in quantities):
        named = list_phrase(
            (*in_sentence(title(notation, each)), " (", notation.symbol(each.id), ")")
            for each in quantities
        )
    text = phrase(_("Take {quantities} from {table}."), quantities=named, table=_cited(tables))
    if defaults := list_phrase(notation.symbol(q.id) for q in quantities if q.role == "input"):
        text += (" ", *phrase(_("Known values may be used for {symbols}."), symbols=defaults))
    notes = (
        note((notation.symbol(each.id), colon(), *about))
        for each in quantities
        for about in _descriptions(notation, [as_declared(each)])
    )
    return [Paragraph(text), *(_with_titled_keys(notation, each) for each in tables), *notes]


def _descriptions(notation: Notation, family: Sequence[Defined]) -> list[Text]:
    """The description of a formula. That of an input is in the table of symbols."""
    own = (each.quantity for each in family if each.definition is each.quantity.definition)
    about = (standard_wording.description(notation, each) for each in own if each.role != "input")
    return [text for text in dict.fromkeys(about) if text]
