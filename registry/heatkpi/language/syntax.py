"""The syntax tree of an expression. It keeps what the author wrote, in the author's order."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

Span = tuple[int, int]


@dataclass(frozen=True)
class _Node:
    span: Span = field(kw_only=True, default=(0, 0), compare=False, repr=False)


@dataclass(frozen=True)
class Number(_Node):
    value: Decimal


@dataclass(frozen=True)
class Name(_Node):
    """A name as written. In a resolved tree it is a quantity's full id."""

    text: str


@dataclass(frozen=True)
class Text(_Node):
    """A quoted choice. In a resolved tree, also the id of an axis or a variant, or an option."""

    text: str


@dataclass(frozen=True)
class Constant(_Node):
    """True, False, undefined or pi."""

    name: str


@dataclass(frozen=True)
class Unary(_Node):
    operator: str
    operand: Expr


@dataclass(frozen=True)
class Chain(_Node):
    """Operands with operators of one precedence between them: a - b + c, or a < b <= c.

    A long sum is wide rather than deep, so nothing that walks a tree runs out of stack.
    """

    operands: tuple[Expr, ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class Power(_Node):
    base: Expr
    exponent: Expr


@dataclass(frozen=True)
class Pair(_Node):
    """A branch of Piecewise."""

    value: Expr
    condition: Expr


@dataclass(frozen=True)
class Call(_Node):
    function: str
    arguments: tuple[Expr, ...]
    keywords: tuple[tuple[str, Expr], ...] = ()

    def keyword(self, name: str) -> Expr | None:
        return dict(self.keywords).get(name)


@dataclass(frozen=True)
class Value(_Node):
    """A declared value, in the unit of its quantity. It stands alone, never inside a formula."""

    value: float


@dataclass(frozen=True)
class Series(_Node):
    """One element for each place on an axis. Written as a YAML list."""

    axis: str
    elements: tuple[Expr, ...]


@dataclass(frozen=True)
class Table(_Node):
    """One cell for each choice of `by`. Written with the keys `by` and `values`."""

    by: Name
    choices: tuple[str, ...]
    cells: tuple[Expr, ...]


Expr = (
    Number | Name | Text | Constant | Unary | Chain | Power | Pair | Call | Value | Series | Table
)

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")


def children(tree: Expr) -> tuple[Expr, ...]:
    match tree:
        case Unary():
            return (tree.operand,)
        case Chain():
            return tree.operands
        case Power():
            return (tree.base, tree.exponent)
        case Pair():
            return (tree.value, tree.condition)
        case Call():
            return (*tree.arguments, *(value for _, value in tree.keywords))
        case Series():
            return tree.elements
        case Table():
            return (tree.by, *tree.cells)
    return ()


def walk(tree: Expr) -> Iterator[tuple[Expr, int]]:
    """Every node with its depth, from left to right."""
    pending = [(tree, 1)]
    while pending:
        node, depth = pending.pop()
        yield node, depth
        pending += [(child, depth + 1) for child in reversed(children(node))]


def names_in(tree: Expr) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node.text for node, _ in walk(tree) if isinstance(node, Name)))


def current_names_in(tree: Expr) -> tuple[str, ...]:
    """The names that are read at the same place, and not only through `previous`."""
    found, pending = [], [tree]
    while pending:
        node = pending.pop()
        found += [node.text] if isinstance(node, Name) else []
        is_delayed = isinstance(node, Call) and node.function == "previous"
        pending += reversed(children(node)[is_delayed:])
    return tuple(dict.fromkeys(found))
