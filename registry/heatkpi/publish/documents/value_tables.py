"""Declared values that depend on choices or run along axes, as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from heatkpi.ids import Id, local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.locales import _, colon, list_text, phrase
from heatkpi.model.objects import TRUTH, Definition, Quantity
from heatkpi.publish.documents.blocks import Table, Text, listed
from heatkpi.publish.documents.grids import Column, from_columns, place_names
from heatkpi.publish.documents.phrases import bare, in_unit, index_name, padded, spoken
from heatkpi.typeset.amounts import truth_word
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import choice_name
from heatkpi.typeset.tree import Symbol

# For each choice or axis on the way to a cell, its id and the word or place taken.
Path = tuple[tuple[str, str], ...]

_DIGITS = 12


@dataclass(frozen=True)
class Layout:
    """`keys` are the ids of choices, or of one axis. Quantities with one layout share a table."""

    keys: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    is_along_axis: bool


def layout_of(notation: Notation, tree: Expr) -> Layout | None:
    """None if it is better shown as a formula."""
    cells = dict(_cells(notation, tree, ()))
    is_simple = syntax.Value | syntax.Text | syntax.Constant | syntax.Name
    if () in cells or not all(isinstance(cell, is_simple) for cell in cells.values()):
        return None
    if all(isinstance(cell, syntax.Name) for cell in cells.values()):
        return None
    axes = [node.axis for node, _depth in syntax.walk(tree) if isinstance(node, syntax.Series)]
    keys = tuple(axes[:1] or dict.fromkeys(key for path in cells for key, _word in path))
    rows = dict.fromkeys(tuple(dict(path).get(key, "") for key in keys) for path in cells)
    return Layout(keys, tuple(row for row in rows if any(row)), bool(axes))


def _cells(notation: Notation, tree: Expr, path: Path) -> Iterator[tuple[Path, Expr]]:
    if isinstance(tree, syntax.Table):
        for word, cell in zip(tree.choices, tree.cells, strict=True):
            yield from _cells(notation, cell, (*path, (tree.by.text, word)))
    elif isinstance(tree, syntax.Series):
        labels = notation.catalogue.axis(tree.axis).labels
        for place, cell in enumerate(tree.elements):
            word = labels[place] if labels else str(place + 1)
            yield from _cells(notation, cell, (*path, (tree.axis, word)))
    else:
        yield path, tree


def shared_title(notation: Notation, layout: Layout, symbols: Text) -> Text:
    if layout.is_along_axis:
        (axis,) = layout.keys
        return (notation.catalogue.axis(axis).title or spoken(local_name(axis)), colon(), *symbols)
    choices = list_text(spoken(local_name(key)) for key in layout.keys)
    return phrase(_("Values of {symbols} by {choices}"), symbols=symbols, choices=choices)


def given_number(notation: Notation, quantity: Quantity, definition: Definition | None) -> str:
    """Another method's number is that in another source, and so is not shown."""
    return definition.number if definition and quantity.method == notation.home else ""


def value_tables(
    notation: Notation,
    layout: Layout,
    trees: Sequence[tuple[Quantity, Expr]],
    caption: Text,
    number: str | None = None,
) -> list[Table]:
    """Without `number`, the tables have the one that the author gave to the first quantity."""

    def head(key: str) -> Text:
        return (index_name(key) if layout.is_along_axis else notation.symbol(key),)

    keys: list[Column] = [
        (head(key), [(_word(notation, key, row[place]) or _("any"),) for row in layout.rows])
        for place, key in enumerate(layout.keys)
    ]
    if layout.is_along_axis:
        keys += _names(notation, layout, [quantity.id for quantity, _tree in trees])
    columns = [[column] for pair in trees for column in _columns(notation, layout, *pair)]
    if number is None:
        number = given_number(notation, trees[0][0], trees[0][0].definition)
    # A variant's tables have no anchors, since those lead to the method's own values.
    waiting = [q.id for q, tree in trees if q.definition and q.definition.tree is tree]
    tables = []
    for table in from_columns(keys, columns, caption):
        here = {each[0].id for each in table.head if isinstance(each[0], Symbol)}
        first, *others = [f"table:{id}" for id in waiting if id in here] or [""]
        waiting = [id for id in waiting if id not in here]
        given = replace(table, number=number, is_given=bool(number))
        tables.append(replace(given, anchor=first, aliases=tuple(others)))
    return tables


def _word(notation: Notation, key: str, word: str) -> str:
    """A choice or a place, as a table shows it. Only true and false are translated."""
    quantity = notation.catalogue.methods[Id(key).method].quantities.get(key)
    return (
        truth_word(word) if word and quantity and quantity.choices == TRUTH else choice_name(word)
    )


def _names(notation: Notation, layout: Layout, shown: Sequence[str]) -> list[Column]:
    """The values that name the rows, such as the temperatures of bins, unless they are shown."""
    (axis,) = layout.keys
    id = notation.catalogue.axis(axis).named_by
    if not id or id in shown:
        return []
    if names := place_names(notation, axis, len(layout.rows)):
        return names
    # They depend on a choice, and each choice has its column.
    quantity = notation.catalogue.quantity(id)
    if quantity.definition and layout_of(notation, quantity.definition.tree) == layout:
        return list(_columns(notation, layout, quantity, quantity.definition.tree))
    return []


def _columns(
    notation: Notation, layout: Layout, quantity: Quantity, tree: Expr
) -> Iterator[tuple[Text, list[Text]]]:
    """One for each choice, or place on a further axis, that the rows leave open."""
    paths = dict.fromkeys(
        tuple(turn for turn in path if turn[0] not in layout.keys)
        for path, _cell in _cells(notation, tree, ())
    )
    # An entry that ends early holds for all the columns that go on from there.
    beginnings = {path[:end] for path in paths for end in range(len(path))}
    for path in (each for each in paths if each not in beginnings):
        turns = (dict((*path, *zip(layout.keys, row, strict=True))) for row in layout.rows)
        cells = [_cell_at(notation, tree, each) for each in turns]
        numbers = padded(
            [bare(quantity, c.value, _DIGITS) if isinstance(c, syntax.Value) else "" for c in cells]
        )
        texts: list[Text] = [
            (number or "–",) if number or cell is None else (notation.formula(cell),)
            for number, cell in zip(numbers, cells, strict=True)
        ]
        head = (notation.symbol(quantity.id), *in_unit(quantity))
        words = (
            (
                f"{local_name(key).replace('_', ' ')} {choice_name(word)}"
                if key in quantity.axes
                else _word(notation, key, word),
            )
            for key, word in path
        )
        yield listed([head, *words]), texts


def _cell_at(notation: Notation, tree: Expr, turns: dict[str, str]) -> Expr | None:
    """None beyond the end of a series."""
    while isinstance(tree, syntax.Table | syntax.Series):
        if isinstance(tree, syntax.Table):
            tree = tree.cells[tree.choices.index(turns[tree.by.text])]
            continue
        labels, word = notation.catalogue.axis(tree.axis).labels, turns[tree.axis]
        place = labels.index(word) if labels else int(word) - 1
        if place >= len(tree.elements):
            return None
        tree = tree.elements[place]
    return tree
