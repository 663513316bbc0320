"""The syntax tree of an expression. It keeps what the author wrote, in the author's order."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from heatkpi.language.measures import ONE, Unit

Span = tuple[int, int]


@dataclass(frozen=True)
class _Node:
    span: Span = field(kw_only=True, default=(0, 0), compare=False, repr=False)
    # For a node that comes from a method's own function: that function's id, and the span there.
    defined_at: tuple[str, Span] | None = field(
        kw_only=True, default=None, compare=False, repr=False
    )


@dataclass(frozen=True)
class Number(_Node):
    value: Decimal


@dataclass(frozen=True)
class Amount(_Node):
    """A number with a unit, such as 17[degF]. In a resolved tree, `unit` is what `text` means."""

    value: Decimal
    text: str = field(compare=False)
    unit: Unit = ONE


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
class Apply(_Node):
    """A call of a method's own function, by its id.

    `body` is the function's formula with the arguments put in, and holds no further `Apply`.
    Analyses read only the body. Documents show only the arguments.
    """

    function: str
    arguments: tuple[Expr, ...]
    body: Expr


@dataclass(frozen=True)
class Parameter(_Node):
    """A name from `of`, in the formula of a method's own function."""

    name: str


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


_Leaf = Number | Amount | Name | Text | Constant | Parameter | Value
Expr = _Leaf | Unary | Chain | Power | Pair | Call | Apply | Series | Table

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
        case Apply():
            return (tree.body,)
        case Series():
            return tree.elements
        case Table():
            return (tree.by, *tree.cells)
    return ()


def mapped(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The node with `change` applied to each of the trees that it holds."""
    match tree:
        case Unary():
            return replace(tree, operand=change(tree.operand))
        case Chain():
            return replace(tree, operands=tuple(map(change, tree.operands)))
        case Power():
            return replace(tree, base=change(tree.base), exponent=change(tree.exponent))
        case Pair():
            return replace(tree, value=change(tree.value), condition=change(tree.condition))
        case Call():
            keywords = tuple((key, change(value)) for key, value in tree.keywords)
            return replace(tree, arguments=tuple(map(change, tree.arguments)), keywords=keywords)
        case Apply():
            arguments = tuple(map(change, tree.arguments))
            return replace(tree, arguments=arguments, body=change(tree.body))
        case Series():
            return replace(tree, elements=tuple(map(change, tree.elements)))
        case Table():
            by = change(tree.by)
            assert isinstance(by, Name)
            return replace(tree, by=by, cells=tuple(map(change, tree.cells)))
    return tree


def expanded(tree: Expr) -> Expr:
    """The tree with each call of a method's own function replaced by its body."""
    return tree.body if isinstance(tree, Apply) else mapped(tree, expanded)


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
