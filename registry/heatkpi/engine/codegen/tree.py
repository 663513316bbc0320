"""The syntax tree of generated code: statements and expressions for Python, JavaScript and C."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Loop:
    """`size` is a number or a variable. It may be 0 only if `may_be_empty`."""

    counter: str
    size: str | int
    may_be_empty: bool = False


@dataclass(frozen=True)
class Variable:
    """`step` is the one that it belongs to, and `is_part` is set if it is not that step's value."""

    name: str
    axes: tuple[str, ...]
    step: int
    is_part: bool = False


@dataclass(frozen=True)
class Before:
    """The place before that of a loop's counter."""

    counter: str


# The name of a loop's counter, a place counted from 0, or a variable that holds a place.
Index = str | int | Variable | Before


@dataclass(frozen=True)
class Number:
    value: float


@dataclass(frozen=True)
class Count:
    """A loop's counter or size, as a number."""

    of: Index
    is_variable: bool = False


@dataclass(frozen=True)
class Read:
    variable: Variable
    indices: tuple[Index, ...] = ()


@dataclass(frozen=True)
class Infix:
    operator: str
    left: Node
    right: Node


@dataclass(frozen=True)
class Negative:
    operand: Node


@dataclass(frozen=True)
class Previous:
    """`start` where the counter is 0, and `earlier` elsewhere. Only one of them is read."""

    counter: str
    earlier: Read
    start: Node


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Word:
    """An option of a function."""

    text: str


@dataclass(frozen=True)
class Lazy:
    """An argument that counts as needed only if the function asks for it."""

    operand: Node


@dataclass(frozen=True)
class Many:
    elements: tuple[Node, ...]


@dataclass(frozen=True)
class Vector:
    """The values of `element` over all the loops, in one flat series."""

    loops: tuple[Loop, ...]
    element: Node

    @property
    def whole(self) -> Variable | None:
        """The variable, if this is one just as it is stored."""
        match self.loops, self.element:
            case [loop], Read(variable, [index]) if index == loop.counter:
                return variable
        return None


@dataclass(frozen=True)
class Everywhere:
    """In place of a series of conditions that all hold."""


@dataclass(frozen=True)
class Residual:
    """The function that a root brings to 0. It sets `unknown`, and computes what follows."""

    name: str
    unknown: Variable
    statements: tuple[Line, ...]
    result: Node


Node = (
    Number
    | Count
    | Read
    | Infix
    | Negative
    | Previous
    | Call
    | Word
    | Lazy
    | Many
    | Vector
    | Everywhere
    | Residual
)


@dataclass(frozen=True)
class Statement:
    """`loops` run over the variable's first axes. If it has more, `value` is a series.

    A statement with a `place` has no loops. It sets that one place of a series that exists already.
    """

    variable: Variable
    loops: tuple[Loop, ...]
    value: Node
    place: tuple[Index, ...] = ()
    # Whether it only makes room for a series that later statements fill place by place.
    is_blank: bool = False

    @property
    def is_series(self) -> bool:
        return len(self.loops or self.place) < len(self.variable.axes)


@dataclass(frozen=True)
class Sweep:
    """Runs all its statements at one place before it goes on to the next place."""

    loop: Loop
    statements: tuple[Line, ...]


Line = Statement | Sweep


def flattened(lines: Iterable[Line]) -> Iterator[Statement]:
    for line in lines:
        yield from flattened(line.statements) if isinstance(line, Sweep) else [line]


@dataclass(frozen=True)
class Extent:
    """The variables that describe an axis whose length the inputs decide.

    `size` is at least 1. `known_size` is 0 if there are only single values on the axis.
    `fits` has, for the length of each list in a default, a flag: 1 if the axis has it, else NaN.
    """

    size: str
    known_size: str
    fits: Mapping[int, str]


@dataclass(frozen=True)
class Program:
    """`inputs` and the variables of `extents` are set before the statements run.

    `lengths` has the other axes. `variables` has the slot of each step and warning in use.
    `places` are the variables that tell the function of a root at which place it is being solved.
    """

    inputs: tuple[Variable, ...]
    lengths: Mapping[str, int]
    extents: Mapping[str, Extent]
    statements: tuple[Line, ...]
    residuals: tuple[Residual, ...]
    variables: Mapping[int, Variable]
    places: tuple[Variable, ...] = ()

    @property
    def computed(self) -> list[Variable]:
        inner = (s.variable for each in self.residuals for s in flattened(each.statements))
        outer = (each.variable for each in flattened(self.statements))
        unknowns = (each.unknown for each in self.residuals)
        return [*dict.fromkeys([*outer, *unknowns, *inner])]
