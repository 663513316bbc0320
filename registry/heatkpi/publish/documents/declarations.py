"""The clauses that list a method's quantities: inputs, constants and formulas."""

import re
from collections.abc import Sequence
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
from heatkpi.publish.documents.quantities import family_section
from heatkpi.publish.documents.value_tables import Layout, layout_of
from heatkpi.typeset.notation import Notation

_DIGITS = 12
_FEWEST_DEFAULTS_TOGETHER = 6
_SINGLE = syntax.Value | syntax.Text | syntax.Constant | syntax.Name


def _has_clause(family: Sequence[Quantity]) -> bool:
    """Whether there is more to say of it than a row of a table holds."""
    return any(
        q.role in ("formula", "table")
        or q.warnings
        or (q.definition and not isinstance(q.definition.tree, _SINGLE))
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


def _value(notation: Notation, quantity: Quantity) -> Text:
    tree = quantity.definition.tree if quantity.definition else None
    if isinstance(tree, syntax.Value):
        return (phrases.bare(quantity, tree.value, _DIGITS),)
    if isinstance(tree, syntax.Text):
        return (tree.text,)
    if isinstance(tree, syntax.Constant | syntax.Name):
        return (notation.formula(tree),)
    return (Reference(quantity.id, ("see below",)),) if tree else ()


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


def _table(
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


def inputs_section(notation: Notation, method: Method) -> list[Section]:
    inputs = [q for q in method.quantities.values() if q.role == "input"]
    rows = tuple(
        (
            (notation.symbol(q.id),),
            _described(notation, q),
            unit_of(q),
            _allowed(q),
            _value(notation, q),
        )
        for q in inputs
    )
    head = (("Symbol",), ("Quantity and name",), ("Unit",), ("Range",), ("Default",))
    opening = (
        "A result needs only the inputs that lead to it. An input with a default may be left out. "
        "Any other quantity may be supplied too, in place of its formula."
    )
    table = _table(head, rows, "lllll", "Inputs", _anchors(method, inputs))
    return [Section(("Inputs",), (Paragraph((opening,)), table), "inputs")] if inputs else []


def constants_section(notation: Notation, method: Method) -> list[Section]:
    constants = [
        q
        for q in method.quantities.values()
        if q.role == "parameter" and q.definition and isinstance(q.definition.tree, _SINGLE)
    ]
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
    table = _table(head, rows, "llrll", "Constants", _anchors(method, constants))
    return [Section(("Constants",), (table,), "constants")] if constants else []


def formulas_section(notation: Notation, method: Method) -> list[Section]:
    """In the order of the files, with a clause for each file if there are several."""
    families = [family for family in method.families.values() if _has_clause(family)]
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
        return layout_of(notation, definition.tree) if definition and not family[1:] else None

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
