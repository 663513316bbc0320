"""Prints the pointwise operations along one axis as Python that computes one row at a time.

A value with one reader is computed where that reader needs it. A value with several readers has a
function, which the first of them calls. The text holds only names that are made up here.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import equal_range
from heatkpi.engine.fast import kernels, rows
from heatkpi.engine.fast.conditions import MIRRORED
from heatkpi.engine.fast.layout import CASE
from heatkpi.engine.fast.stages import Staged
from heatkpi.engine.fast.tasks import Arithmetic
from heatkpi.engine.plan import NOISE, Operation
from heatkpi.operations import COMPARISONS

# So many products and quotients are followed back to find a bound on a row's values.
_MOST_FACTORS = 5


class RowCode:
    """The code of the `slots`. The `wanted` ones have one more reader, outside of them.

    The lines `before` and `at_end` run once. They read the `frame` and the outside `values`.
    `lines` and then `after` run at each place `p`, once the names in `by_place` are set and the
    `shared` ones are None. The code also needs the `constants`, the `arithmetic`, and a row for
    each name in `memory`. It calls the functions of `rows` by their names.
    """

    def __init__(
        self, staged: Staged, axis: str, slots: Sequence[int], wanted: Collection[int]
    ) -> None:
        self._staged, self._axis, self._slots = staged, axis, set(slots)
        self._length, self._numbers = staged.layout.grid.lengths[axis], count()
        self.before: list[str] = []
        self.lines: list[str] = []
        self.after: list[str] = []
        self.at_end: list[str] = []
        self.by_place: dict[str, Sequence[Any]] = {"p": range(self._length)}
        self.constants: dict[str, Any] = {}
        self.arithmetic: dict[str, Arithmetic] = {}
        self.memory = {"scratch": None}
        self.shared: dict[int, str] = {}
        self.conditions: set[int] = set()
        # The slots whose row may be ZERO, ONE or that of another slot.
        self._passing: set[int] = set()
        self._once: dict[str, str] = {}
        self._named: dict[tuple[int, ...], str] = {}
        # How many spare rows the function of each shared slot takes.
        self._spares_of: dict[int, int] = {}
        # The spare rows in use, the most so far, and the shared slots that are sure to be set.
        self._used = self._most = 0
        self._done: set[int] = set()
        self._indent = ""
        readers = Counter([*wanted, *(each for slot in slots for each in staged.reads(slot))])
        for slot in slots:
            operation = staged.operations[slot]
            is_logic = operation.name == "select" and all(
                map(self._is_truth, operation.operands[1::2])
            )
            if is_logic or operation.op.is_condition:
                self.conditions.add(slot)
            if operation.name not in rows.ARITHMETIC or self._passing & {*operation.operands}:
                self._passing.add(slot)
            if readers[slot] > 1:
                self._define(slot)

    def number(self, slot: int, out: str) -> str:
        """Prints a row, and gives its name. The row lies in `out`, or else lasts for the place."""
        if slot in self.conditions:
            return self._set(f"number_of({self._value(slot, out)})")
        return self._value(slot, out) if slot in self._slots else self._outside(slot, "as_floats")

    def truth(self, slot: int, out: str) -> str:
        """As `number`, but a condition never lies in `out`."""
        if slot in self.conditions:
            return self._value(slot, out)
        if slot in self._slots:
            return self._set(f"truth_of({self._value(slot, out)})")
        return self._outside(slot, "truth_of")

    def write(self, line: str) -> None:
        self.lines.append(self._indent + line)

    def once(self, expression: str) -> str:
        """The name of something that is computed before the first place."""
        if expression not in self._once:
            self._once[expression] = name = self._name("x")
            self.before.append(f"{name} = {expression}")
        return self._once[expression]

    @contextmanager
    def spares(self, number: int) -> Iterator[list[str]]:
        names = [f"s{self._used + each}" for each in range(number)]
        self.memory |= dict.fromkeys(names)
        self._used += number
        self._most = max(self._most, self._used)
        yield names
        self._used -= number

    def _name(self, letter: str) -> str:
        return f"{letter}{next(self._numbers)}"

    def _set(self, expression: str) -> str:
        self.write(f"{(name := self._name('r'))} = {expression}")
        return name

    def _constant(self, value: Any) -> str:
        return self._at_places([value])

    def _at_places(self, values: Sequence[Any]) -> str:
        """The name of a value for each place. The same objects get the same name."""
        is_same = all(each is values[0] for each in values)
        key = tuple(map(id, values[:1] if is_same else values))
        if key not in self._named:
            self._named[key] = name = self._name("k")
            if is_same:
                self.constants[name] = values[0]
            else:
                self.by_place[name] = values
        return self._named[key]

    @contextmanager
    def _block(self, head: str) -> Iterator[None]:
        done, indent = self._done.copy(), self._indent
        self.write(head)
        self._indent += " "
        yield
        self._done, self._indent = done, indent

    def _is_truth(self, slot: int) -> bool:
        if (known := self._staged.known.get(slot)) is None:
            return slot in self.conditions
        return bool(((known == 0) | (known == 1) | (known != known)).all())

    def _fills(self, slot: int) -> bool:
        return slot in self._slots and slot not in self.shared

    def _known_rows(self, slot: int) -> list[Any]:
        known = [rows.row_of(number) for number in self._staged.known[slot].ravel().tolist()]
        return known * (self._length // len(known))

    def _outside(self, slot: int, convert: str) -> str:
        if slot in self._staged.known:
            known = self._known_rows(slot)
            return self._at_places([*map(rows.truth_of, known)] if convert == "truth_of" else known)
        dims = self._staged.dims[slot]
        shape = (-1,) if CASE in dims else ()
        if self._axis not in dims:
            row = f"values[{slot}].ravel()" if shape else f"values[{slot}].reshape(())"
            is_ready = convert == "as_floats" and self._staged.has_floats(slot)
            return self.once(row if is_ready else f"{convert}({row})")
        whole = f"values[{slot}].reshape({(self._length, *shape)})"
        if convert == "as_floats":
            return self._set(f"{self.once(f'as_floats({whole})')}[p, ...]")
        return self._set(f"{convert}({self.once(whole)}[p, ...])")

    def _define(self, slot: int) -> None:
        name, memory, self._most = f"v{slot}", f"m{slot}", 0
        with self._block("def"):
            self.write(f"nonlocal {name}")
            if slot in self.conditions:
                with self.spares(1) as (spare,):
                    self.write(f"{name} = {self._computed(slot, spare)}")
            else:
                self.memory[memory] = None
                self.write(f"{name} = {self._computed(slot, memory)}")
        spares = ", ".join(f"s{number}" for number in range(self._most))
        self.before += [f"def f{slot}({spares}):", *self.lines[1:]]
        self.lines, self.shared[slot], self._spares_of[slot] = [], name, self._most

    def _value(self, slot: int, out: str) -> str:
        if slot not in self.shared:
            return self._computed(slot, out)
        if slot not in self._done:
            self._done.add(slot)
            with self.spares(self._spares_of[slot]) as spares:
                self.write(f"if v{slot} is None: f{slot}({', '.join(spares)})")
        return self.shared[slot]

    def _computed(self, slot: int, out: str) -> str:
        operation = self._staged.operations[slot]
        name, operands = operation.name, operation.operands
        if name == "select":
            return self._select(operands, slot in self.conditions, out)
        if name in ("and", "or"):
            a, b = (self.truth(each, out) for each in operands)
            return self._set(f"joined({name!r}, {a}, {b})")
        if name == "not":
            return self._set(f"negated({self.truth(operands[0], out)})")
        filling = [each for each in operands if self._fills(each)]
        with self.spares(max(len(filling) - 1, 0)) as spares:
            targets = dict(zip(filling, (out, *spares), strict=False))
            names = [self.number(each, targets.get(each, out)) for each in operands]
        if name in COMPARISONS:
            return self._comparison(operation, *names)
        if name == "net":
            return self._net(slot, names)
        if name in rows.ARITHMETIC:
            self.arithmetic[name] = rows.ARITHMETIC[name]
            cuts = (f"{row} if {test} else " for row, test in self._short_cuts(operation, *names))
            return self._set(f"{''.join(cuts)}{name}({names[0]}, {names[1]}, {out})")
        found = self._plain(operation, names)
        return self._set(f"truth_of({found})" if slot in self.conditions else found)

    def _short_cuts(self, operation: Operation, a: str, b: str) -> Iterator[tuple[str, str]]:
        """Results that need no arithmetic, each with its test. A select may pass on 0 or 1."""
        name, (first, second) = operation.name, operation.operands
        # A spare row does not last, so it cannot be a result.
        b_lasts = not (self._fills(first) and self._fills(second))
        may_a, may_b = first in self._passing, second in self._passing
        if name in ("add", "subtract") and may_b:
            yield a, f"{b} is ZERO"
        if name == "subtract" and {first, second} <= self._slots and (may_a or may_b):
            yield "ZERO", f"{a} is {b} and not has_nan({a})"
        if name == "multiply" and may_a and b_lasts:
            yield b, f"{a} is ONE"
        if name == "multiply" and may_b and self._is_known_number(first):
            yield b, f"{b} is ZERO"
        if name == "divide" and may_a and self._is_divisor(second):
            yield a, f"{a} is ZERO"

    def _is_known_number(self, slot: int) -> bool:
        return slot in self._staged.known and bool(np.isfinite(self._staged.known[slot]).all())

    def _is_divisor(self, slot: int) -> bool:
        """Whether it is one known number other than 0."""
        staged = self._staged
        return self._is_known_number(slot) and not staged.dims[slot] and bool(staged.known[slot])

    def _plain(self, operation: Operation, names: Sequence[str]) -> str:
        return f"plain({self._constant(operation)}, {', '.join(names)})"

    def _select(self, operands: Sequence[int], is_logic: bool, out: str) -> str:
        if not operands:
            return "UNDEFINED"
        (condition, value, *others), value_of = operands, self.truth if is_logic else self.number
        if (known := self._staged.known.get(condition)) is not None and (known == 1).all():
            return value_of(value, out)
        holds, result = self.truth(condition, out), self._name("r")
        if known is not None and known.dtype == np.bool_:
            # All cases take the same branch at each place.
            with self._block(f"if {holds}:"):
                self.write(f"{result} = {value_of(value, out)}")
            with self._block("else:"):
                self.write(f"{result} = {self._select(others, is_logic, out)}")
            return result
        with self._block(f"if {holds} is not False:"):
            self.write(f"{result} = {value_of(value, out)}")
        with self._block(f"if {holds} is not True:"):
            if is_logic:
                other = self._select(others, is_logic, out)
                mixed = f"selected_truth({holds}, {result}, {other})"
            else:
                with self.spares(1) as (spare,):
                    own = self._set(f"{out} if {holds} is False else {spare}")
                    other = self._select(others, is_logic, own)
                mixed = f"selected({holds}, {result}, {other}, {out}, scratch)"
            self.write(f"{result} = {other} if {holds} is False else {mixed}")
        return result

    def _comparison(self, operation: Operation, a: str, b: str) -> str:
        name, (first, second), known = operation.name, operation.operands, self._staged.known
        if first not in known and second not in known:
            bound = self._bound(first) or self._bound(second)
            size = self.once(bound) if bound else f"largest({a})"
            self.arithmetic["subtract"] = np.subtract
            sides = f"{a}, {b}, subtract({a}, {b}, scratch)"
            return self._set(f"compared({self._constant(operation)}, {sides}, {size})")
        plain = self._plain(operation, (a, b))
        if first in known:
            name, first, second, a = MIRRORED.get(name, name), second, first, b
        ends = self._at_places([equal_range(float(row)) for row in self._known_rows(second)])
        span, cuts = "None", ""
        if self._axis not in self._staged.dims[first]:
            span, (below, _, above) = self.once(f"extent({a})"), rows.OUTCOMES[name]
            cuts = f"{above} if {span}[0] > {ends}[1] else {below} if {span}[1] < {ends}[0] else "
        result = self._set(f"{cuts}compared_with_ends({name!r}, {a}, {ends}, {span})")
        self.write(f"if {result} is None: {result} = truth_of({plain})")
        return result

    def _net(self, slot: int, names: list[str]) -> str:
        operation, sizes = self._staged.operations[slot], []
        name_of = dict(zip(operation.operands, names, strict=True))
        for size in kernels.sizes_of_terms(self._staged, slot):
            earlier = [self.once(f"frame.size_of({each})") for each in size.earlier]
            sizes.append("*".join([*earlier, *(f"largest({name_of[each]})" for each in size.own)]))
        return self._set(f"without_noise({2 * NOISE}*({' + '.join(sizes)}), {', '.join(names)})")

    def _bound(self, slot: int, depth: int = _MOST_FACTORS) -> str | None:
        """For a product of values from outside, the product of their largest magnitudes."""
        staged = self._staged
        if slot in staged.known:
            return self._constant(rows.largest(staged.known[slot]))
        if slot not in self._slots:
            return self.once(f"largest(values[{slot}])")
        operation = staged.operations[slot]
        if operation.name not in ("multiply", "divide") or not depth:
            return None
        first, second = operation.operands
        if operation.name == "divide" and not self._is_divisor(second):
            return None
        a, b = self._bound(first, depth - 1), self._bound(second, depth - 1)
        return a and b and f"({a}{'/' if operation.name == 'divide' else '*'}{b})"
