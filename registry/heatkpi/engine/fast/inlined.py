"""Prints the commonest functions of `codegen/runtime.py` in place, because a call takes longer."""

from collections.abc import Collection
from itertools import count

from heatkpi.engine.codegen import tree
from heatkpi.engine.codegen.python import PythonPrinter
from heatkpi.engine.codegen.runtime import NOISE

# {0}, {1} and {2} are the arguments, and {a} and {b} are new variables. 1e999 is infinite.
_IF_FINITE = " if -1e999 < ({a} := {0}) < 1e999 and -1e999 < ({b} := {1}) < 1e999 else NAN"
_IS_LESS = f"{{b}} - {{a}} > {NOISE!r}*({{b}} if {{b}} > -{{a}} else -{{a}})"
_IS_GREATER = _IS_LESS.format(a="{b}", b="{a}")
EXPRESSIONS = {
    "divide": "{0} / {b} if ({b} := {1}) and -1e999 < {b} < 1e999 else NAN",
    "least": "({a} if {a} < {b} else {b})" + _IF_FINITE,
    "greatest": "({a} if {a} > {b} else {b})" + _IF_FINITE,
    "less": f"(1.0 if {_IS_LESS} else 0.0){_IF_FINITE}",
    "at_least": f"(0.0 if {_IS_LESS} else 1.0){_IF_FINITE}",
    "greater": f"(1.0 if {_IS_GREATER} else 0.0){_IF_FINITE}",
    "at_most": f"(0.0 if {_IS_GREATER} else 1.0){_IF_FINITE}",
    "both": "{0} * {1}",
    "if_else": "{1} if ({a} := {0}) == 1.0 else {2} if {a} == 0.0 else NAN",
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

    def text(self, node: tree.Node) -> str:
        if not (
            isinstance(node, tree.Call) and node.function in self._names and self._depth < _DEEPEST
        ):
            return super().text(node)
        self._depth += 1
        operands = (own.operand if isinstance(own, tree.Lazy) else own for own in node.arguments)
        texts = [f"({self.text(each)})" for each in operands]
        self._depth -= 1
        a, b = (f"t{next(self._numbers)}" for _ in "ab")
        return f"({EXPRESSIONS[node.function].format(*texts, a=a, b=b)})"
