"""A program as C99 functions on one record, in which each series is a flat array."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from heatkpi.engine.codegen import tree
from heatkpi.engine.codegen.printing import Argument, Printer
from heatkpi.export.code.interface import Interface
from heatkpi.export.code.texts import commented, legend

Sizes = tuple[str | int, ...]

# A longer array lies in the caller's work space, so that a small stack will do.
_LONGEST_ON_STACK = 64


def is_on_stack(sizes: Sizes) -> bool:
    numbers = [size for size in sizes if isinstance(size, int)]
    return len(numbers) == len(sizes) and math.prod(numbers) <= _LONGEST_ON_STACK


class Formulas(Printer):
    """`code` has the functions. `arrays` has the sizes of all members that are series."""

    member = "q->"

    def __init__(self, interface: Interface) -> None:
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

    def sizes(self, axes: Iterable[str]) -> Sizes:
        program = self._program
        return tuple(program.lengths.get(axis) or program.extents[axis].size for axis in axes)

    def product(self, sizes: Sizes) -> str:
        return " * ".join(map(self.size, sizes))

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
                    name = self._tables.setdefault(listed, f"table_{len(self._tables) + 1}")
                    return f"view({name}, {len(elements)})"
                return f"view((const double[]){listed}, {len(elements)})"
            case tree.Vector(loops):
                name = node.whole.name if node.whole else self._filled(node)
                return f"view(q->{name}, {self.product(tuple(loop.size for loop in loops))})"
        return "EVERYWHERE"

    def _code(self) -> str:
        program, blocks = self._program, []
        for residual in program.residuals:
            lines = [f"q->{residual.unknown.name} = x;", *self._body(residual.statements)]
            self._buffers_in_use.clear()
            lines += self._lines("return {};", residual.result)
            blocks.append(function(f"static double {residual.name}(values *q, double x)", lines))
        lines = list(self._body(program.statements)) or ["(void)q;"]
        opening = comment_block(legend(self._interface))
        blocks.append(f"{opening}\n{function('static inline void calculate(values *q)', lines)}")
        tables = (
            f"static const double {name}[] = {cells};" for cells, name in self._tables.items()
        )
        return "\n\n".join(filter(None, ["\n".join(tables), *blocks]))

    def _body(self, statements: Iterable[tree.Line]) -> Iterator[str]:
        for statement in statements:
            if isinstance(statement, tree.Sweep):
                yield from self._looped([statement.loop], list(self._body(statement.statements)))
                continue
            if statement.is_blank:
                continue
            variable, loops, value = statement.variable, statement.loops, statement.value
            if comment := self._interface.comment(statement):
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


def comment_block(lines: Sequence[str]) -> str:
    return "/* " + "\n".join(f"   {line}".rstrip() for line in lines).lstrip() + " */"
