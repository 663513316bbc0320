"""A plan without series as two Python functions on plain floats, with local variables."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from heatkpi.engine.arrays.loops.on_floats import AS_IN_NUMPY
from heatkpi.engine.codegen import python
from heatkpi.engine.codegen.program import program_of
from heatkpi.engine.codegen.tree import flattened
from heatkpi.engine.fast import passes
from heatkpi.engine.fast.inlined import Inlining
from heatkpi.engine.fast.passes import Varies
from heatkpi.engine.plan import Operation, Plan, PlannedWarning

Values = tuple[Any, ...]


class NumberInput(NamedTuple):
    """An input's name, and its quiet range. `read` takes a value that is no float."""

    id: str
    name: Any
    low: float
    high: float
    read: Callable[[Any], float]


class Printed(NamedTuple):
    """`from_choices` takes the codes, and gives the values that need no supplied number.

    `from_numbers` takes those and the inputs. It gives the values of the `deciding` slots, and then
    the targets, the numbers and the tuple of codes. It gives None if a number is out of range, or
    if a target is undefined.
    """

    from_choices: Callable[[Values], Values]
    from_numbers: Callable[[Values, Mapping[Any, Any]], tuple[Values, Values] | None]


def printed(
    plan: Plan, choices: Sequence[str], numbers: Sequence[NumberInput], deciding: Sequence[int]
) -> Printed:
    """`choices` are ids."""
    operations = {slot: _with_square(plan, each) for slot, each in enumerate(plan.operations)}
    supplied = {step.id: step.slot for step in plan.supplied_steps}
    varying = (supplied[each.id] for each in numbers if each.id in supplied)
    varies = passes.variation(operations, dict.fromkeys(varying, Varies.WITH_CASES))
    read_late = {s for slot, each in operations.items() if varies[slot] for s in each.operands}
    handed_over = {slot for slot in read_late if not varies[slot] and operations[slot].operands}
    # The printer gives a variable to the condition of each warning.
    named = tuple(PlannedWarning(0, slot, "") for slot in {*deciding, *handed_over})
    program = program_of(replace(plan, operations=(*operations.values(),), warnings=named), {})
    printer = Inlining(AS_IN_NUMPY)
    names = {slot: printer.member + variable.name for slot, variable in program.variables.items()}
    late = {variable for slot, variable in program.variables.items() if varies[slot]}

    def lines(is_late: bool) -> Iterator[str]:
        own = (s for s in flattened(program.statements) if (s.variable in late) == is_late)
        return map(printer.statement, own)

    def variables_of(ids: Iterable[str]) -> list[str]:
        return [names[supplied[id]] if id in supplied else f"x{n}" for n, id in enumerate(ids)]

    targets = [plan.steps[step].slot for step in plan.targets]
    early = sorted(s for s in {*read_late, *deciding, *targets} if s in names and not varies[s])
    start = _tuple([*(names[slot] for slot in early), "codes"])
    given = variables_of(each.id for each in numbers)
    results = [names[slot] for slot in targets]
    first = [
        "def from_choices(codes):",
        *(f"{printer.member}{variable.name} = NAN" for variable in program.inputs),
        f"{_tuple(variables_of(choices))} = codes",
        *lines(is_late=False),
        f"return {start}",
    ]
    second = [
        "def from_numbers(start, inputs):",
        f"{start} = start",
        *(line for n, each in enumerate(numbers) for line in _reading(given[n], n, each)),
        *lines(is_late=True),
        *(f"if {name} != {name}: return None" for name in results),
        f"return {_tuple(names[slot] for slot in deciding)}, {_tuple([*results, *given, 'codes'])}",
    ]
    own = {f"name{n}": each.name for n, each in enumerate(numbers)}
    own |= {f"read{n}": each.read for n, each in enumerate(numbers)}
    scope = python.executed("\n".join(map("\n ".join, (first, second))), AS_IN_NUMPY | own)
    return Printed(scope["from_choices"], scope["from_numbers"])


def _reading(variable: str, number: int, supplied: NumberInput) -> Iterator[str]:
    yield f"{variable} = inputs[name{number}]"
    yield f"if type({variable}) is not float: {variable} = read{number}({variable})"
    yield f"if not {float(supplied.low)} <= {variable} <= {float(supplied.high)}: return None"


def _tuple(names: Iterable[str]) -> str:
    return f"({''.join(f'{name}, ' for name in names)})"


def _with_square(plan: Plan, operation: Operation) -> Operation:
    """x*x is quicker than a power, and it is what NumPy makes of one."""
    if operation.name != "power" or plan.operations[operation.operands[1]].numbers != (2,):
        return operation
    return replace(operation, name="multiply", operands=operation.operands[:1] * 2)
