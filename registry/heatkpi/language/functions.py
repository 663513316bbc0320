"""Every function of the expression language, declared once.

Tests fail when a function lacks its unit rule, its sympy form or its row in the manual.
"""

from dataclasses import dataclass, field
from enum import Enum, auto

from heatkpi.operations import ELEMENTARY


class Takes(Enum):
    """What stands in one place of a call."""

    VALUE = auto()
    BRANCH = auto()
    QUANTITY = auto()
    AXIS = auto()
    VARIANT = auto()
    COMPONENTS = auto()
    TEXT = auto()


# A tuple lists the quoted words that an option accepts.
Parameter = Takes | tuple[str, ...]


@dataclass(frozen=True)
class Function:
    """`optional` follows `required`, and `rest` may repeat after both."""

    usage: str
    required: tuple[Takes, ...]
    optional: tuple[Takes, ...] = ()
    rest: Takes | None = None
    keywords: dict[str, Parameter] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.usage.partition("(")[0]


_V = Takes.VALUE
_ENDS = ("undefined", "hold", "extend")
_LOOKUP: dict[str, Parameter] = {"where": _V, "axis": Takes.AXIS, "order": ("ascending", "any")}

COMPARING = {"Eq": "==", "Ne": "!=", "Lt": "<", "Le": "<=", "Gt": ">", "Ge": ">="}
REDUCING = ("sum", "mean", "minimum", "maximum", "count", "any", "all")
# These make up a whole claim: each says how the first argument must move as the second grows.
TRENDS = {"nondecreasing": ">=", "nonincreasing": "<=", "increasing": ">", "decreasing": "<"}

_DECLARED = (
    Function("Min(a, b, ...)", (_V, _V), rest=_V),
    Function("Max(a, b, ...)", (_V, _V), rest=_V),
    Function("Piecewise((value, condition), ...)", (Takes.BRANCH,), rest=Takes.BRANCH),
    *(Function(f"{name}(x)", (_V,)) for name in ("Abs", "floor", "ceiling")),
    *(Function(f"{name}(x)", (_V,)) for name in ELEMENTARY if name != "log"),
    Function("log(x, base)", (_V,), (_V,)),
    Function("round(x, places)", (_V,), (_V,)),
    Function("kelvin(T)", (_V,)),
    Function("celsius(T)", (_V,)),
    *(Function(f"{name}(a, b)", (_V, _V)) for name in (*COMPARING, "Implies", "Equivalent")),
    Function("And(a, b, ...)", (_V, _V), rest=_V),
    Function("Or(a, b, ...)", (_V, _V), rest=_V),
    Function("Not(a)", (_V,)),
    Function("given(x)", (Takes.QUANTITY,)),
    Function("defined(x)", (_V,)),
    Function("rank(choice)", (_V,)),
    Function("reference(x)", (_V,)),
    Function("under(variant, x)", (Takes.VARIANT, _V)),
    Function("flow(from, to)", (Takes.COMPONENTS, Takes.COMPONENTS)),
    Function(
        "root(f, x, low, high)",
        (_V, Takes.QUANTITY, _V, _V),
        keywords={"pick": ("only", "largest", "smallest"), "scan": ("linear", "growth")},
    ),
    *(
        Function(f"{name}(x, axis, ...)", (_V,), rest=Takes.AXIS, keywords={"where": _V})
        for name in REDUCING
    ),
    Function("cumsum(x, axis)", (_V,), (Takes.AXIS,)),
    Function("previous(x, start, axis)", (_V, _V), (Takes.AXIS,)),
    Function("first(x, condition, axis)", (_V, _V), (Takes.AXIS,)),
    Function("quantile(x, q, weights, axis)", (_V, _V, _V), (Takes.AXIS,)),
    Function("position(axis)", (Takes.AXIS,)),
    Function("length(axis)", (Takes.AXIS,)),
    Function('at(x, "label")', (_V, Takes.TEXT)),
    Function(
        "interp(x, xs, ys)",
        (_V, _V, _V),
        keywords={**_LOOKUP, **dict.fromkeys(("ends", "below", "above"), _ENDS)},
    ),
    Function("interp2(x, y, xs, ys, table)", (_V,) * 5, keywords={"ends": _ENDS}),
    Function(
        "lookup(x, edges, values)",
        (_V, _V, _V),
        keywords={**_LOOKUP, **dict.fromkeys(("ends", "below", "above"), _ENDS[:2])},
    ),
    Function(
        "binned(weight, x, centres, y, centres)",
        (_V, _V, _V),
        (_V, _V),
        keywords={"where": _V, "ends": ("undefined", "hold", "drop")},
    ),
    Function("classify(x, limits)", (_V, _V), keywords={"otherwise": Takes.TEXT}),
    *(Function(f"{name}(result, x)", (_V, Takes.QUANTITY)) for name in TRENDS),
)

FUNCTIONS = {function.name: function for function in _DECLARED}

# What people know from Excel, Python and other languages.
HABITS = {
    "ln": "log",
    "ceil": "ceiling",
    "if": "Piecewise",
    "where": "Piecewise",
    "average": "mean",
    "ref": "reference",
}
