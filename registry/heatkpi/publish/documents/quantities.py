"""What a document says of a formula or a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.language.syntax import Expr
from heatkpi.locales import N_, _, colon, list_phrase, list_text, phrase, semicolon
from heatkpi.model.objects import UNCONFIRMED, DeclaredWarning, Definition, Quantity, unconfirmed
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Equation,
    Note,
    Paragraph,
    Section,
    Table,
    Text,
    Where,
    listed,
    plain_text,
)
from heatkpi.publish.documents.citing import blocks_with_links
from heatkpi.publish.documents.functions import function_rows
from heatkpi.publish.documents.phrases import prose, sentence, sentences, title_of
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.documents.value_tables import given_number, layout_of, value_tables
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation, equated, is_per_boundary
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import Branches, Math, Symbol

_MOST_ENTRIES = 16
_REASONS = {
    "mixes": (N_("It mixes kinds of energy"), N_("It mixes kinds of energy at {boundaries}")),
    "crosses": (N_("It crosses a boundary"), N_("It crosses a boundary at {boundaries}")),
}


@dataclass(frozen=True)
class Defined:
    """A quantity with its own definition, or with a variant's."""

    quantity: Quantity
    definition: Definition | None
    warnings: tuple[DeclaredWarning, ...]


@dataclass(frozen=True)
class Statement:
    """One definition as equations or tables, for one quantity or for several boundaries.

    `boundary` is the one that is written as b. `symbols` has each symbol with its overlays.
    """

    quantities: tuple[Quantity, ...]
    definition: Definition
    boundary: str
    is_default: bool
    symbol: Symbol
    blocks: tuple[Equation | Table, ...]
    symbols: dict[Symbol, Sequence[str]]

    @property
    def boundaries(self) -> Text:
        names = list_text((each.boundary.replace("_", " ") for each in self.quantities), "or")
        return (ANY_BOUNDARY, f" = {names}") if self.boundary else (names,)


def as_declared(quantity: Quantity) -> Defined:
    return Defined(quantity, quantity.definition, quantity.warnings)


def quantity_blocks(notation: Notation, id: str) -> list[Block]:
    """For a page about one quantity."""
    quantity = notation.catalogue.quantity(id)
    blocks = _family_blocks(notation, [as_declared(quantity)])
    blocks += phrases.source_note(quantity.ref, quantity.evidence)
    blocks += [Note(_("Boundary"), sentence((each,))) for each in _boundary(notation, [quantity])]
    blocks += [Note(_("Note"), (_(UNCONFIRMED),))] if unconfirmed([quantity.evidence]) else []
    return blocks_with_links(blocks, notation.catalogue.methods[quantity.method])


def family_section(notation: Notation, family: Sequence[Quantity]) -> Section:
    """One name, at all its boundaries."""
    blocks = _family_blocks(notation, [*map(as_declared, family)])
    first, *others = (quantity.id for quantity in family)
    name = Code(f"{family[0].method}.{family[0].name}")
    suffixes = [(Code(f".{q.boundary}"),) for q in family if is_per_boundary(q)]
    named = phrase(_("{name} with {endings}"), name=name, endings=list_phrase(suffixes, "or"))
    named = named if others else (Code(first),)
    origins = ((as_declared(q), plain_text(phrases.origin(q.ref, q.evidence))) for q in family)
    sources = [_at(at, (text,)) for at, text in _by_boundary(origins)]
    boundary = [(_("Boundary: {title}", title=title),) for title in _boundary(notation, family)]
    blocks.append(phrases.trailer(sentences(*sources), sentences(*boundary), named))
    return Section(title_of(notation, family[0]), tuple(blocks), first, aliases=tuple(others))


def _family_blocks(notation: Notation, family: Sequence[Defined]) -> list[Block]:
    blocks: list[Block] = []
    for at, description in _by_boundary((each, each.quantity.description) for each in family):
        opening = [Paragraph(_at(at, prose(notation, description)))]
        blocks += opening if at else phrases.paragraphs(notation, description)
    shown, legend = definitions(notation, family)
    # After a single formula, the sentences about it must not stand between it and its "where".
    last = max((n for n, block in enumerate(shown) if not isinstance(block, Paragraph)), default=0)
    end = len(shown) if family[1:] else last + 1
    blocks += [*shown[:end], *([legend] if legend.rows else []), *shown[end:]]
    return [*blocks, *remarks(notation, family)]


def _at(boundaries: str, text: Text) -> Text:
    if not boundaries:
        return text
    return phrase(_("At {boundaries}: {text}"), boundaries=boundaries, text=text)


