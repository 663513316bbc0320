"""What a document says of a formula or a table."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from heatkpi.language import syntax
from heatkpi.language.measures import Unit
from heatkpi.language.syntax import Expr
from heatkpi.model.objects import UNCONFIRMED, DeclaredWarning, Definition, Quantity, unconfirmed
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
    plain_text,
)
from heatkpi.publish.documents.functions import function_rows
from heatkpi.publish.documents.phrases import prose, sentence, sentences, title_of
from heatkpi.publish.documents.provisos import provisos
from heatkpi.publish.documents.value_tables import layout_of, value_tables
from heatkpi.typeset.amounts import amount
from heatkpi.typeset.notation import ANY_BOUNDARY, Notation, equated, is_per_boundary
from heatkpi.typeset.plain import plain
from heatkpi.typeset.tree import Branches, Math, Symbol
from heatkpi.wording import listing

_MOST_ENTRIES = 16
_REASONS = {"mixes": "It mixes kinds of energy", "crosses": "It crosses a boundary"}


@dataclass(frozen=True)
class Defined:
    """A quantity with its own definition, or with a variant's."""

    quantity: Quantity
    definition: Definition | None
    warnings: tuple[DeclaredWarning, ...]


def as_declared(quantity: Quantity) -> Defined:
    return Defined(quantity, quantity.definition, quantity.warnings)


def quantity_blocks(notation: Notation, id: str) -> list[Block]:
    """For a page about one quantity."""
    quantity = notation.catalogue.quantity(id)
    blocks = _family_blocks(notation, [as_declared(quantity)])
    blocks += phrases.source_note(quantity.ref, quantity.evidence)
    blocks += [Note("Boundary", sentence((title,))) for title in _boundary(notation, [quantity])]
    is_ours = unconfirmed([quantity.evidence])
    return [*blocks, Note("Note", (UNCONFIRMED,))] if is_ours else blocks


def family_section(notation: Notation, family: Sequence[Quantity]) -> Section:
    """One name, at all its boundaries."""
    blocks = _family_blocks(notation, [*map(as_declared, family)])
    first, *others = (quantity.id for quantity in family)
    name = Code(f"{family[0].method}.{family[0].name}")
    suffixes = [(Code(f".{q.boundary}"),) for q in family if is_per_boundary(q)]
    named = (name, " with ", *listed(suffixes, last=" or ")) if others else (Code(first),)
    origins = ((as_declared(q), plain_text(phrases.origin(q.ref, q.evidence))) for q in family)
    sources = [(f"At {at}: " if at else "", text) for at, text in _by_boundary(origins)]
    boundary = [(f"Boundary: {title}",) for title in _boundary(notation, family)]
    blocks.append(phrases.trailer(sentences(*sources), sentences(*boundary), named))
    return Section(title_of(notation, family[0]), tuple(blocks), first, aliases=tuple(others))


def _family_blocks(notation: Notation, family: Sequence[Defined]) -> list[Block]:
    blocks: list[Block] = []
    for at, description in _by_boundary((each, each.quantity.description) for each in family):
        opening = [Paragraph((f"At {at}: ", *prose(notation, description)))]
        blocks += opening if at else phrases.paragraphs(notation, description)
    shown, legend = definitions(notation, family)
    # After a single formula, the sentences about it must not stand between it and its "where".
    last = max((n for n, block in enumerate(shown) if not isinstance(block, Paragraph)), default=0)
    end = len(shown) if family[1:] else last + 1
    blocks += [*shown[:end], *([legend] if legend.rows else []), *shown[end:]]
    return [*blocks, *remarks(notation, family)]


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
        (listing(names, most=100) if len(boundaries) > 1 else "", text)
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
        ([q for q, _ in group], group[0][1], remark, group[0][0].boundary if group[1:] else "")
        for (_, remark), group in groups.items()
    ]


