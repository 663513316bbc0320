"""Finds out from the formulas what an input cell is expected to hold, besides its present value."""

from collections import defaultdict
from collections.abc import Iterator

from heatkpi.importing.layout.blocks import Block, Layout
from heatkpi.importing.layout.tables import swept
from heatkpi.importing.workbook.book import Area, Book, Cell
from heatkpi.importing.workbook.nodes import Call, Grid, Literal, Node, Reference, walk

_ARITHMETIC = ("+", "*", "^", "negate", "%")
_KEEPING_TEXT = ("LEFT", "RIGHT", "TRIM", "UPPER", "LOWER")
_SEARCHING = ("VLOOKUP", "HLOOKUP", "LOOKUP", "XLOOKUP", "MATCH", "XMATCH")
# For each, where its first range of keys stands. A criterion follows it, and further pairs.
_COUNTING = {"COUNTIF": 0, "COUNTIFS": 0, "SUMIF": 0, "AVERAGEIF": 0} | dict.fromkeys(
    ("SUMIFS", "AVERAGEIFS", "MINIFS", "MAXIFS"), 1
)
_TAKING_TEXT = {*_KEEPING_TEXT, *_SEARCHING, *_COUNTING, "compare", "&", "CONCATENATE", "EXACT"}
_TAKING_TEXT |= {"SWITCH", "ISBLANK", "ISTEXT", "COUNTA", "COUNTBLANK", "LEN", "INDEX"}
_TAKING_TEXT |= {"CONCAT", "MID", "FIND", "SEARCH", "SUBSTITUTE"}
_PASSING_ON = ("IF", "IFS", "CHOOSE", "IFERROR", "IFNA")


class Expectations:
    """For each block of inputs: the texts that formulas compare it with, and how they use it."""

    def __init__(self, book: Book, layout: Layout) -> None:
        self._book, self._layout = book, layout
        self.texts: dict[Block, dict[str, None]] = defaultdict(dict)
        self.in_arithmetic: set[Block] = set()
        # Those that some function or comparison may take as a number.
        self.in_numbers: set[Block] = set()
        self.in_texts: set[Block] = set()
        # Single cells that a function takes as a number, and those that a branch passes on.
        self.as_number: set[Block] = set()
        self.passed_on: set[Block] = set()
        # The texts in lower case, and the truth values, that are written in a formula's own test.
        self.tested_for: dict[Block, set[str | bool]] = defaultdict(set)
        self._blocks: dict[Area, list[Block]] = {}
        for block in layout.blocks():
            for form, cells in block.by_form(layout.forms).items():
                self._ends = cells[min(cells)], cells[max(cells)]
                for node in walk(form.tree) if form.tree else ():
                    if isinstance(node, Call):
                        self._note(node)

    def _note(self, call: Call) -> None:
        name, arguments = call.name, call.arguments
        is_ordering = name == "compare" and not set(call.signs) <= {"=", "<>"}
        if is_ordering or name not in _TAKING_TEXT:
            self.in_numbers.update(b for each in arguments for b in self._inputs(each))
        if is_ordering or name == "ISTEXT" or name not in _TAKING_TEXT:
            cells = (each for each in arguments if isinstance(each, Reference) and each.is_cell)
            found = self.passed_on if name in _PASSING_ON else self.as_number
            found.update(block for each in cells for block in self._inputs(each))
        if name in _ARITHMETIC:
            self.in_arithmetic.update(b for each in arguments for b in self._inputs(each))
        elif name in ("&", "CONCATENATE", "CONCAT"):
            self.in_texts.update(b for each in arguments for b in self._inputs(each))
        elif name in ("compare", "EXACT", "SWITCH"):
            for other in arguments[1 : len(arguments) - (name == "SWITCH") : 2]:
                self._compared(arguments[0], other)
                self._compared(other, arguments[0])
        elif name in _SEARCHING:
            self._compared(arguments[0], _keys(name, arguments[1]))
        elif name in _COUNTING:
            pairs = arguments[_COUNTING[name] :]
            for keys, criterion in zip(pairs[::2], pairs[1::2], strict=False):
                self._compared(criterion, keys)
                self._compared(keys, criterion)

    def _compared(self, node: Node, other: Node) -> None:
        while isinstance(node, Call) and node.name in _KEEPING_TEXT:
            node = node.arguments[0]
        for block in self._inputs(node):
            self.texts[block].update(dict.fromkeys(self._texts(other)))
            match other:
                case Literal(str(text)):
                    self.tested_for[block].add(text.lower())
                case Literal(bool()) | Call("TRUE" | "FALSE"):
                    self.tested_for[block].add(True)

    def _inputs(self, node: Node) -> list[Block]:
        if not isinstance(node, Reference):
            return []
        area = swept(node, *self._ends)
        if area not in self._blocks:
            found = (self._layout.owners.get(self._original(cell)) for cell in area.cells())
            self._blocks[area] = list(dict.fromkeys(f[0] for f in found if f and f[0].is_input))
        return self._blocks[area]

    def _original(self, cell: Cell) -> Cell:
        """The cell that a formula such as =B3 repeats."""
        for _ in range(5):
            form = self._layout.forms.get(cell)
            if form and isinstance(form.tree, Reference):
                cell = form.tree.area(cell).first
        return cell

    def _texts(self, node: Node) -> Iterator[str]:
        if isinstance(node, Reference):
            values = [self._book.values.get(cell) for cell in swept(node, *self._ends).cells()]
        elif isinstance(node, Grid):
            values = [entry.value for row in node.rows for entry in row]
        else:
            values = [node.value] if isinstance(node, Literal) else []
        texts = [v for v in values if isinstance(v, str) and v and v[0] not in "<>="]
        # A column of numbers may have a heading.
        if len(texts) >= sum(isinstance(value, float) for value in values):
            yield from texts


def _keys(name: str, table: Node) -> Node:
    if isinstance(table, Reference) and name in ("VLOOKUP", "LOOKUP") and table.top != table.bottom:
        return Reference(table.sheet, table.top, table.left, table.bottom, table.left)
    if isinstance(table, Reference) and name == "HLOOKUP":
        return Reference(table.sheet, table.top, table.left, table.top, table.right)
    return table
