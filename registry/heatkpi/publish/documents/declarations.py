"""The clauses that list a method's quantities: inputs, constants and formulas."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress, groupby

from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.locales import _, colon, number_separator
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
    Items,
    Paragraph,
    Reference,
    Section,
    Table,
    Text,
    listed,
)
from heatkpi.publish.documents.neighbours import (
    defaults_section,
    is_plain_default,
    shared_table_section,
)
from heatkpi.publish.documents.outline import Family, outline_sections, unlisted
from heatkpi.publish.documents.phrases import prose, sentences, unit_of
from heatkpi.publish.documents.provisos import has_provisos
from heatkpi.publish.documents.quantities import family_section
from heatkpi.publish.documents.value_tables import Layout, given_number, layout_of
from heatkpi.typeset.notation import Notation

_DIGITS = 12
_FEWEST_DEFAULTS_TOGETHER = 6
_SINGLE = syntax.Value | syntax.Text | syntax.Constant | syntax.Name


def heads(*words: str) -> tuple[Text, ...]:
    return tuple((each,) for each in words)


def input_head() -> tuple[Text, ...]:
    return heads(_("Symbol"), _("Quantity and name"), _("Unit"), _("Range"), _("Default"))


def is_single_value(quantity: Quantity) -> bool:
    """Whether its definition is one value or one name, with nothing more to say about it."""
    definition = quantity.definition
    if not definition or definition.number:
        return False
    return isinstance(definition.tree, _SINGLE) and not has_provisos(quantity)


def _has_clause(family: Sequence[Quantity]) -> bool:
    """Whether there is more to say of it than a row of a table holds."""
    return any(
        q.role in ("formula", "table") or q.warnings or (q.definition and not is_single_value(q))
        for q in family
    )


def _anchors(method: Method, quantities: Sequence[Quantity]) -> tuple[tuple[str, ...], ...]:
    return tuple(() if _has_clause(method.families[q.name]) else (q.id,) for q in quantities)


def _described(notation: Notation, quantity: Quantity) -> Text:
    name = Code(local_name(quantity.id))
    named = listed([prose(notation, quantity.title) or (name,), phrases.along(quantity)])
    named += (" (", name, ")") * bool(quantity.title)
    if quantity.description and not _has_clause([quantity]):
        return sentences(named, prose(notation, quantity.description))
    return named


def value_cell(notation: Notation, quantity: Quantity, by_formula: Text = ()) -> Text:
    """`by_formula` stands for a definition that a cell cannot hold."""
    if not quantity.definition:
        return ()
    tree = quantity.definition.tree if is_single_value(quantity) else None
    if isinstance(tree, syntax.Value):
        return (phrases.bare(quantity, tree.value, _DIGITS),)
    if isinstance(tree, syntax.Text):
        return (phrases.choice_word(quantity, tree.text),)
    if isinstance(tree, syntax.Constant | syntax.Name):
        return (notation.formula(tree),)
    return by_formula or (Reference(quantity.id, (_("see below"),)),)


def allowed_values(quantity: Quantity) -> Text:
    if quantity.choices:
        return (
            number_separator().join(phrases.choice_word(quantity, w) for w in quantity.choices),
        )
    allowed = quantity.range
    low, high = (
        "" if end is None else phrases.bare(quantity, end, _DIGITS)
        for end in (allowed.low, allowed.high)
    )
    if low and high and not (allowed.low_is_open or allowed.high_is_open):
        return (_("{low} to {high}", low=low, high=high),)
    lower = low and f"{'>' if allowed.low_is_open else '≥'}\u00a0{low}"
    upper = high and f"{'<' if allowed.high_is_open else '≤'}\u00a0{high}"
    return listed([(lower,), (upper,)], number_separator())


def filled_table(
    head: Sequence[Text],
    rows: Sequence[Sequence[Text]],
    aligns: str,
    caption: str,
    anchors: tuple[tuple[str, ...], ...],
) -> Table:
    """Without the columns that no row fills."""
    kept = [any(row[place] for row in rows) for place in range(len(head))]
    first, *others = (tuple(compress(row, kept)) for row in (head, *rows))
    return Table(
        first, tuple(others), "".join(compress(aligns, kept)), (caption,), row_anchors=anchors
    )


def input_row(
    notation: Notation, quantity: Quantity, named: Text, by_formula: Text = ()
) -> tuple[Text, ...]:
    symbol, default = notation.symbol(quantity.id), value_cell(notation, quantity, by_formula)
    return (symbol,), named, unit_of(quantity), allowed_values(quantity), default


def choices_table(notation: Notation, quantities: Iterable[Quantity]) -> list[Block]:
    """Quantities with the same choices and titles share their rows."""
    alike: dict[tuple[tuple[str, str], ...], list[Text]] = {}
    for quantity in (each for each in quantities if any(each.choice_titles)):
        titled = tuple(
            (phrases.choice_word(quantity, word), quantity.title_of(word))
            for word in quantity.choices
        )
        alike.setdefault(titled, []).append((notation.symbol(quantity.id),))
    rows = tuple(
        (() if place else listed(symbols), (word,), prose(notation, title))
        for titled, symbols in alike.items()
        for place, (word, title) in enumerate(titled)
    )
    head = heads(_("Symbol"), _("Choice"), _("Meaning"))
    return [Table(head, rows, "lll", (_("What the choices mean"),))] if rows else []


def inputs_section(notation: Notation, method: Method) -> list[Section]:
    inputs = [q for q in method.own_quantities if q.role == "input"]
    rows = [input_row(notation, q, _described(notation, q)) for q in inputs]
    opening = _(
        "A result needs only the inputs that lead to it. An input with a default may be left out. "
        "Any other quantity may be supplied too, in place of its formula."
    )
    table = filled_table(input_head(), rows, "lllll", _("Inputs"), _anchors(method, inputs))
    blocks = (Paragraph((opening,)), table, *choices_table(notation, inputs))
    return [Section((_("Inputs"),), blocks, "inputs")] if inputs else []


def constants_section(notation: Notation, method: Method) -> list[Section]:
    constants = [q for q in method.own_quantities if q.role == "parameter" and is_single_value(q)]
    rows = tuple(
        (
            (notation.symbol(q.id),),
            _described(notation, q),
            value_cell(notation, q),
            unit_of(q),
            phrases.origin(q.ref, q.evidence),
        )
        for q in constants
    )
    head = heads(_("Symbol"), _("Quantity and name"), _("Value"), _("Unit"), _("Source"))
    table = filled_table(head, rows, "llrll", _("Constants"), _anchors(method, constants))
    blocks = (table, *choices_table(notation, constants))
    return [Section((_("Constants"),), blocks, "constants")] if constants else []


def formula_sections(notation: Notation, method: Method) -> tuple[list[Section], list[Section]]:
    """The author's opening clauses, and those with formulas. Unlisted formulas come last."""
    opening, sections = outline_sections(notation, method, partial(_listed, notation, method))
    rest = [each for each in unlisted(method) if _has_clause(method.families[each[0].name])]
    if rest:
        title = _("Further formulas") if sections else _("Formulas")
        sections.append(Section((title,), tuple(_clauses(notation, rest)), "formulas"))
    elif sections:
        sections[0] = replace(sections[0], aliases=(*sections[0].aliases, "formulas"))
    return opening, sections


