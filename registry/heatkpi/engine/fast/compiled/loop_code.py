"""Prints some operations of a program as one loop in C, which works on eight values at a time.

It has only operations that IEEE 754 defines to the last bit. A sum or a product passes an infinite
value on, so that value need not be made undefined until something else reads it.
"""

from collections.abc import Collection, Sequence
from functools import reduce

from heatkpi.engine.fast import folds
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.stages import TAKE, Staged, number_at
from heatkpi.engine.plan import Operation

LANES = 8
# With fewer branches, computing them all is quicker than jumps that the processor cannot foresee.
_MANY_BRANCHES = 6
_PASSING = {
    "add": "{0} + {1}",
    "subtract": "{0} - {1}",
    "multiply": "{0} * {1}",
    "negative": "-{0}",
    "abs": "size({0})",
}
_TESTS = {
    "less": "{0} - {1} < -slack({0}, {1})",
    "less_equal": "{0} - {1} <= slack({0}, {1})",
    "greater": "{0} - {1} > slack({0}, {1})",
    "greater_equal": "{0} - {1} >= -slack({0}, {1})",
    "equal": "size({0} - {1}) <= slack({0}, {1})",
    "not_equal": "size({0} - {1}) > slack({0}, {1})",
}
_OF_FINITE = {
    "divide": "{0} / {1}",
    "sqrt": "__builtin_elementwise_sqrt({0})",
    **dict.fromkeys(("min", "and"), "least({0}, {1})"),
    **dict.fromkeys(("max", "or"), "greatest({0}, {1})"),
    "not": "ONE - {0}",
    **dict.fromkeys(("given", "defined"), "{0} == {0} ? ONE : ZERO"),
    "fallback": "{0} == {0} ? {0} : {1}",
    **{name: f"tested({{0}} - {{1}}, {test})" for name, test in _TESTS.items()},
}
_MAY_OVERFLOW = {*_PASSING, "divide", "power", "interp"}
EXTREMES = {"minimum": ("least", "INF"), "maximum": ("greatest", "-INF")}
# The floats in each type of runtime.h.
_SIZES = {"double": 1, "V": LANES, "Point": 3 * LANES, "Line": 6 * LANES}
_ENDS = {"hold": "HOLD", "extend": "EXTEND"}


def is_printable(operation: Operation, exponent: float | None) -> bool:
    """For a pointwise operation. `exponent` is its last operand, if that is one known number."""
    others = ("net", "select", "choose", TAKE, *["power"] * (exponent == 2))
    return operation.name in (*_PASSING, *_OF_FINITE, *others)


