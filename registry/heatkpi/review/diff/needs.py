"""States in exact terms when a formula has all the inputs that it needs.

The evaluator refuses a case only if a branch that the case takes lacks an input. This mirrors
engine/arrays/trace.py, which follows those branches.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from heatkpi.engine.arrays import series_kernels, trace
from heatkpi.engine.arrays.grid import Grid
from heatkpi.engine.plan import SCAN, Operation
from heatkpi.review.proofs.printer import RULES, Cells, Place, Printer, axes_of
from heatkpi.review.proofs.terms import Term, Terms
from heatkpi.review.proofs.values import Value

_OF_ALL_PLACES = ("sum", "mean", "minimum", "maximum")


def completeness(
    printer: Printer,
    slots: Sequence[Cells],
    inputs: Mapping[str, Cells],
    lengths: Mapping[str, int],
) -> list[Cells]:
    """For each slot, values that are `defined` where the slot lacks no input and no length.

    `slots` are the printed values, and `inputs` says the same of each input.
    """
    t, found = printer.terms, list[Cells]()
    grid = Grid((), {**lengths, SCAN: 1})
    for slot, operation in enumerate(printer.plan.operations):
        operands = [found[each] for each in operation.operands]
        if operation.name == "input":
            cells = inputs[printer.plan.steps[operation.step].id]
        else:
            cells = _of_operation(printer, operation, operands, slots, slots[slot].axes)
        is_open = series_kernels.lacks_length(operation, grid)
        flags = [t.unknown("flag", ("has length", axis)) for axis in operation.along if is_open]
        tests = {at: Value(t.zero, t.all(x.defined, *flags)) for at, x in cells.values.items()}
        found.append(Cells(cells.axes, tests))
    return found


def _of_operation(
    printer: Printer,
    operation: Operation,
    operands: Sequence[Cells],
    slots: Sequence[Cells],
    axes: Sequence[str],
) -> Cells:
    t, name = printer.terms, operation.name
    gates = [slots[each] for each in trace.gates_of(operation)]
    operands = operands[: {"given": 0, "net": 1}.get(name)]
    if name == "stack":
        return RULES[name](printer, operation, operands)
    if all(x.defined is t.true for each in operands for x in each.values.values()):
        return printer.cells(axes, lambda at: Value(t.zero, t.true))
    is_whole = all(x == (t.one, t.true) for each in gates for x in each.values.values())
    is_opened = name in _OF_ALL_PLACES and is_whole and printer.opens_series

    def has_all(at: Place, other: Place) -> Term:
        return t.all(*(each.at({**at, **other}).defined for each in operands))

    def test(at: Place) -> Term:
        if name in ("select", "choose"):
            rule = _select if name == "select" else _choose
            return rule(t, [x.at(at) for x in gates], [x.at(at).defined for x in operands])
        return printer.everywhere(operation.along, partial(has_all, at))

    is_plain = not operation.along and trace.unguarded(operation) == len(operands)
    if is_plain or name in ("select", "choose") or is_opened:
        kept = [axis for axis in axes_of(operands) if axis not in operation.along]
        return printer.cells([*axes, *kept], lambda at: Value(t.zero, test(at)))
    return printer.opaque(replace(operation, name=f"needs of {name}"), [*gates, *operands], axes)


def _select(t: Terms, conditions: Sequence[Value], has: Sequence[Term]) -> Term:
    rest = t.true
    for index, (number, defined) in reversed(list(enumerate(conditions))):
        taken = t.branch(t.as_truth(number), has[2 * index + 1], rest)
        rest = t.all(has[2 * index], t.implies(defined, taken))
    return rest


def _choose(t: Terms, keys: Sequence[Value], has: Sequence[Term]) -> Term:
    ((key, defined),) = keys
    cells = (t.implies(t.compare("=", key, t.number(n)), cell) for n, cell in enumerate(has[1:]))
    return t.all(has[0], t.implies(defined, *cells))