def _boundary(notation: Notation, family: Sequence[Quantity]) -> list[str]:
    """Its title, if there is just one."""
    boundary = notation.catalogue.methods[family[0].method].boundaries.get(family[0].boundary)
    return [boundary.title or boundary.name] if boundary and not family[1:] else []


def _by_boundary(texts: Iterable[tuple[Defined, str]]) -> list[tuple[str, str]]:
    """Each text once, after the boundaries that have it, unless all do."""
    boundaries: dict[str, list[str]] = {}
    for defined, text in texts:
        boundaries.setdefault(text, []).append(defined.quantity.boundary)
    return [
        (list_text(names) if len(boundaries) > 1 else "", text)
        for text, names in boundaries.items()
        if text
    ]


def _shared(
    notation: Notation, trees: Iterable[tuple[Quantity, Expr, str]]
) -> list[tuple[list[Quantity], Expr, str, str]]:
    """Formulas that differ only by their boundary, with the one to write as b, if any."""
    groups: dict[tuple[str, str], list[tuple[Quantity, Expr]]] = {}
    for quantity, tree, remark in trees:
        look = plain(notation.formula(tree, quantity.measure, boundary=quantity.boundary))
        groups.setdefault((look, remark), []).append((quantity, tree))
    return [
        ([q for q, _tree in group], group[0][1], remark, group[0][0].boundary if group[1:] else "")
        for (_look, remark), group in groups.items()
    ]


def statements(notation: Notation, family: Sequence[Defined]) -> list[Statement]:
    """The definitions of one name. Boundaries share one if all that stands around it is alike."""
    own = {each.quantity: each.definition for each in family if each.definition}
    defaults = {each.quantity for each in family if _is_default(each)}

    def remark(quantity: Quantity) -> str:
        texts = provisos(notation, quantity, own[quantity], quantity.boundary)
        return repr(([*map(plain_text, texts)], quantity in defaults, own[quantity].number))

    found = []
    for quantities, tree, _remark, boundary in _shared(
        notation, ((q, each.tree, remark(q)) for q, each in own.items())
    ):
        quantity, definition = quantities[0], own[quantities[0]]
        symbol = notation.symbol(quantity.id, any_boundary=bool(boundary))
        blocks: Sequence[Equation | Table]
        if layout := layout_of(notation, tree):
            pairs = [(each, own[each].tree) for each in quantities]
            number = given_number(notation, quantity, definition)
            caption = listed(
                [title_of(notation, quantity), phrases.of_instance(notation, quantity)]
            )
            blocks = value_tables(notation, layout, pairs, caption, number)
        else:
            formula = notation.formula(tree, quantity.measure, boundary=boundary)
            parts = [equated(symbol, part) for part in _in_parts(tree, formula)]
            blocks = _equations(notation, parts, quantities, definition)
        symbols: dict[Symbol, Sequence[str]] = {symbol: ()}
        symbols |= notation.symbols_in(tree, boundary=boundary)
        if definition.condition:
            symbols |= notation.symbols_in(definition.condition.tree, boundary=boundary)
        is_default = quantity in defaults
        found.append(
            Statement((*quantities,), definition, boundary, is_default, symbol, (*blocks,), symbols)
        )
    return found


def _equations(
    notation: Notation, parts: Sequence[Math], quantities: Sequence[Quantity], shown: Definition
) -> list[Equation]:
    """A variant's equations have no anchors, since those lead to the method's own formula."""
    number = given_number(notation, quantities[0], shown)
    equations = [Equation(part, number, is_given=bool(number)) for part in parts]
    if shown is not quantities[0].definition:
        return equations
    first, *others = (f"formula:{each.id}" for each in quantities)
    return [replace(equations[0], anchor=first, aliases=tuple(others)), *equations[1:]]


def definitions(notation: Notation, family: Sequence[Defined]) -> tuple[list[Block], Where]:
    """The equations or tables of one name, and the meaning of their symbols."""
    blocks: list[Block] = []
    symbols: dict[Symbol, Sequence[str]] = {}
    found = statements(notation, family)
    for each in found:
        if len(family) > 1:
            opening = _("At the boundary {boundaries}:")
            if each.is_default:
                opening = _("At the boundary {boundaries}, unless it is supplied:")
            blocks.append(Paragraph(phrase(opening, boundaries=each.boundaries)))
        elif each.is_default:
            blocks.append(Paragraph((_("Unless it is supplied:"),)))
        blocks += each.blocks
        texts = provisos(notation, each.quantities[0], each.definition, each.boundary)
        blocks += map(Paragraph, texts)
        symbols |= each.symbols
    # With several formulas, each one's own sentence names its units.
    units = found[0].definition.numeric_in if len(found) == 1 else None
    legend = _legend(notation, symbols, units or ())
    called = function_rows(notation, (each.definition.whole_tree for each in found))
    return blocks, Where((*legend.rows, *called))


