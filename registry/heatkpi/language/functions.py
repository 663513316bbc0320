"""Every function of the expression language, declared once.

Tests fail when a function lacks its unit rule, its sympy form or its row in the manual.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from heatkpi.operations import ELEMENTARY
from heatkpi.wording import nearest


class Takes(Enum):
    """The kind of argument that a function takes at one position."""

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
    *(Function(f"{name}(x)", (_V,)) for name in ("tan", "sign")),
    Function("atan2(y, x)", (_V, _V)),
    Function("Mod(x, divisor)", (_V, _V)),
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
    "ceil": "ceiling",
    "if": "Piecewise",
    "where": "Piecewise",
    "average": "mean",
    "ref": "reference",
    "avg": "mean",
    **dict.fromkeys(("prev", "lag", "shift", "delay"), "previous"),
    "fabs": "Abs",
    "sgn": "sign",
    "signum": "sign",
    "modulo": "Mod",
    "tg": "tan",
    "arctg": "atan",
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2")},
}

_BY_ANGLE_UNIT = "An angle needs no conversion: give it the unit deg or rad, as in sin(30[deg])."
# Functions of other languages that are written in another way here.
_INSTEAD = {
    **dict.fromkeys(("radians", "degrees", "deg2rad", "rad2deg", "rad", "deg"), _BY_ANGLE_UNIT),
    **dict.fromkeys(("sind", "cosd", "tand", "asind", "acosd", "atand"), _BY_ANGLE_UNIT),
    **dict.fromkeys(("pow", "power"), "Write x^y."),
    **dict.fromkeys(("asinh", "arsinh", "arcsinh"), "Write log(x + sqrt(x^2 + 1))."),
    **dict.fromkeys(("acosh", "arcosh", "arccosh"), "Write log(x + sqrt(x^2 - 1))."),
    **dict.fromkeys(("atanh", "artanh", "arctanh"), "Write log((1 + x)/(1 - x))/2."),
    **dict.fromkeys(("log10", "lg"), "Write log(x, 10)."),
    **dict.fromkeys(("fmod", "rem"), "Mod(x, divisor) is the remainder with the divisor's sign."),
    "ln": "Did you mean log(x)? It is the natural logarithm.",
    "log2": "Write log(x, 2).",
    "cot": "Write cos(x)/sin(x).",
    "coth": "Write 1/tanh(x).",
    "sec": "Write 1/cos(x).",
    "csc": "Write 1/sin(x).",
    "hypot": "Write sqrt(x^2 + y^2).",
    "sqr": "Write sqrt(x) for the root, or x^2 for the square.",
    "pi": "Write pi, with no brackets.",
}
# A shorter name that is merely like a function's, as sinc is like sin, is another function.
_SHORTEST_MISSPELT = 5


def mend_for_unknown(name: str, own: Mapping[str, str], *, is_quantity: bool = False) -> str:
    """What to write for an unknown function. `own` has the usage of each of the method's own.

    >>> mend_for_unknown("ARCSIN", {})
    'Did you mean asin(x)?'
    """
    usages = {each: function.usage for each, function in FUNCTIONS.items()} | dict(own)
    by_lower = {each.lower(): each for each in usages}
    word = name.lower()
    if is_quantity:
        return f"{name} is a quantity. For a product, write {name}*(...)."
    if word in _INSTEAD and word not in by_lower:
        return _INSTEAD[word]
    swapped = (word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word[:100]) - 1))
    slips = (word, HABITS.get(word, "").lower(), *swapped)
    match = next((by_lower[slip] for slip in slips if slip in by_lower), None)
    long_names = [each for each in usages if len(each) >= _SHORTEST_MISSPELT or each in own]
    if match := match or nearest(name, long_names, likeness=0.8):
        return f"Did you mean {usages[match]}?"
    return "The manual lists the functions. A method can declare its own under `functions`."
