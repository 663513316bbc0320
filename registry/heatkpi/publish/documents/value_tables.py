"""Declared values that depend on choices or run along axes, as tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from heatkpi.ids import local_name
from heatkpi.language import syntax
from heatkpi.language.syntax import Expr
from heatkpi.model.objects import Quantity
from heatkpi.publish.documents.blocks import Block, Text, listed
from heatkpi.publish.documents.grids import from_columns, padded
from heatkpi.publish.documents.phrases import bare, in_unit, spoken
from heatkpi.typeset.notation import Notation
from heatkpi.wording import listing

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
    axes = [node.axis for node, _ in syntax.walk(tree) if isinstance(node, syntax.Series)]
    keys = tuple(axes[:1] or dict.fromkeys(key for path in cells for key, _ in path))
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
        return (notation.catalogue.axis(axis).title or spoken(local_name(axis)), ": ", *symbols)
    choices = listing(spoken(local_name(key)) for key in layout.keys)
    return ("Values of ", *symbols, f" by {choices}")


def value_tables(
    notation: Notation, layout: Layout, trees: Sequence[tuple[Quantity, Expr]], caption: Text
) -> list[Block]:
    def head(key: str) -> Text:
        return (spoken(local_name(key)),) if layout.is_along_axis else (notation.symbol(key),)

    keys = [
        (head(key), [(row[place] or "any",) for row in layout.rows])
        for place, key in enumerate(layout.keys)
    ]
    columns = [[column] for pair in trees for column in _columns(notation, layout, *pair)]
    return from_columns(keys, columns, caption)


def _columns(
    notation: Notation, layout: Layout, quantity: Quantity, tree: Expr
) -> Iterator[tuple[Text, list[Text]]]:
    """One for each choice, or place on a further axis, that the rows leave open."""
    paths = dict.fromkeys(
        tuple(turn for turn in path if turn[0] not in layout.keys)
        for path, _ in _cells(notation, tree, ())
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
            (f"{local_name(key).replace('_', ' ')} {word}" if key in quantity.axes else word,)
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