class LoopCode:
    """The loop runs along `inner`, and within each step along `outer` if that is an axis.

    It takes the addresses of the `inputs`, of the `arrays` that it fills and of `scratch` floats,
    and then the number of combinations. It gives the `totals`, which are sums along `inner`.
    """

    def __init__(
        self,
        staged: Staged,
        inner: str,
        outer: str | None,
        slots: Sequence[int],
        outputs: Collection[int],
    ) -> None:
        self._staged, self._inner, self._outer = staged, inner, outer
        self._length = staged.layout.grid.lengths[outer] if outer else 1
        operations = staged.operations
        self.inputs: list[int] = []
        self.totals = [s for s in outputs if inner != CASE and operations[s].name == "sum"]
        self.arrays = [slot for slot in outputs if slot not in self.totals]
        self.conditions: set[int] = set()
        self.tables = {operations[s].operands[0] for s in slots if operations[s].name == TAKE}
        self.scratch = 0
        self._declared: list[str] = []
        self._named: set[int] = set()
        self._before: list[str] = []
        self._lines: list[str] = []
        self._after: list[str] = []
        for slot in slots:
            self._add(slot, operations[slot])
        for slot in self.arrays:
            self._store(slot)

    def source(self, name: str) -> str:
        slots = [*self.inputs, *self.arrays]
        loop = f"{name}_in_one" if self.totals else name
        lines = [
            f"void {loop}(long *at, long first, long n, double *totals) {{",
            *(f"double *a{_id(slot)} = (double *)at[{k}];" for k, slot in enumerate(slots)),
            f"double *scratch = (double *)at[{len(slots)}];",
            f"long combinations = at[{len(slots) + 1}];",
            *self._declared,
            f"for (long step = 0; step < n; step += {LANES}) {{",
            # The last step goes back, and computes some values again.
            f"long k = step < n - {LANES} ? step : n - {LANES}, i = first + k;",
            *self._before,
            "#pragma nounroll",
            f"for (long p = 0; p < {self._length}; p++) {{",
            *self._lines,
            "}",
            *self._after,
            "}",
            *(f"totals[{k}] = total_of_places(t{s}, n);" for k, s in enumerate(self.totals)),
            "}",
        ]
        if self.totals:
            lines += [
                f"void {name}(long *at, long first, long n, double *totals) {{",
                f"by_halves({loop}, at, first, n, totals, {len(self.totals)});",
                "}",
            ]
        return "\n".join(lines)

    def _add(self, slot: int, operation: Operation) -> None:
        name, first = operation.name, operation.operands[0]
        if slot in self.totals:
            self._declare("double", f"t{slot}", folds.SUMMED_AT_ONCE)
            self._lines.append(f"*(V *)(t{slot} + k) = {self._raw(first)};")
        elif name == "sum":
            self._declare("V", f"t{slot}", self._length)
            self._lines.append(f"t{slot}[p] = {self._raw(first)};")
            self._after.append(f"V v{slot} = finite(total_of_rows(t{slot}, {self._length}));")
        elif name in EXTREMES:
            function, start = EXTREMES[name]
            self._before.append(f"V v{slot} = (V){start};")
            self._lines.append(f"v{slot} = {function}(v{slot}, {self._finite(first)});")
        else:
            self._lines.append(f"V r{slot} = {self._expression(slot, operation)};")
            value = f"finite(r{slot})" if name in _MAY_OVERFLOW else f"r{slot}"
            self._lines.append(f"V v{slot} = {value};")
        self._named.add(slot)
        is_logic = name == "select" and all(map(self._is_truth, operation.operands[1::2]))
        if is_logic or (name != TAKE and operation.op.is_condition):
            self.conditions.add(slot)

    def _expression(self, slot: int, operation: Operation) -> str:
        name, operands = operation.name, operation.operands
        if name == TAKE:
            table, index = map(self._address, operands)
            row = " + p * combinations" * (self._outer is not None)
            return f"taken({table}{row}, *(Places *)((unsigned short *){index} + i))"
        if name == "interp":
            return self._interp(slot, operation)
        if name == "power":
            return "{0} * {0}".format(self._raw(operands[0]))
        if name in _PASSING:
            return _PASSING[name].format(*map(self._raw, operands))
        first, *others = values = [*map(self._finite, operands)]
        if name == "net":
            largest = reduce("greatest({}, {})".format, (f"size({each})" for each in others))
            return f"size({first}) <= NOISE * {largest} ? ZERO : {first}"
        if name == "select":
            pairs = [*zip(values[::2], values[1::2], strict=True)]
            # Such a loop takes the place of a sweep, which skips branches too.
            call = "BRANCHED" if self._outer and len(pairs) >= _MANY_BRANCHES else "selected"
            return "".join(f"{call}({c}, {x}, " for c, x in pairs) + "UNDEFINED" + ")" * len(pairs)
        if name == "choose":
            return "".join(f"{first} == {n} ? {x} : " for n, x in enumerate(others)) + "UNDEFINED"
        return _OF_FINITE[name].format(*values)

    def _interp(self, slot: int, operation: Operation) -> str:
        (axis,), (x, *table) = operation.along, operation.operands
        count, (below, above, order) = self._staged.layout.grid.lengths[axis], operation.options
        point = ", ".join(self._read(each, axis) for each in table)
        options = f"{_ENDS.get(below, 'VOID')}, {_ENDS.get(above, 'VOID')}, {int(order == 'any')}"
        self._declare("Point", f"points{slot}", count)
        self._declare("Line", f"lines{slot}", count + 1)
        self._before += [
            f"for (long p = 0; p < {count}; p++) points{slot}[p] = (Point){{{point}}};",
            f"set_lines(lines{slot}, points{slot}, {count}, {options});",
        ]
        return f"on_lines({self._finite(x)}, lines{slot}, points{slot}, {count})"

    def _declare(self, kind: str, name: str, length: int) -> None:
        """An array in the scratch. Many of them would not fit on the stack of a thread."""
        self._declared.append(f"{kind} *{name} = ({kind} *)(scratch + {self.scratch});")
        self.scratch += _SIZES[kind] * length

    def _store(self, slot: int) -> None:
        is_series = self._outer in self._staged.dims[slot]
        lines = self._lines if is_series or not self._outer else self._after
        place = "p * n + i" if is_series else "i"
        if slot in self.conditions:
            lines.append(f"*(Bytes *)((char *)a{slot} + {place}) = coded(v{slot});")
        else:
            lines.append(f"*(V *)(a{slot} + {place}) = v{slot};")

    def _is_truth(self, slot: int) -> bool:
        number = number_at(self._staged, slot)
        return slot in self.conditions or number in (0, 1) or number != number

    def _raw(self, slot: int) -> str:
        """The value, which may be infinite in place of undefined."""
        return "r" + self._finite(slot)[1:]

    def _finite(self, slot: int) -> str:
        if slot not in self._named:
            lines = self._lines if self._outer in self._staged.dims[slot] else self._before
            lines.append(f"V r{slot} = {self._read(slot, self._outer)}, v{slot} = r{slot};")
            self._named.add(slot)
        return f"v{slot}"

    def _read(self, slot: int, outer: str | None) -> str:
        """A value from outside the loop, at the place `p` of this axis."""
        if (number := number_at(self._staged, slot)) is not None:
            return f"(V)({number.hex()})" if number == number else "UNDEFINED"
        dims, address = self._staged.dims[slot], self._address(slot)
        if self._inner in dims:
            return f"*(V *)({address} + {'p * n + i' if outer in dims else 'i'})"
        return f"(V){address}[{'p' if outer in dims else 0}]"

    def _address(self, slot: int) -> str:
        if slot not in self.inputs:
            self.inputs.append(slot)
        return f"a{_id(slot)}"


def _id(slot: int) -> str:
    return str(slot).replace("-", "_")
