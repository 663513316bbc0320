"""The properties that an operation is declared with."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, auto
from typing import Any

Bounds = tuple[float, float]

TOO_LARGE = "a number is too large"


class Shape(Enum):
    """How the axes of the result follow from those of the operands, and from `along`."""

    FREE = auto()  # Its value is set from outside: by the user, a root or a loop.
    POINTWISE = auto()  # It works value by value.
    LIST = auto()  # It gives one value for each place along the axis.
    RUNNING = auto()  # Its value at a place depends on the earlier places.
    REDUCTION = auto()  # It goes through a series and gives one value.
    LOOK_UP = auto()  # As a reduction, but the first operand keeps all its axes.
    INDEX = auto()  # It gives one value from the axis, without going through a series.
    BINS = auto()  # It goes along the first axis, and gives a series along the others.
    ROOT = auto()  # It evaluates its first operand again for many values of its second.
    LOOP = auto()  # It closes a loop along the axis, and has no value of its own.


class Role(Enum):
    """When an operation needs an operand."""

    VALUE = auto()  # Always.
    SERIES = auto()  # Always, and at every place along the axis.
    SELECTOR = auto()  # Its value decides which branch is needed.
    OPTIONAL = auto()  # Only where it is present. Elsewhere the branch is needed.
    BRANCH = auto()  # Only where it is selected.
    MASK = auto()  # It says at which places the masked series are needed.
    MASKED = auto()  # Only at the places at which the mask holds.
    UNREAD = auto()  # Never: the result is defined whether it is or not.


@dataclass(frozen=True, kw_only=True)
class Elementary:
    """A smooth function of one number, such as exp. No consumer needs a rule of its own for one.

    It has its operation's name in formulas and in sympy.
    """

    # The name of the function that exported code defines for it.
    helper: str
    # Its name in NumPy, in the maths libraries of Python, JavaScript and C, in Excel and in SQL.
    numpy: str
    libm: str
    xlsx: str
    sql: str
    # Bounds on the result, from bounds on the argument.
    bounds: Callable[[float, float], Bounds]
    # One point of its graph, exactly.
    through: tuple[int, int]
    is_increasing: bool
    domain: Bounds = (-math.inf, math.inf)
    is_domain_open: bool = False
    # Every back end treats an argument of this size or more as an overflow.
    too_large: float = math.inf

    @property
    def limits(self) -> list[tuple[str, float]]:
        """The comparisons that the argument must pass, such as (">", 0)."""
        low, high = self.domain
        equal = "" if self.is_domain_open else "="
        ends = [(f">{equal}", low), (f"<{equal}", high)]
        ends += [(">", -self.too_large), ("<", self.too_large)]
        return [(sign, end) for sign, end in ends if math.isfinite(end)]


@dataclass(frozen=True)
class Op:
    """The declaration of an operation."""

    name: str
    shape: Shape
    operands: tuple[Role, ...]
    _: KW_ONLY
    # Whether it can jump or bend while its operands change smoothly.
    branches: bool
    # How many of the last operands may be repeated.
    repeats: int = 0
    # Why its result may be undefined while its operands are defined.
    undefined: str = TOO_LARGE
    # Whether it gives 0 or 1.
    is_condition: bool = False
    # Whether its result depends on the length of the axis even if no operand varies along it.
    needs_length: bool = True
    # The operands in which it is linear, while the others stay as they are.
    linear_in: slice | None = None
    # Its result is one of the values of these operands, or lies between them.
    picks_from: slice | None = None
    # The partial derivatives, from the module numpy and the operands.
    slopes: Callable[..., Sequence[Any]] | None = None
    # For a rounding: the arguments that give one result, counted in steps from that result.
    stair: Bounds | None = None
    # The operand at whose zero the result may have a pole.
    pole: int | None = None
    # Whether a result that is not 0 may be too small for a float to show.
    may_underflow: bool = False
    elementary: Elementary | None = None

    def roles(self, count: int) -> tuple[Role, ...]:
        """The role of each of `count` operands."""
        repeated = self.operands[len(self.operands) - self.repeats :]
        return (self.operands + repeated * count)[:count]

    @property
    def is_strict(self) -> bool:
        """Whether it needs every operand wherever its result is needed."""
        return all(role in (Role.VALUE, Role.SERIES) for role in self.operands)
