"""A program as Python functions, which call those of `runtime` and `series_runtime`."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from heatkpi.engine.codegen import elementary, runtime, series_runtime, tree
from heatkpi.engine.codegen.printing import Argument, Printer
from heatkpi.engine.codegen.tree import Program, Statement

Comment = Callable[[Statement], str]


class PythonPrinter(Printer):
    def argument(self, node: Argument) -> str:
        match node:
            case tree.Lazy(operand):
                return f"lambda: {self.text(operand)}"
            case tree.Many(elements):
                return f"({', '.join(map(self.text, elements))}{',' * (len(elements) == 1)})"
            case tree.Vector(loops, element):
                if node.whole and not loops[0].may_be_empty:
                    return self.member + node.whole.name
                return f"[{self.text(element)} {' '.join(map(self.loop, loops))}]"
        return "None"

    def conditional(self, test: str, value: str, otherwise: str) -> str:
        return f"{value} if {test} else {otherwise}"

    def statement(self, statement: Statement) -> str:
        text = self.text(statement.value)
        if isinstance(statement.value, tree.Many):
            text = f"[{text[1:-1].rstrip(',')}]"
        for loop in reversed(statement.loops):
            text = f"[{text} {self.loop(loop)}]"
        return f"{self.text(tree.Read(statement.variable, statement.place))} = {text}"

    def loop(self, loop: tree.Loop) -> str:
        return f"for {loop.counter} in range({self.size(loop.size)})"


_PYTHON = PythonPrinter()


def functions(program: Program, comment: Comment) -> str:
    """`calculate(q)`, which sets every value from the inputs, and the functions of its roots."""
    blocks = [["def calculate(q: Values) -> None:", *_body(program.statements, comment)]]
    if not program.statements:
        blocks[0].append("    pass")
    for residual in program.residuals:
        head = [f"def {residual.name}(q: Values, x: float) -> float:"]
        head.append(f"    q.{residual.unknown.name} = x")
        result = f"    return {_PYTHON.text(residual.result)}"
        blocks.append([*head, *_body(residual.statements, comment), result])
    return "\n\n\n".join("\n".join(block) for block in blocks)


def _body(statements: Iterable[tree.Line], comment: Comment) -> Iterator[str]:
    for statement in statements:
        if isinstance(statement, tree.Sweep):
            yield f"    {_PYTHON.loop(statement.loop)}:"
            yield from (f"    {line}" for line in _body(statement.statements, comment))
            continue
        if text := comment(statement):
            yield f"    # {text}"
        yield f"    {_PYTHON.statement(statement)}"


class Values:
    """Takes the inputs of `calculate`, and all that it sets, as attributes."""


def executed(source: str, added: Mapping[str, object]) -> dict[str, Any]:
    """The source holds only numbers and identifiers of our own making, never a user's text."""
    scope: dict[str, Any] = {**vars(runtime), **vars(series_runtime), **elementary.functions()}
    scope.update(added)
    exec(compile(source, "<plan>", "exec"), scope)
    return scope
