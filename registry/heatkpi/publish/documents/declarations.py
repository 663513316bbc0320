"""The clauses that list a method's quantities: inputs, constants and formulas."""

import re
from collections.abc import Iterable, Sequence
from itertools import compress, groupby
from pathlib import PurePath

from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.model.objects import Method, Quantity
from heatkpi.publish.documents import phrases
from heatkpi.publish.documents.blocks import (
    Block,
    Code,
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
from heatkpi.publish.documents.phrases import prose, sentences, unit_of
from heatkpi.publish.documents.provisos import has_provisos
from heatkpi.publish.documents.quantities import family_section
from heatkpi.publish.documents.value_tables import Layout, layout_of
from heatkpi.typeset.notation import Notation

_DIGITS = 12
_FEWEST_DEFAULTS_TOGETHER = 6
_SINGLE = syntax.Value | syntax.Text | syntax.Constant | syntax.Name

INPUT_HEAD = (("Symbol",), ("Quantity and name",), ("Unit",), ("Range",), ("Default",))


def is_single_value(quantity: Quantity) -> bool:
    """Whether its definition is one value or one name, with nothing more to say about it."""
    definition = quantity.definition
    return bool(definition and isinstance(definition.tree, _SINGLE) and not has_provisos(quantity))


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


def _value(notation: Notation, quantity: Quantity, by_formula: Text = ()) -> Text:
    """`by_formula` stands for a definition that a cell cannot hold."""
    if not quantity.definition:
        return ()
    tree = quantity.definition.tree if is_single_value(quantity) else None
    if isinstance(tree, syntax.Value):
        return (phrases.bare(quantity, tree.value, _DIGITS),)
    if isinstance(tree, syntax.Text):
        return (tree.text,)
    if isinstance(tree, syntax.Constant | syntax.Name):
        return (notation.formula(tree),)
    return by_formula or (Reference(quantity.id, ("see below",)),)


def _allowed(quantity: Quantity) -> Text:
    if quantity.choices:
        return (", ".join(quantity.choices),)
    allowed = quantity.range
    low, high = (
        "" if end is None else phrases.bare(quantity, end, _DIGITS)
        for end in (allowed.low, allowed.high)
    )
    if low and high and not (allowed.low_is_open or allowed.high_is_open):
        return (f"{low} to {high}",)
    lower = low and f"{'>' if allowed.low_is_open else '≥'}\u00a0{low}"
    upper = high and f"{'<' if allowed.high_is_open else '≤'}\u00a0{high}"
    return listed([(lower,), (upper,)])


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
    symbol, default = notation.symbol(quantity.id), _value(notation, quantity, by_formula)
    return (symbol,), named, unit_of(quantity), _allowed(quantity), default


def choices_table(notation: Notation, quantities: Iterable[Quantity]) -> list[Block]:
    """Quantities with the same choices and titles share their rows."""
    alike: dict[tuple[tuple[str, str], ...], list[Text]] = {}
    for quantity in (each for each in quantities if any(each.choice_titles)):
        titled = tuple((word, quantity.title_of(word)) for word in quantity.choices)
        alike.setdefault(titled, []).append((notation.symbol(quantity.id),))
    rows = tuple(
        (() if place else listed(symbols), (word,), prose(notation, title))
        for titled, symbols in alike.items()
        for place, (word, title) in enumerate(titled)
    )
    head = (("Symbol",), ("Choice",), ("Meaning",))
    return [Table(head, rows, "lll", ("What the choices mean",))] if rows else []


def inputs_section(notation: Notation, method: Method) -> list[Section]:
    inputs = [q for q in method.own_quantities if q.role == "input"]
    rows = [input_row(notation, q, _described(notation, q)) for q in inputs]
    opening = (
        "A result needs only the inputs that lead to it. An input with a default may be left out. "
        "Any other quantity may be supplied too, in place of its formula."
    )
    table = filled_table(INPUT_HEAD, rows, "lllll", "Inputs", _anchors(method, inputs))
    blocks = (Paragraph((opening,)), table, *choices_table(notation, inputs))
    return [Section(("Inputs",), blocks, "inputs")] if inputs else []


def constants_section(notation: Notation, method: Method) -> list[Section]:
    constants = [q for q in method.own_quantities if q.role == "parameter" and is_single_value(q)]
    rows = tuple(
        (
            (notation.symbol(q.id),),
            _described(notation, q),
            _value(notation, q),
            unit_of(q),
            phrases.origin(q.ref, q.evidence),
        )
        for q in constants
    )
    head = (("Symbol",), ("Quantity and name",), ("Value",), ("Unit",), ("Source",))
    table = filled_table(head, rows, "llrll", "Constants", _anchors(method, constants))
    blocks = (table, *choices_table(notation, constants))
    return [Section(("Constants",), blocks, "constants")] if constants else []


def formulas_section(notation: Notation, method: Method) -> list[Section]:
    """In the order of the files, with a clause for each file if there are several."""
    families = [f for f in method.families.values() if not f[0].original and _has_clause(f)]
    parts = [
        Section((chapter_title(method, file),), tuple(_clauses(notation, list(own))))
        for file, own in groupby(families, lambda family: family[0].place.file)
    ]
    blocks = tuple(parts) if parts[1:] else tuple(b for part in parts for b in part.blocks)
    return [Section(("Formulas",), blocks, "formulas")] if blocks else []


def chapter_title(method: Method, file: str) -> str:
    """03-space-heating.yaml is about space heating."""
    words = re.sub(r"^[\d\W_]+", "", PurePath(file).stem).replace("-", " ")
    if words in ("", "method", method.name):
        return "General"
    words = words.replace("_", " ")
    return words.capitalize() if words.islower() else words


def _clauses(notation: Notation, families: Sequence[Sequence[Quantity]]) -> list[Block]:
    def layout(family: Sequence[Quantity]) -> Layout | None:
        definition = family[0].definition
        if not definition or family[1:] or has_provisos(family[0]):
            return None
        return layout_of(notation, definition.tree)

    clauses: list[Block] = []
    for shared, group in groupby(families, layout):
        neighbours = list(group)
        if shared and neighbours[1:]:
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
