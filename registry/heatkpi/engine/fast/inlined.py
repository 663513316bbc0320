"""Prints the commonest functions of `codegen/runtime.py` in place, because a call takes longer.

No variable is ever infinite, so only an operand that is an expression has to be tested for that.
"""

from collections.abc import Collection
from itertools import count

from heatkpi.engine.codegen import tree
from heatkpi.engine.codegen.python import PythonPrinter
from heatkpi.engine.codegen.runtime import NOISE

# {0}, {1} and {2} are the arguments. {A} and {B} are the first two as finite values or NaN, and
# {a} and {b} repeat those without computing them again.
_IS_LESS = f"{{B}} - {{A}} > {NOISE!r}*({{b}} if {{b}} > -{{a}} else -{{a}})"
_IS_GREATER = _IS_LESS.format(A="{B}", B="{A}", a="{b}", b="{a}")
_IF_DEFINED = "if {a} == {a} and {b} == {b} else NAN"
EXPRESSIONS = {
    "divide": "{0} / {b} if {B} else NAN",
    "least": "{a} if {A} < {B} else {b} if {a} == {a} else NAN",
    "greatest": "{a} if {A} > {B} else {b} if {a} == {a} else NAN",
    "less": f"1.0 if {_IS_LESS} else 0.0 {_IF_DEFINED}",
    "at_least": f"0.0 if {_IS_LESS} else 1.0 {_IF_DEFINED}",
    "greater": f"1.0 if {_IS_GREATER} else 0.0 {_IF_DEFINED}",
    "at_most": f"0.0 if {_IS_GREATER} else 1.0 {_IF_DEFINED}",
    "both": "{0} * {1}",
    "if_else": "{1} if {A} == 1.0 else {2} if {a} == 0.0 else NAN",
}
# Python limits how deep brackets may nest.
_DEEPEST = 6


class Inlining(PythonPrinter):
    """For a program without series. The `replaced` functions are still called."""

    # The values are local variables.
    member = "q_"

    def __init__(self, replaced: Collection[str]) -> None:
        self._names = EXPRESSIONS.keys() - replaced
        self._numbers, self._depth = count(), 0

    def statement(self, statement: tree.Statement) -> str:
        name, value = self.member + statement.variable.name, self.text(statement.value)
        if _is_finite(statement.value):
            return f"{name} = {value}"
        return f"if not -1e999 < ({name} := {value}) < 1e999: {name} = NAN"

    def text(self, node: tree.Node) -> str:
        if not (
            isinstance(node, tree.Call) and node.function in self._names and self._depth < _DEEPEST
        ):
            return super().text(node)
        self._depth += 1
        template, fields = EXPRESSIONS[node.function], {}
        operands = _operands_of(node)
        for name, operand in zip("ab", operands, strict=False):
            if f"{{{name}}}" in template:
                fields[name.upper()], fields[name] = self._named(operand)
        texts = [
            f"({self.text(own)})" if f"{{{n}}}" in template else ""
            for n, own in enumerate(operands)
        ]
        self._depth -= 1
        return f"({template.format(*texts, **fields)})"

    def _named(self, node: tree.Node) -> tuple[str, str]:
        """The text that computes a value, and one that repeats it."""
        if isinstance(node, tree.Read | tree.Number):
            return (f"({self.text(node)})",) * 2
        name = f"t{next(self._numbers)}"
        return f"({name} := {self._finite(node)})", name

    def _finite(self, node: tree.Node) -> str:
        if _is_finite(node):
            return self.text(node)
        name = f"t{next(self._numbers)}"
        # 1e999 is infinite.
        return f"{name} if -1e999 < ({name} := {self.text(node)}) < 1e999 else NAN"


def _operands_of(call: tree.Call) -> list[tree.Node]:
    return [own.operand if isinstance(own, tree.Lazy) else own for own in call.arguments]


def _is_finite(node: tree.Node) -> bool:
    """Whether its value is sure to be finite or NaN."""
    if not isinstance(node, tree.Call):
        return isinstance(node, tree.Read | tree.Number)
    if node.function == "if_else":
        return all(map(_is_finite, _operands_of(node)[1:]))
    return node.function in EXPRESSIONS and node.function != "divide"
