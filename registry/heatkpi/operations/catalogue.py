"""Every operation of a plan. docs/plugging-in/export-json.md says what each one computes."""

from functools import partial

from heatkpi.operations.elementary import FUNCTIONS
from heatkpi.operations.properties import Elementary, Op, Role, Shape

FREE, POINTWISE, LIST, RUNNING, REDUCTION, LOOK_UP, INDEX, BINS, ROOT, LOOP = Shape
VALUE, SERIES, SELECTOR, OPTIONAL, BRANCH, MASK, MASKED, UNREAD = Role

COMPARISONS = ("less", "less_equal", "greater", "greater_equal", "equal", "not_equal")
# The signs of a - b at which each comparison holds.
TRUE_FOR = dict(zip(COMPARISONS, ({-1}, {-1, 0}, {1}, {0, 1}, {0}, {-1, 1}), strict=True))
# As spreadsheets and SQL write them.
SIGNS = dict(zip(COMPARISONS, ("<", "<=", ">", ">=", "=", "<>"), strict=True))

_ALL, _FIRST = slice(None), slice(0, 1)
_ONE, _TWO = (VALUE,), (VALUE, VALUE)
_NO_PLACE = "no place meets the condition"
_OUTSIDE = (
    "the value lies outside its table, or the points are not in order. Supply it if you know it"
)

_smooth = partial(Op, branches=False)
_branching = partial(Op, branches=True)
_condition = partial(Op, branches=True, is_condition=True)
_root = partial(_branching, needs_length=False)
_masked = partial(_branching, undefined=_NO_PLACE, picks_from=_FIRST)

_LEAVES = (
    _smooth("input", FREE, ()),
    # The value that a root is trying.
    _smooth("unknown", FREE, ()),
    # Its `numbers` are one value, or one for each place along an axis.
    _smooth("constant", LIST, (), needs_length=False, undefined="the method gives no value here"),
)

_ARITHMETIC = (
    _smooth("copy", POINTWISE, _ONE, linear_in=_ALL, picks_from=_ALL),
    _smooth("add", POINTWISE, _TWO, slopes=lambda np, a, b: (1, 1)),
    _smooth("subtract", POINTWISE, _TWO, slopes=lambda np, a, b: (1, -1)),
    _smooth("negative", POINTWISE, _ONE, slopes=lambda np, x: (-1,)),
    _smooth("multiply", POINTWISE, _TWO, slopes=lambda np, a, b: (b, a), may_underflow=True),
    _smooth(
        "divide",
        POINTWISE,
        _TWO,
        undefined="a divisor is 0",
        slopes=lambda np, a, b: (1 / b, -a / b**2),
        pole=1,
        may_underflow=True,
    ),
    _smooth(
        "power",
        POINTWISE,
        _TWO,
        undefined="a power has no finite real value",
        slopes=lambda np, a, b: (a ** (b - 1) * b, a**b * np.log(a)),
        pole=0,
        may_underflow=True,
    ),
    _branching("abs", POINTWISE, _ONE, slopes=lambda np, x: (np.sign(x),)),
    _branching("min", POINTWISE, _TWO),
    _branching("max", POINTWISE, _TWO),
    _branching("floor", POINTWISE, _ONE, stair=(0.0, 1.0)),
    _branching("ceiling", POINTWISE, _ONE, stair=(-1.0, 0.0)),
    _branching("round", POINTWISE, _TWO, stair=(-0.5, 0.5)),
    # Its first operand, or 0 if that is only the rounding noise of the largest of the others.
    _branching("net", POINTWISE, (VALUE, UNREAD), repeats=1),
)

_DECISIONS = (
    *(_condition(name, POINTWISE, _TWO) for name in (*COMPARISONS, "and", "or")),
    _condition("not", POINTWISE, _ONE),
    _condition("given", POINTWISE, (UNREAD,)),
    _condition("defined", POINTWISE, _ONE),
    _branching("fallback", POINTWISE, (OPTIONAL, BRANCH), picks_from=_ALL),
    # A written Piecewise has the option `numbers` or `choices`, which changes no value.
    _branching(
        "select",
        POINTWISE,
        (SELECTOR, BRANCH),
        repeats=2,
        undefined="no branch of its Piecewise applies",
        linear_in=slice(1, None, 2),
        picks_from=slice(1, None, 2),
    ),
    _branching(
        "choose",
        POINTWISE,
        (SELECTOR, BRANCH),
        repeats=1,
        linear_in=slice(1, None),
        picks_from=slice(1, None),
    ),
)

_SERIES = (
    _smooth("stack", LIST, (BRANCH,), repeats=1, linear_in=_ALL, picks_from=_ALL),
    _smooth("position", LIST, ()),
    _smooth("length", INDEX, ()),
    _smooth("element", INDEX, (BRANCH, SELECTOR), linear_in=_FIRST, picks_from=_FIRST),
    _smooth("sum", REDUCTION, (SERIES,), linear_in=_ALL),
    _smooth("cumsum", RUNNING, (SERIES,), linear_in=_ALL),
    _masked("mean", REDUCTION, (MASKED, MASK), needs_length=False, linear_in=_FIRST),
    _masked("minimum", REDUCTION, (MASKED, MASK), needs_length=False),
    _masked("maximum", REDUCTION, (MASKED, MASK), needs_length=False),
    _masked("first", REDUCTION, (MASKED, MASK), linear_in=_FIRST),
    _branching(
        "quantile",
        REDUCTION,
        (SERIES, VALUE, SERIES),
        undefined="the share lies outside 0 to 1, or the weights are not positive",
        picks_from=_FIRST,
    ),
    *(
        _branching(
            name, LOOK_UP, (VALUE, MASKED, MASKED, MASK), undefined=_OUTSIDE, linear_in=slice(2, 3)
        )
        for name in ("interp", "lookup")
    ),
    _branching(
        "classify",
        LOOK_UP,
        (VALUE, SERIES),
        undefined="the value reaches no class, or the limits do not fall from class to class",
    ),
    _branching(
        "binned",
        BINS,
        (MASKED, MASK, MASKED, SERIES),
        repeats=2,
        undefined="a value lies outside the bins, or their centres are not in order",
        linear_in=_FIRST,
    ),
    _root("root", ROOT, _TWO * 2, undefined="its range holds no root, or several"),
    _root("crossings", ROOT, _TWO * 2),
)

# engine/planning/loops.py describes `state` and `loop`.
_RECURRENCES = (
    # A shift by one place. In a cycle, a `state` stands for previous() instead.
    _smooth("previous", RUNNING, (BRANCH, BRANCH), linear_in=_ALL, picks_from=_ALL),
    _smooth("state", FREE, (BRANCH, UNREAD), repeats=1),
    _smooth("loop", LOOP, (UNREAD, UNREAD), repeats=2),
)

OPERATIONS = {
    op.name: op for op in (*_LEAVES, *_ARITHMETIC, *FUNCTIONS, *_DECISIONS, *_SERIES, *_RECURRENCES)
}
ELEMENTARY: dict[str, Elementary] = {op.name: op.elementary for op in FUNCTIONS if op.elementary}
ROOTS = tuple(name for name, op in OPERATIONS.items() if op.shape is ROOT)


def declared(name: str) -> Op:
    try:
        return OPERATIONS[name]
    except KeyError:
        raise NotImplementedError(f"the operation {name} is not declared") from None
