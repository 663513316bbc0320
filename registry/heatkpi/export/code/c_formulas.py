"""A program as C99 functions on one record, in which each series is a flat array."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from heatkpi.engine.codegen import elementary, tree
from heatkpi.engine.codegen.printing import Argument, Printer
from heatkpi.export.code.interface import Interface
from heatkpi.export.code.texts import commented, helpers_for, legend

Sizes = tuple[str | int, ...]

# A longer array lies in the caller's work space, so that a small stack will do.
_LONGEST_ON_STACK = 64
# In characters. A compiler's time, and the stack that its code takes, grow steeply with a function.
LONGEST_FUNCTION = 200_000
# C99 promises no more than this many bytes in a string literal.
_LONGEST_LITERAL = 4095
_HELPERS = [Path(__file__).with_name(name) for name in ("runtime.c", "series_runtime.c")]
_INCLUDES = """#include <float.h>
#include <math.h>
#include <string.h>

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "Undefined values are NaN here. Compile without -ffast-math and -ffinite-math-only."
#endif"""


def is_on_stack(sizes: Sizes) -> bool:
    numbers = [size for size in sizes if isinstance(size, int)]
    return len(numbers) == len(sizes) and math.prod(numbers) <= _LONGEST_ON_STACK


class Formulas(Printer):
    """`code` has the functions. `arrays` has the sizes of all members that are series.

    `prefix` begins the names of the record, the functions and the tables, so that one file can
    hold two programs. The steps from `first_added` on are no quantities, and have only a title.
    """

    member = "q->"

    def __init__(
        self, interface: Interface, prefix: str = "", first_added: int | None = None
    ) -> None:
        self.prefix, self.record = prefix, f"{prefix}values"
        self._first_added = len(interface.plan.steps) if first_added is None else first_added
        self._interface, self._program = interface, interface.program
        variables = (*self._program.inputs, *self._program.computed)
        self.numbers = [each.name for each in variables if not each.axes]
        self.arrays = {each.name: self.sizes(each.axes) for each in variables if each.axes}
        self._full = {e.known_size: e.size for e in self._program.extents.values()}
        self._tables: dict[str, str] = {}
        self._buffers: dict[tuple[Sizes, int], str] = {}
        self._buffers_in_use = Counter[Sizes]()
        self._before: list[str] = []
        self.code = self._code()
        self.in_work = tuple(name for name, sizes in self.arrays.items() if not is_on_stack(sizes))

    def sizes(self, axes: Iterable[str]) -> Sizes:
        program = self._program
        return tuple(program.lengths.get(axis) or program.extents[axis].size for axis in axes)

    def product(self, sizes: Sizes) -> str:
        return " * ".join(map(self.size, sizes))

    def members(self, is_inside: Callable[[Sizes], bool] = is_on_stack) -> Iterator[str]:
        """The members of the record. It holds a pointer to each array that is not inside it."""
        for extent in self._program.extents.values():
            yield f"size_t {extent.size}, {extent.known_size};"
            yield from (f"double {name};" for name in extent.fits.values())
        yield from (f"double {name};" for name in self.numbers)
        for name, sizes in self.arrays.items():
            places = self.product(sizes)
            yield f"double {name}[{places}];" if is_inside(sizes) else f"double *{name};"

    def text(self, node: tree.Node) -> str:
        if isinstance(node, tree.Residual):
            return f"q, {self.prefix}{node.name}"
        return super().text(node)

    def count(self, text: str) -> str:
        return f"(double){text}"

    def index(self, index: tree.Index) -> str:
        text = super().index(index)
        if isinstance(index, tree.Before):
            return f"({text})"
        return f"(size_t){text}" if isinstance(index, tree.Variable) else text

    def indexing(self, variable: tree.Variable, indices: tuple[tree.Index, ...]) -> str:
        return f"[{self._flat(indices, self.sizes(variable.axes))}]" if indices else ""

    def argument(self, node: Argument) -> str:
        match node:
            case tree.Lazy(operand):
                return self.text(operand)
            case tree.Many(elements):
                listed = f"{{{', '.join(map(self.text, elements))}}}"
                # In the Windows SDK, NAN is no constant, so a static table cannot hold it.
                if all(isinstance(e, tree.Number) and math.isfinite(e.value) for e in elements):
                    name = self._tables.setdefault(
                        listed, f"{self.prefix}table_{len(self._tables) + 1}"
                    )
                    return f"view({name}, {len(elements)})"
                return f"view((const double[]){listed}, {len(elements)})"
            case tree.Vector(loops):
                name = node.whole.name if node.whole else self._filled(node)
                return f"view(q->{name}, {self.product(tuple(loop.size for loop in loops))})"
        return "EVERYWHERE"

    def _code(self) -> str:
        program, blocks = self._program, []
        for residual in program.residuals:
            lines = [f"{self.record} *q = record;", f"q->{residual.unknown.name} = x;"]
            lines += self._body(residual.statements)
            self._buffers_in_use.clear()
            lines += self._lines("return {};", residual.result)
            head = f"static double {self.prefix}{residual.name}(void *record, double x)"
            blocks.append(function(head, lines))
        parts = self._parts(program.statements)
        lines = parts[0] or ["(void)q;"]
        if len(parts) > 1:
            names = [f"{self.prefix}calculate_{number + 1}" for number in range(len(parts))]
            heads = (f"static void {name}({self.record} *q)" for name in names)
            blocks += map(function, heads, parts)
            lines = [f"{name}(q);" for name in names]
        opening = comment_block(legend(self._interface))
        head = f"static inline void {self.prefix}calculate({self.record} *q)"
        blocks.append(f"{opening}\n{function(head, lines)}")
        tables = (
            f"static const double {name}[] = {cells};" for cells, name in self._tables.items()
        )
        return "\n\n".join(filter(None, ["\n".join(tables), *blocks]))

    def _parts(self, statements: Iterable[tree.Line]) -> list[list[str]]:
        """The lines of these statements, for one function or for several that run in turn."""
        parts, size = [list[str]()], 0
        for lines in filter(None, (list(self._body([each])) for each in statements)):
            if size > LONGEST_FUNCTION:
                parts, size = [*parts, []], 0
            parts[-1] += lines
            size += sum(map(len, lines))
        return parts

    def _body(self, statements: Iterable[tree.Line]) -> Iterator[str]:
        for statement in statements:
            if isinstance(statement, tree.Sweep):
                yield from self._looped([statement.loop], list(self._body(statement.statements)))
                continue
            if statement.is_blank:
                continue
            variable, loops, value = statement.variable, statement.loops, statement.value
            if comment := self._comment(statement):
                yield f"/* {commented(comment)} */"
            counters = statement.place or [loop.counter for loop in loops]
            rest = [0] * (len(variable.axes) - len(counters))
            target = self.text(tree.Read(variable, (*counters, *rest)))
            self._buffers_in_use.clear()
            if not statement.is_series:
                lines = self._lines(f"{target} = {{}};", value)
            elif isinstance(value, tree.Call):
                lines = self._lines(f"{value.function}(&{target}, {{}});", *value.arguments)
            else:
                lines = self._lines(f"store(q->{variable.name}, {{}});", value)
            yield from self._looped(loops, lines)

    def _comment(self, statement: tree.Statement) -> str:
        variable = statement.variable
        if variable.step >= self._first_added and not variable.is_part:
            return self._interface.plan.steps[variable.step].title
        return self._interface.comment(statement)

    def _lines(self, pattern: str, *nodes: tree.Node) -> list[str]:
        """A line with these nodes in it, after those that fill the series that it reads."""
        outer, self._before = self._before, []
        line = pattern.format(", ".join(map(self.text, nodes)))
        own, self._before = self._before, outer
        return [*own, line]

    def _filled(self, vector: tree.Vector) -> str:
        sizes = tuple(self._full.get(str(loop.size), loop.size) for loop in vector.loops)
        self._buffers_in_use[sizes] += 1
        key = (sizes, self._buffers_in_use[sizes])
        # No quantity's variable begins with an underscore.
        name = self._buffers.setdefault(key, f"_buffer_{len(self._buffers) + 1}")
        self.arrays[name] = sizes
        place = self._flat([loop.counter for loop in vector.loops], sizes)
        lines = self._lines(f"q->{name}[{place}] = {{}};", vector.element)
        self._before += self._looped(vector.loops, lines)
        return name

    def _looped(self, loops: Sequence[tree.Loop], lines: list[str]) -> list[str]:
        for loop in reversed(loops):
            i = loop.counter
            head = f"for (size_t {i} = 0; {i} < {self.size(loop.size)}; {i}++)"
            lines = [f"{head} {lines[0]}"] if len(lines) == 1 else function(head, lines).split("\n")
        return lines

    def _flat(self, indices: Sequence[tree.Index], sizes: Sizes) -> str:
        terms = (
            self.product((*sizes[depth + 1 :],)) + f" * {index}" if sizes[depth + 1 :] else index
            for depth, index in enumerate(map(self.index, indices))
        )
        return " + ".join(terms)


def function(head: str, lines: Iterable[str]) -> str:
    return "\n".join([f"{head} {{", *(f"    {line}".rstrip() for line in lines), "}"])


def literal(text: str) -> str:
    """The text as UTF-8 bytes, in which no character has a meaning for the compiler."""
    data = text.encode("utf-8", "replace")
    if len(data) > _LONGEST_LITERAL:
        characters = ", ".join(f"'\\{byte:03o}'" for byte in data)
        return f"(const char[]){{{characters}, 0}}"
    plain = (chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in data)
    return f'"{"".join(plain)}"'


def source_blocks(record: str, functions: Sequence[str]) -> list[str]:
    """The includes, a record, the helpers that these functions use, and the functions."""
    return [
        _INCLUDES,
        record,
        *helpers_for("\n".join(functions), _HELPERS, elementary.c),
        *functions,
    ]


def comment_block(lines: Sequence[str]) -> str:
    return "/* " + "\n".join(f"   {line}".rstrip() for line in lines).lstrip() + " */"
