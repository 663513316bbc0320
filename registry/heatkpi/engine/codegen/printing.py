"""The part of printing an expression that Python, JavaScript and C share."""

import math
from abc import ABC, abstractmethod

from heatkpi.engine.codegen import tree
from heatkpi.engine.codegen.tree import Node

Argument = tree.Lazy | tree.Many | tree.Vector | tree.Everywhere

_SUM, _PRODUCT, _SIGN, _ATOM = range(4)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}


class Printer(ABC):
    """All values are members of one record, which is called `q`."""

    member = "q."
    undefined = "NAN"

    def text(self, node: Node) -> str:
        match node:
            case tree.Number(value):
                return self.number(value) if math.isfinite(value) else self.undefined
            case tree.Count(of, is_variable):
                return self.count(self.size(str(of)) if is_variable else self.index(of))
            case tree.Read(variable, indices):
                return self.member + variable.name + self.indexing(variable, indices)
            case tree.Infix(operator, left, right):
                # Floats do not associate, so a + (b + c) keeps its brackets.
                binding = _BINDING[operator]
                return f"{self._bound(left, binding)} {operator} {self._bound(right, binding + 1)}"
            case tree.Negative(operand):
                return "-" + self._bound(operand, _ATOM)
            case tree.Previous(counter, earlier, start):
                return self.conditional(counter, self.text(earlier), self.text(start))
            case tree.Call(function, arguments):
                return f"{self.function(function)}({', '.join(map(self.text, arguments))})"
            case tree.Word(text):
                return f'"{text}"'
            case tree.Residual(name):
                return f"q, {name}"
        return self.argument(node)

    def size(self, size: str | int) -> str:
        return self.member + size if isinstance(size, str) else str(size)

    def number(self, value: float) -> str:
        return repr(float(value))

    def function(self, name: str) -> str:
        return name

    def count(self, text: str) -> str:
        return text

    def conditional(self, test: str, value: str, otherwise: str) -> str:
        """It needs no brackets, because it is always the whole value of a statement."""
        return f"{test} ? {value} : {otherwise}"

    def index(self, index: tree.Index) -> str:
        if isinstance(index, tree.Before):
            return f"{index.counter} - 1"
        return self.member + index.name if isinstance(index, tree.Variable) else str(index)

    def indexing(self, variable: tree.Variable, indices: tuple[tree.Index, ...]) -> str:
        return "".join(f"[{self.index(index)}]" for index in indices)

    @abstractmethod
    def argument(self, node: Argument) -> str:
        """Print a node that occurs only as an argument. Each language has its own form."""

    def _bound(self, node: Node, least: int) -> str:
        text = self.text(node)
        if isinstance(node, tree.Infix):
            binding = _BINDING[node.operator]
        else:
            binding = _SIGN if text.startswith("-") else _ATOM
        return text if binding >= least else f"({text})"
