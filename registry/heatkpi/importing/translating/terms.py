"""The terms that become a method's formulas. Equal terms are one object.

A cell can hold a number in one case and a text in another, which no quantity can. So a term
has a kind, and a `piecewise` term may be of mixed kind until it is stored or used.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from operator import add, sub
from typing import Any
from weakref import WeakValueDictionary

from heatkpi.importing.layout.blocks import Axis, Block
from heatkpi.importing.workbook.book import Constant, ErrorValue

# The two sorts of error that Excel's functions tell apart.
NOT_AVAILABLE, OTHER_ERROR = "#N/A", "other"
# A way in which a term can be undefined: the quantity that may be, if it is one, and the error.
Risk = tuple[object, str]
_WITH_GAPS = ("undefined", "previous", "first", "step", "lookup")
_MOST_KNOWN_NUMBERS, _MOST_COUNTED = 2000, 100
_ON_COUNTS: dict[str, Callable[[float, float], float]] = {
    "+": add,
    "-": sub,
    "Min": min,
    "Max": max,
}


class Kind(Enum):
    NUMBER = auto()
    TEXT = auto()
    TRUTH = auto()
    BLANK = auto()  # An empty cell. Its operand is the 0 that arithmetic takes for it.
    NUMERAL = auto()  # The text that shows the number in its operand.
    ERROR = auto()
    MIXED = auto()


@dataclass(frozen=True, eq=False)
class Term:
    """`options` are the values that it can have, if they are known. They are for every text.

    `words` are the choices that heatkpi's type checker sees in it, which may be more.
    """

    op: str
    args: tuple["Term", ...]
    value: Any
    kind: Kind
    axes: frozenset[Axis]
    risks: frozenset[Risk]
    options: frozenset[Constant] | None
    words: frozenset[Constant]
    # Whether it may also be undefined, without a risk, outside the branch that it was made for.
    needs_guard: bool

    @property
    def is_literal(self) -> bool:
        return self.op == "literal"

    @property
    def errors(self) -> frozenset[str]:
        return frozenset(error for _, error in self.risks)


@dataclass(eq=False)
class Quantity:
    """A quantity in the making. It has a `term` or `defaults`, unless it is a root's unknown.

    `role` is empty for the main quantity of its block, and says what any other one is for.
    """

    block: Block
    kind: Kind
    axes: tuple[Axis, ...]
    role: str = ""
    term: Term | None = None
    # By place. A place without an entry is undefined, and None in a number is an empty cell.
    defaults: dict[int, Constant] | None = None
    choices: list[Constant] = field(default_factory=list)
    applies_when: Term | None = None
    warnings: dict[Term, str] = field(default_factory=dict)
    is_ascending: bool = False
    name: str = ""
    title: str = ""
    symbol: str = ""
    unit: str = ""
    numeric_in: list["Quantity"] | None = None

    @property
    def has_gaps(self) -> bool:
        """Whether it is undefined where another quantity holds its cell, or where it has none."""
        is_short = any(len(self.block.cells) < axis.length for axis in self.axes)
        return is_short or bool(self.role)


_KNOWN: WeakValueDictionary[Hashable, Term] = WeakValueDictionary()


def make(
    op: str,
    args: Sequence[Term] = (),
    value: Any = None,
    kind: Kind = Kind.NUMBER,
    *,
    axes: Iterable[Axis] | None = None,
    risks: Iterable[Risk] | None = None,
    fails: str = "",
    options: Iterable[Constant] | None = None,
    words: Iterable[Constant] = (),
) -> Term:
    """By default it has the axes and the risks of its operands. `fails` adds a risk of its own."""
    own_axes = frozenset((a for arg in args for a in arg.axes) if axes is None else axes)
    own_risks = frozenset((r for arg in args for r in arg.risks) if risks is None else risks)
    own_risks |= {(None, fails)} if fails else set()
    known = None if options is None else frozenset(options)
    if kind is Kind.NUMBER and known and len(known) > _MOST_KNOWN_NUMBERS:
        known = None
    parts = (op, tuple(args), value, kind, own_axes, own_risks, known, frozenset(words))
    has_gaps = op in _WITH_GAPS or (op == "quantity" and value.has_gaps)
    if (term := _KNOWN.get((parts, has_gaps))) is None:
        needs_guard = has_gaps or any(arg.needs_guard for arg in args)
        term = _KNOWN[parts, has_gaps] = Term(*parts, needs_guard)
    return term


def literal(value: Constant | int) -> Term:
    if value is None:
        return make("blank", [literal(0)], kind=Kind.BLANK)
    if isinstance(value, ErrorValue):
        return error(NOT_AVAILABLE if value.text == "#N/A" else OTHER_ERROR)
    if isinstance(value, bool):
        return make("literal", (), value, Kind.TRUTH)
    if isinstance(value, str):
        return make("literal", (), value, Kind.TEXT, options=[value], words=[value])
    return make("literal", (), value + 0.0, options=[value + 0.0])


def error(sort: str = OTHER_ERROR) -> Term:
    return make("undefined", kind=Kind.ERROR, fails=sort)


TRUE, FALSE, ZERO, ONE = literal(True), literal(False), literal(0), literal(1)
# The value of a branch that is never read.
NOWHERE = make("undefined", kind=Kind.ERROR)


def quantity(
    own: Quantity,
    errors: Iterable[str] = (),
    options: Iterable[Constant] | None = None,
    words: Iterable[Constant] = (),
) -> Term:
    risks = [(own, each) for each in errors]
    return make(
        "quantity", (), own, own.kind, axes=own.axes, risks=risks, options=options, words=words
    )


def narrowed(term: Term, options: Iterable[Constant]) -> Term:
    """The same value, where it is known to be one of these."""
    inner, mark = plain(term), term.value if term.op == "narrowed" else None
    risks, words = term.risks, term.words
    return make("narrowed", [inner], mark, term.kind, risks=risks, options=options, words=words)


def plain(term: Term) -> Term:
    return term.args[0] if term.op == "narrowed" else term


def call(name: str, *args: Term, fails: str = "") -> Term:
    """A function of numbers, place by place."""
    if any(arg.kind is Kind.ERROR for arg in args):
        return next(arg for arg in args if arg.kind is Kind.ERROR)
    options = _counted(args[0], name, args[1]) if len(args) == 2 else None
    return make("call", args, name, fails=fails, options=options)


def _counted(first: Term, how: str, second: Term) -> set[float] | None:
    """The options of an index such as MATCH(...) + 1. They spare it its rounding and its checks."""
    if how not in _ON_COUNTS or first.is_literal == second.is_literal:
        return None
    pairs: list[Any] = [(a, b) for a in first.options or () for b in second.options or ()]
    is_whole = 0 < len(pairs) <= _MOST_COUNTED and all(a % 1 == b % 1 == 0 for a, b in pairs)
    return {_ON_COUNTS[how](*pair) for pair in pairs} if is_whole else None


def arithmetic(first: Term, sign: str, second: Term) -> Term:
    if first.kind is Kind.ERROR or second.kind is Kind.ERROR:
        if not (first.risks and second.risks) or first.errors == second.errors:
            return first if first.kind is Kind.ERROR else second
        return make("undefined", kind=Kind.ERROR, risks=first.risks | second.risks)
    is_safe = second.is_literal and (
        second.value != 0 if sign == "/" else second.value > 0 and second.value % 1 == 0
    )
    fails = OTHER_ERROR if sign in "/^" and not is_safe else ""
    op = "power" if sign == "^" else "sum" if sign in "+-" else "product"
    options = _counted(first, sign, second)
    # ROW() - 2 is the position, moved once.
    if options and first.op == "sum" and [a.op for a in first.args] == ["position", "literal"]:
        return shifted(first.args[0], int(min(options)) - 1)
    if first.op == op != "power" and len(first.args) < 40:
        parts, risks = [*first.args, second], first.risks | second.risks
        return make(op, parts, first.value + sign, risks=risks, fails=fails, options=options)
    return make(op, [first, second], sign, fails=fails, options=options)


def calculated(first: Term | float, *rest: Term | float | str) -> Term:
    """From left to right, as in calculated(a, "+", 1, "*", b) for (a + 1)*b."""
    result = first if isinstance(first, Term) else literal(first)
    for sign, operand in zip(rest[::2], rest[1::2], strict=True):
        assert isinstance(sign, str)
        result = arithmetic(
            result, sign, operand if isinstance(operand, Term) else literal(operand)
        )
    return result


def shifted(term: Term, offset: int) -> Term:
    if not offset:
        return term
    if term.is_literal:
        return literal(term.value + offset)
    return calculated(term, "+" if offset > 0 else "-", abs(offset))


def negative(term: Term) -> Term:
    if term.op == "negative" or term.kind is Kind.ERROR:
        return term.args[0] if term.args else term
    return literal(-term.value) if term.is_literal else make("negative", [term])


def total(terms: Iterable[Term]) -> Term:
    parts = [term for term in terms if term is not ZERO]
    result = parts[0] if parts else ZERO
    for part in parts[1:]:
        result = arithmetic(result, "+", part)
    return result


def position(axis: Axis) -> Term:
    numbers = map(float, range(1, axis.length + 1)) if axis.length <= _MOST_COUNTED else None
    return make("position", (), axis, axes=[axis], options=numbers)


def along(
    name: str,
    axis: Axis,
    args: Sequence[Term],
    *,
    like: Term | None = None,
    keeps: Iterable[Axis] = (),
    risks: Iterable[Risk] | None = None,
    fails: str = "",
) -> Term:
    """A function that works along an axis. With `like`, it gives one of that term's values."""
    axes = {each for arg in args for each in arg.axes} - {axis} | set(keeps)
    # What is known of a quantity at one place says nothing of it at another.
    found = (risk for arg in args for risk in arg.risks) if risks is None else risks
    risks = [((name, own, *args[1:]), sort) for own, sort in found]
    kind, options, words = (
        (like.kind, like.options, like.words) if like else (Kind.NUMBER, None, ())
    )
    return make(
        name, args, axis, kind, axes=axes, risks=risks, fails=fails, options=options, words=words
    )


def parts_of(roots: Iterable[Term]) -> list[Term]:
    """Every term within these once, each after its operands."""
    done: dict[Term, None] = {}
    pending = [(root, False) for root in roots]
    while pending:
        term, is_ready = pending.pop()
        if is_ready:
            done[term] = None
        elif term not in done:
            pending += [(term, True), *((arg, False) for arg in reversed(term.args))]
    return list(done)