def definitions(notation: Notation, family: Sequence[Defined]) -> tuple[list[Block], Where]:
    """The equations or tables of one name, and the meaning of their symbols."""
    blocks: list[Block] = []
    symbols: dict[Symbol, Sequence[str]] = {}
    own = {each.quantity: each.definition for each in family if each.definition}
    defaults = {each.quantity for each in family if _is_default(each)}

    def remark(quantity: Quantity) -> str:
        """Boundaries share a formula only if all that stands around it is the same too."""
        texts = provisos(notation, quantity, own[quantity], quantity.boundary)
        return "".join(map(plain_text, texts)) + "default" * (quantity in defaults)

    groups = _shared(notation, ((q, each.tree, remark(q)) for q, each in own.items()))
    for quantities, tree, _, boundary in groups:
        quantity = quantities[0]
        definition, is_default = own[quantity], quantity in defaults
        symbol = notation.symbol(quantity.id, any_boundary=bool(boundary))
        names = listing((each.boundary for each in quantities), "or", 100)
        at: Text = (ANY_BOUNDARY, f" = {names}") if boundary else (names,)
        if len(family) > 1:
            rest = ", unless it is supplied:" if is_default else ":"
            blocks.append(Paragraph(("At the boundary ", *at, rest)))
        elif is_default:
            blocks.append(Paragraph(("Unless it is supplied:",)))
        if layout := layout_of(notation, tree):
            pairs = [(each, tree) for each in quantities]
            blocks += value_tables(notation, layout, pairs, title_of(notation, quantity))
        else:
            formula = notation.formula(tree, quantity.measure, boundary=boundary)
            blocks += [Equation(equated(symbol, part)) for part in _in_parts(tree, formula)]
        blocks += map(Paragraph, provisos(notation, quantity, definition, boundary))
        symbols |= {symbol: (), **notation.symbols_in(tree, boundary=boundary)}
        if definition.condition:
            symbols |= notation.symbols_in(definition.condition.tree, boundary=boundary)
    # With several formulas, each one's own sentence names its units.
    units = own[groups[0][0][0]].numeric_in if len(groups) == 1 else None
    legend = _legend(notation, symbols, units or ())
    called = function_rows(notation, (each.whole_tree for each in own.values()))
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


def _legend(
    notation: Notation, symbols: dict[Symbol, Sequence[str]], numeric_in: Iterable[tuple[str, Unit]]
) -> Where:
    """A name that stands for several boundaries is explained once."""
    alike: dict[tuple[object, ...], list[Symbol]] = {}
    for symbol, overlays in symbols.items():
        quantity = notation.catalogue.quantity(symbol.id)
        key = (quantity.method, quantity.name, quantity.title, *overlays)
        alike.setdefault(key, []).append(symbol)
    merged = {}
    for first, *others in alike.values():
        general = notation.symbol(first.id, symbols[first], any_boundary=True)
        merged[general if others else first] = symbols[first]
    legend = phrases.where(notation, merged, numeric_in)
    if not any(len(each) > 1 for each in alike.values()):
        return legend
    return replace(legend, rows=(*legend.rows, ((ANY_BOUNDARY,), ("Any of the boundaries",))))


def remarks(notation: Notation, family: Sequence[Defined]) -> list[Note]:
    """Rounding, the author's reasons, and warnings."""
    notes: list[Note] = []
    quantity = family[0].quantity
    if quantity.round_to:
        step: Math = amount(quantity.round_to, quantity.measure, digits=12)
        notes.append(Note("Note", ("It is rounded to a multiple of ", step, ".")))
    is_own = family[0].definition is quantity.definition
    if is_own and quantity.role in ("formula", "table") and any(quantity.choice_titles):
        titles = (prose(notation, phrases.choice_label(quantity, c)) for c in quantity.choices)
        notes.append(Note("Choices", sentence(listed(titles, "; "))))
    for reason, opening in _REASONS.items():
        texts = ((each, getattr(each.definition, reason, "")) for each in family)
        for at, text in _by_boundary(texts):
            place = f" at {at}" if at else ""
            notes.append(Note("Note", sentences((opening + place,), prose(notation, text))))
    warnings = [(each.quantity, w.when.tree, w.message) for each in family for w in each.warnings]
    for quantities, tree, message, boundary in _shared(notation, warnings):
        names = listing((each.boundary for each in quantities), "or", 100)
        at = f"At {names}, if " if len(quantities) < len(family) else "If "
        condition = notation.formula(tree, boundary=boundary)
        notes.append(Note("Warning", sentence((at, condition, ": ", *prose(notation, message)))))
    return notes
