"""Finds the operations of a loop that must run place by place."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Operation
from heatkpi.engine.planning.loops import Loop, State


@dataclass(frozen=True, eq=False)
class Cycle:
    """The operations that lead from the states to their next values, in order and without repeats.

    Once the states are known, the rest of the body can be computed for all places at once.
    `inputs` are the slots outside the loop that the operations read, and `constants` the values of
    those that are plain numbers. `stand_ins` has, for each state and each slot of the body, the
    first one that has the same value.
    """

    states: tuple[State, ...]
    operations: Mapping[int, Operation]
    inputs: tuple[int, ...]
    constants: Mapping[int, float]
    stand_ins: Mapping[int, int]


def cycle_of(operations: tuple[Operation, ...], loop: Loop) -> Cycle:
    stand_ins = _stand_ins(operations, loop)
    own = (state for state in loop.states if stand_ins[state.slot] == state.slot)
    states = tuple(state._replace(next=stand_ins[state.next]) for state in own)
    needed, found = {state.next for state in states}, dict[int, Operation]()
    for slot in reversed(loop.body):
        if slot in needed:
            operands = tuple(stand_ins.get(each, each) for each in operations[slot].operands)
            found[slot] = replace(operations[slot], operands=operands)
            needed.update(operands)
    inputs = tuple(sorted(needed - stand_ins.keys()))
    constants = _numbers(operations, inputs)
    return Cycle(states, dict(reversed(found.items())), inputs, constants, stand_ins)


def _numbers(operations: tuple[Operation, ...], slots: Iterable[int]) -> dict[int, float]:
    plain = (slot for slot in slots if operations[slot].name == "constant")
    return {slot: operations[slot].numbers[0] for slot in plain if not operations[slot].along}


def _stand_ins(operations: tuple[Operation, ...], loop: Loop) -> dict[int, int]:
    found: dict[int, int] = {}
    first: dict[object, int] = {}

    def key(slot: int) -> object:
        operation = operations[slot]
        if operation.name == "constant":
            return operation.numbers, operation.along
        return found.get(slot, slot)

    for state in loop.states:
        found[state.slot] = first.setdefault((key(state.start), state.next), state.slot)
    for slot in loop.body:
        operation = operations[slot]
        if operation.name == "copy":
            found[slot] = found[operation.operands[0]]
        else:
            reads = tuple(map(key, operation.operands))
            identity = operation.name, reads, operation.options, operation.along
            found[slot] = first.setdefault(identity, slot)
    return found
