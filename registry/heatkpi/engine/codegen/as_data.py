"""A program's statements as lists that JSON can hold, for `on_demand` to run."""

from collections.abc import Iterable
from typing import Any

from heatkpi.engine.codegen import tree


def statements_as_data(program: tree.Program) -> dict[str, Any]:
    """Each variable's lengths, counters and value. The program has no root and no previous()."""
    return {
        statement.variable.name: [
            [program.lengths[axis] for axis in statement.variable.axes],
            [loop.counter for loop in statement.loops],
            _node(statement.value),
        ]
        for statement in tree.flattened(program.statements)
    }


def _node(node: tree.Node) -> Any:
    match node:
        case tree.Number(value) | tree.Word(value):
            return value
        case tree.Count(of):
            return ["count", of]
        case tree.Read(variable, indices):
            return ["read", variable.name, indices]
        case tree.Infix(operator, left, right):
            return ["call", operator, _nodes([left, right])]
        case tree.Negative(operand):
            return ["call", "*", [-1.0, _node(operand)]]
        case tree.Call(function, arguments):
            return ["call", function, _nodes(arguments)]
        case tree.Lazy(operand):
            return ["lazy", _node(operand)]
        case tree.Many(elements):
            return ["many", _nodes(elements)]
        case tree.Vector(loops, element):
            return ["vector", {loop.counter: loop.size for loop in loops}, _node(element)]
    assert isinstance(node, tree.Everywhere)
    return None


def _nodes(nodes: Iterable[tree.Node]) -> list[Any]:
    return [_node(node) for node in nodes]
