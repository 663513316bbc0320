"""Settles what a range means where a formula needs one value.

An ordinary formula takes the cell in its own row or column. A cell of an array formula takes
the cell at its own place in the array. Afterwards, a range stands only where one is taken.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace

from heatkpi.importing.workbook import computed_ranges
from heatkpi.importing.workbook.book import Area, Cell, ErrorValue, Unsupported
from heatkpi.importing.workbook.nodes import Call, Edge, Grid, Literal, Node, Reference

# For a call, one letter for each argument. It raises for a function that cannot be imported.
#   v: one value.  r: a range.  a: a range, or a calculation on ranges even in an ordinary formula.
Parameters = Callable[[Call], str]

_CHOOSING = ("IF", "CHOOSE")
# Whether Excel applies these to each value of a range depends on its version and on the formula.
_UNCERTAIN = ("INDEX", "VLOOKUP", "HLOOKUP")
_UNCERTAIN_IN_ORDINARY = (*_CHOOSING, "IFERROR", "IFNA", "IFS", "SWITCH")


@dataclass(frozen=True)
class Settling:
    """`array` is the area that the cell's array formula fills, if it has one."""

    parameters: Parameters
    own: Cell
    origin: Cell
    array: Area | None

    def single(self, node: Node) -> Node:
        """The tree in a place that takes one value."""
        if isinstance(node, Literal):
            return node
        if isinstance(node, Grid):
            row, column = self._place_in(len(node.rows), len(node.rows[0]))
            return node.rows[row][column]
        if isinstance(node, Reference):
            return self._element(node) if self.array else self._intersected(node)
        node = self._simplified(node)
        if not isinstance(node, Call):
            return self.single(node)
        if node.name in ("ROW", "COLUMN") and self.array and node.arguments:
            return replace(node, arguments=(self.single(node.arguments[0]),))
        return self._with_arguments(node, self.single)

    def _with_arguments(
        self, call: Call, for_value: Callable[[Node], Node], *, is_forced: bool = False
    ) -> Call:
        letters = self.parameters(call)
        given = computed_ranges.with_spans(call, letters)
        arguments = (
            for_value(each) if letter == "v" else self._many(each, is_forced or letter == "a")
            for each, letter in zip(given, letters, strict=True)
        )
        return replace(call, arguments=tuple(arguments))

    def _many(self, node: Node, is_forced: bool) -> Node:
        if isinstance(node, Call):
            is_forced |= _is_whole_array(node)
            node = self._simplified(node)
        if isinstance(node, Reference) and self.array and self.array.size > 1:
            return Reference.to(node.area(self.origin))
        if not isinstance(node, Call):
            return node
        if node.name == computed_ranges.SPAN:
            line, *ends = node.arguments
            return replace(node, arguments=(self._many(line, False), *map(self.single, ends)))
        if is_forced or self.array:
            call = self._with_arguments(node, lambda each: self._many(each, True), is_forced=True)
        elif any(isinstance(each, Grid) for each in arrays_in(node, self.parameters)):
            call = self._with_arguments(node, self._keeping_grids)
        else:
            return self.single(node)
        is_uncertain = call.name in _UNCERTAIN or (
            not self.array and call.name in _UNCERTAIN_IN_ORDINARY
        )
        if is_uncertain and any(arrays_in(call, self.parameters)):
            raise Unsupported(f"{call.name} is applied to each value of a range")
        return call

    def _keeping_grids(self, node: Node) -> Node:
        """An array constant keeps all its values even in an ordinary formula, unlike a range."""
        return self.single(node) if isinstance(node, Reference) else self._many(node, False)

    def _place_in(self, height: int, width: int) -> tuple[int, int]:
        row = self.own.row - self.array.top if self.array and height > 1 else 0
        column = self.own.column - self.array.left if self.array and width > 1 else 0
        if row >= height or column >= width:
            raise Unsupported("the array formula fills more cells than its ranges have")
        return row, column

    def _element(self, reference: Reference) -> Reference:
        assert self.array
        if self.array.size == 1:
            return replace(reference, bottom=reference.top, right=reference.left, is_clipped=False)
        area = reference.area(self.origin)
        self._place_in(area.height, area.width)
        row = Edge(area.top - self.array.top, True) if area.height > 1 else Edge(area.top)
        column = Edge(area.left - self.array.left, True) if area.width > 1 else Edge(area.left)
        return Reference(area.sheet, row, column, row, column)

    def _intersected(self, reference: Reference) -> Node:
        if reference.is_cell:
            return reference
        area = reference.area(self.own)
        row = Edge(0, True) if area.height > 1 else reference.top
        column = Edge(0, True) if area.width > 1 else reference.left
        cell = Reference(area.sheet, row, column, row, column)
        if area.holds(cell.area(self.own).first):
            return cell
        if reference.is_clipped:
            raise Unsupported("it reads an empty cell beyond the filled part of a sheet")
        return Literal(ErrorValue("#VALUE!"))

    def _simplified(self, call: Call) -> Node:
        """Without the functions that only give a range."""
        arguments = call.arguments
        if call.name == "SINGLE" and len(arguments) == 1:
            return replace(self, array=None).single(arguments[0])
        if _is_whole_array(call):
            return (
                self._simplified(arguments[0]) if isinstance(arguments[0], Call) else arguments[0]
            )
        if (line := self._as_line(call)) is not call:
            return line
        match call:
            case Call("CONCATENATE" | "CONCAT", (Literal(str(sign)), value)) if sign[:1] in "<>=":
                if not any(arrays_in(value, self.parameters)):
                    return Call("&", arguments, ("&",))
            case Call("TREND", (Reference() as ys, *rest)) if (
                len(rest) < 2 or Literal(None) in rest[:2]
            ):
                return self._simplified(
                    _with_x_values(call, ys.area(self.origin), bool(self.array))
                )
            case Call("SUMIF" | "AVERAGEIF", (Reference() as keys, test, Reference() as values)):
                return replace(call, arguments=(keys, test, self._sized_like(values, keys)))
        for place, letter in enumerate(self.parameters(call)):
            inner = self._as_line(arguments[place])
            if letter != "v" and isinstance(inner, Call) and self._chooses_a_range(inner):
                branches = (
                    replace(call, arguments=(*arguments[:place], each, *arguments[place + 1 :]))
                    for each in inner.arguments[1:]
                )
                return replace(inner, arguments=(inner.arguments[0], *branches))
        return call

    def _as_line(self, node: Node) -> Node:
        line = computed_ranges.whole_line(node, self.origin)
        is_chosen = line is not node and isinstance(line, Call)
        if is_chosen and any(arrays_in(node, self.parameters)):
            raise Unsupported("INDEX is applied to each value of a range")
        return line

    def _chooses_a_range(self, call: Call) -> bool:
        """As in SUM(IF(x, A:A, B:B)), which is IF(x, SUM(A:A), SUM(B:B))."""
        return (
            call.name in _CHOOSING
            and len(call.arguments) > 2
            and not any(arrays_in(call.arguments[0], self.parameters))
            and any(
                self._chooses_a_range(each)
                if isinstance(each, Call)
                else any(arrays_in(each, self.parameters))
                for each in map(self._as_line, call.arguments[1:])
            )
        )

    def _sized_like(self, values: Reference, keys: Reference) -> Reference:
        """SUMIF takes only the first cell of its third range, and the size of its first."""
        own, wanted = values.area(self.origin), keys.area(self.origin)
        if (own.height, own.width) == (wanted.height, wanted.width):
            return values
        bottom = values.top._replace(number=values.top.number + wanted.height - 1)
        right = values.left._replace(number=values.left.number + wanted.width - 1)
        return replace(values, bottom=bottom, right=right)