def joint_definitions(
    notation: Notation, families: Iterable[Sequence[Defined]]
) -> tuple[list[Block], Where]:
    """As `definitions`, for several names that share one list of symbols."""
    blocks: list[Block] = []
    legend: dict[str, tuple[Text, Text]] = {}
    for family in families:
        shown, where = definitions(notation, family)
        blocks += shown
        legend |= {plain_text(row[0]): row for row in where.rows}
    return blocks, Where(tuple(sorted(legend.values(), key=lambda row: row[0] == (ANY_BOUNDARY,))))


def _in_parts(tree: Expr, formula: Math) -> list[Math]:
    """No equation can leave its page. The entries of a table are independent, so they may part."""
    if not (isinstance(tree, syntax.Table | syntax.Series) and isinstance(formula, Branches)):
        return [formula]
    starts = range(0, len(formula.rows), _MOST_ENTRIES)
    return [Branches(formula.rows[start : start + _MOST_ENTRIES]) for start in starts]


def _is_default(defined: Defined) -> bool:
    return defined.quantity.role == "input" and defined.definition is defined.quantity.definition


def merged_symbols(
    notation: Notation, symbols: dict[Symbol, Sequence[str]]
) -> dict[Symbol, Sequence[str]]:
    """A name that stands for several boundaries is explained once, with the subscript b."""
    alike: dict[tuple[object, ...], list[Symbol]] = {}
    for symbol, overlays in symbols.items():
        quantity = notation.catalogue.quantity(symbol.id)
        key = (quantity.method, quantity.name, quantity.title, *overlays)
        alike.setdefault(key, []).append(symbol)
    merged = {}
    for first, *others in alike.values():
        general = notation.symbol(first.id, symbols[first], any_boundary=True)
        merged[general if others else first] = symbols[first]
    return merged


def _legend(
    notation: Notation, symbols: dict[Symbol, Sequence[str]], numeric_in: Iterable[tuple[str, Unit]]
) -> Where:
    merged = merged_symbols(notation, symbols)
    legend = phrases.where(notation, merged, numeric_in)
    if len(merged) == len(symbols):
        return legend
    return replace(legend, rows=(*legend.rows, ((ANY_BOUNDARY,), (_("Any of the boundaries"),))))


def remarks(notation: Notation, family: Sequence[Defined]) -> list[Note]:
    """Rounding, the author's reasons, and warnings."""
    notes: list[Note] = []
    quantity = family[0].quantity
    if quantity.round_to:
        step: Math = amount(quantity.round_to, quantity.measure, digits=12)
        text = phrase(_("It is rounded to a multiple of {step}."), step=step)
        notes.append(Note(_("Note"), text))
    is_own = family[0].definition is quantity.definition
    if is_own and quantity.role in ("formula", "table") and any(quantity.choice_titles):
        titles = (prose(notation, phrases.choice_label(quantity, c)) for c in quantity.choices)
        notes.append(Note(_("Choices"), sentence(listed(titles, semicolon()))))
    for reason, (everywhere, somewhere) in _REASONS.items():
        texts = ((each, getattr(each.definition, reason, "")) for each in family)
        for at, why in _by_boundary(texts):
            opening = _(somewhere, boundaries=at) if at else _(everywhere)
            notes.append(Note(_("Note"), sentences((opening,), prose(notation, why))))
    return [*notes, *(Note(_("Warning"), text) for text in _warning_texts(notation, family))]


def _warning_texts(notation: Notation, family: Sequence[Defined]) -> list[Text]:
    texts = []
    warnings = [(each.quantity, w.when.tree, w.message) for each in family for w in each.warnings]
    for quantities, tree, message, boundary in _shared(notation, warnings):
        opening = _("If {condition}")
        if len(quantities) < len(family):
            opening = _("At {boundaries}, if {condition}")
        names = list_text((each.boundary for each in quantities), "or")
        when = phrase(
            opening, boundaries=names, condition=notation.formula(tree, boundary=boundary)
        )
        texts.append(sentence((*when, colon(), *prose(notation, message))))
    return texts