def _listed(notation: Notation, method: Method, families: Sequence[Family]) -> list[Block]:
    """Inputs and constants are named here, and keep their rows in the document's tables."""
    long = [each for each in families if _has_clause(method.families[each[0].name])]
    items = []
    for quantity in (q for each in families if each not in long for q in each):
        stated = notation.equation(quantity.id) if quantity.role == "parameter" else None
        meaning = phrases.meaning(notation, quantity.id)
        items.append((stated or notation.symbol(quantity.id), colon(), *meaning))
    return [*([Items(tuple(items))] if items else []), *_clauses(notation, long)]


def table_runs(
    notation: Notation, families: Iterable[Family]
) -> Iterator[tuple[Layout | None, list[Family]]]:
    """Neighbours that can share one table, with its layout. All others come with None."""

    def key(family: Family) -> tuple[Layout | None, str]:
        quantity, definition = family[0], family[0].definition
        if not definition or family[1:] or has_provisos(quantity):
            return None, ""
        layout = layout_of(notation, definition.tree)
        return layout, given_number(notation, quantity, definition) if layout else ""

    for (layout, _number), group in groupby(families, key):
        neighbours = list(group)
        yield layout if neighbours[1:] else None, neighbours


def _clauses(notation: Notation, families: Sequence[Family]) -> list[Block]:
    clauses: list[Block] = []
    for shared, neighbours in table_runs(notation, families):
        if shared:
            clauses.append(shared_table_section(notation, shared, [each[0] for each in neighbours]))
            continue
        for are_plain, run in groupby(
            neighbours, lambda family: is_plain_default(notation, family)
        ):
            alike = list(run)
            if are_plain and len(alike) >= _FEWEST_DEFAULTS_TOGETHER:
                clauses.append(defaults_section(notation, [each[0] for each in alike]))
            else:
                clauses += [family_section(notation, family) for family in alike]
    return clauses
