"""Runs statements that are data. A value is computed when it is first needed, place by place."""

import operator
from collections.abc import Callable, Mapping
from functools import reduce
from itertools import product
from typing import Any

from heatkpi.engine.codegen import elementary, runtime, series_runtime

Place = tuple[int, ...]

# Data can name these functions, and no others.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    **elementary.functions(),
    **{
        name: function
        for module in (runtime, series_runtime)
        for name, function in vars(module).items()
        if getattr(function, "__module__", "") == module.__name__
    },
}


class OnDemand:
    """Each input is a single value. `needed` has the variables that were read so far."""

    def __init__(self, statements: Mapping[str, Any], inputs: Mapping[str, float]) -> None:
        self._statements, self._inputs = statements, inputs
        self._known: dict[tuple[str, Place], Any] = {}
        self.needed: set[str] = set()

    def value(self, name: str, place: Place = ()) -> float:
        self.needed.add(name)
        if name in self._inputs:
            return self._inputs[name]
        _, counters, node = self._statements[name]
        outer, inner = place[: len(counters)], place[len(counters) :]
        if inner and node[0] == "many":
            node, outer, inner = node[1][inner[0]], place, ()
        if (name, outer) not in self._known:
            self._known[name, outer] = self._of(node, dict(zip(counters, outer, strict=False)))
        found: float = reduce(operator.getitem, inner, self._known[name, outer])
        return found

    def all_values(self, name: str) -> list[float]:
        lengths = self._statements[name][0]
        return [self.value(name, place) for place in product(*map(range, lengths))]

    def _of(self, node: Any, at: Mapping[str, int]) -> Any:
        match node:
            case ["read", name, indices]:
                return self.value(name, tuple(at.get(index, index) for index in indices))
            case ["call", function, arguments]:
                return _FUNCTIONS[function](*[self._of(each, at) for each in arguments])
            case ["lazy", operand]:
                return lambda: self._of(operand, at)
            case ["many", elements]:
                return [self._of(each, at) for each in elements]
            case ["vector", loops, element]:
                places = (zip(loops, p, strict=True) for p in product(*map(range, loops.values())))
                return [self._of(element, {**at, **dict(place)}) for place in places]
            case ["count", index]:
                return float(at.get(index, index))
        return node