def situation_of(own: Cell, references: Iterable[Reference]) -> Hashable:
    """Equal for all cells in which an ordinary formula with these references is settled alike."""
    found = []
    for each in references:
        if each.top.moves != each.bottom.moves or each.left.moves != each.right.moves:
            return own
        if not each.is_cell:
            area = each.area(own)
            found.append(
                (area.top <= own.row <= area.bottom, area.left <= own.column <= area.right)
            )
    return tuple(found)


def _with_x_values(call: Call, ys: Area, is_array: bool) -> Call:
    """TREND counts 1, 2, 3 for known x values that are left out, and repeats them for new ones."""
    known, xs, new, *rest = [*call.arguments] + [Literal(None)] * (3 - len(call.arguments))
    if xs == Literal(None):
        rows = (range(1 + row * ys.width, 1 + (row + 1) * ys.width) for row in range(ys.height))
        xs = Grid(tuple(tuple(Literal(float(number)) for number in row) for row in rows))
    if new == Literal(None):
        # A cell of an ordinary formula shows the first of the results.
        new = xs if is_array or isinstance(xs, Grid) else Call("INDEX", (xs, Literal(1.0)))
    return replace(call, arguments=(known, xs, new, *rest))


def _is_whole_array(call: Call) -> bool:
    rest = call.arguments[1:]
    return call.name == "INDEX" and bool(rest) and set(rest) <= {Literal(0.0), Literal(None)}


def arrays_in(node: Node, parameters: Parameters) -> Iterator[Reference | Grid]:
    """The ranges and array constants that give a calculation more than one value."""
    if isinstance(node, Grid) or (isinstance(node, Reference) and not node.is_cell):
        yield node
    elif isinstance(node, Call):
        for each, letter in zip(node.arguments, parameters(node), strict=True):
            if letter == "v" or node.name in ("ROW", "COLUMN"):
                yield from arrays_in(each, parameters)
