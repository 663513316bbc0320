"""A plan without series as two Python functions on plain floats."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from heatkpi.engine.arrays.loops.on_floats import AS_IN_NUMPY
from heatkpi.engine.codegen import python
from heatkpi.engine.codegen.program import program_of
from heatkpi.engine.codegen.tree import flattened
from heatkpi.engine.fast import passes
from heatkpi.engine.fast.inlined import Inlining
from heatkpi.engine.fast.passes import Varies
from heatkpi.engine.plan import Operation, Plan, PlannedWarning


@dataclass(frozen=True)
class Printed:
    """`from_choices` sets what needs no supplied number, and `from_numbers` then sets the rest.

    Both take an object whose attributes are the values. `names` has those by their slots.
    """

    from_choices: Callable[[python.Values], None]
    from_numbers: Callable[[python.Values], None]
    names: dict[int, str]


def printed(plan: Plan, shown: Collection[int]) -> Printed:
    """The inputs, the targets and the `shown` slots have names."""
    operations = {slot: _with_square(plan, each) for slot, each in enumerate(plan.operations)}
    numbers = (step.slot for step in plan.steps if step.origin == "supplied" and not step.choices)
    varies = passes.variation(operations, dict.fromkeys(numbers, Varies.WITH_CASES))
    handed_over = (
        operand
        for slot, operation in operations.items()
        for operand in operation.operands
        if varies[slot] and not varies[operand] and operations[operand].operands
    )
    # The printer gives a variable to the condition of each warning.
    named = tuple(PlannedWarning(0, slot, "") for slot in {*shown, *handed_over})
    program = program_of(replace(plan, operations=(*operations.values(),), warnings=named), {})
    late = {variable for slot, variable in program.variables.items() if varies[slot]}

    def function(is_late: bool) -> Callable[[python.Values], None]:
        statements = flattened(program.statements)
        own = tuple(each for each in statements if (each.variable in late) == is_late)
        return python.compiled(replace(program, statements=own), AS_IN_NUMPY, Inlining(AS_IN_NUMPY))

    names = {slot: variable.name for slot, variable in program.variables.items()}
    return Printed(function(is_late=False), function(is_late=True), names)


def _with_square(plan: Plan, operation: Operation) -> Operation:
    """x*x is quicker than a power, and it is what NumPy makes of one."""
    if operation.name != "power" or plan.operations[operation.operands[1]].numbers != (2,):
        return operation
    return replace(operation, name="multiply", operands=operation.operands[:1] * 2)
