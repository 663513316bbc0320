"""Turns the operations of one stage into tasks, and shares out as few arrays as possible."""

from collections import defaultdict
from collections.abc import Collection

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.arrays.loops.room import Room
from heatkpi.engine.fast import kernels
from heatkpi.engine.fast.branches import Branch, Branching
from heatkpi.engine.fast.layout import CASE, Dims
from heatkpi.engine.fast.stages import Stage, Staged
from heatkpi.engine.fast.tasks import SCRATCH, Task

# The branches within which an operation lies: for each, its select and its place in the operands.
Path = tuple[tuple[int, int], ...]

_DEEPEST = 8


class Schedule:
    """`tasks` leave the `kept` slots with their values, and need those in `reads` to begin with."""

    def __init__(self, staged: Staged, stage: Stage, kept: Collection[int]) -> None:
        self._staged, self._stage = staged, stage
        self._within: dict[Path, list[int]] = defaultdict(list)
        self._reads: dict[int, set[int]] = {}
        self._sort([s for s in staged.operations if staged.stages[s] is stage], kept)
        # Each array is some memory, named by a key of the room, with the shape of some dimensions.
        self._arrays: list[tuple[object, Dims]] = []
        self._numbers: dict[tuple[object, Dims], int] = {}
        self._free: dict[int, list[object]] = defaultdict(list)
        self._count: dict[int, int] = defaultdict(int)
        self.tasks = self._tasks((), kept)
        self.reads = self._outside(())

    def arrays(self, room: Room, cases: int) -> list[Floats]:
        shapes = {dims: self._staged.layout.shape(dims, cases) for _, dims in self._arrays}
        return [room.array(key, shapes[dims]) for key, dims in self._arrays]

    def _sort(self, slots: list[int], kept: Collection[int]) -> None:
        """Puts each operation into the innermost branch that holds all its readers."""
        operations, dims = self._staged.operations, self._staged.dims
        paths: dict[int, Path] = dict.fromkeys(kept, ())
        for slot in reversed(slots):
            if (path := paths.get(slot)) is None:
                continue
            operation = operations[slot]
            if path and not (kernels.is_pointwise(operation) and dims[slot] == dims[path[0][0]]):
                path = ()
            self._within[path].append(slot)
            branches = len(path) < _DEEPEST and self._axis_of(slot) is not None
            for place, operand in enumerate(self._staged.reads(slot)):
                own = (*path, (slot, place)) if branches and place % 2 else path
                other = paths.get(operand, own)
                while other != own[: len(other)]:
                    other = other[:-1]
                paths[operand] = other
        for path in sorted(self._within, key=len, reverse=True):
            self._within[path].reverse()
            for slot in self._within[path]:
                self._reads[slot] = reads = set(self._staged.reads(slot))
                for place in range(1, len(operations[slot].operands), 2):
                    if (inner := (*path, (slot, place))) in self._within:
                        reads.difference_update(self._within[inner])
                        reads.update(self._outside(inner))

    def _outside(self, path: Path) -> set[int]:
        slots = self._within.get(path, [])
        return set[int]().union(*(self._reads[slot] for slot in slots)).difference(slots)

    def _axis_of(self, slot: int) -> str | None:
        """The axis along which a select's branches can be cut: it must lie outside the cases."""
        staged = self._staged
        if self._stage is not Stage.TILE or staged.operations[slot].name != "select":
            return None
        outermost = min(staged.dims[slot], key=staged.layout.dim)
        return None if outermost == CASE or kernels.is_logic(staged, slot) else outermost

    def _tasks(self, path: Path, kept: Collection[int]) -> list[Task]:
        staged, slots = self._staged, self._within.get(path, [])
        last = {each: slot for slot in slots for each in self._reads[slot]}
        own, held, tasks = set(slots).difference(kept), dict[int, object](), []
        for slot in slots:
            operation, dims = staged.operations[slot], staged.dims[slot]
            frees = tuple(s for s in self._reads[slot] if last[s] == slot and s in own)
            ufunc, axis = kernels.ufunc_of(operation), self._axis_of(slot)
            kernel, fills = kernels.kernel_of(staged, slot)
            spare = operation.operands if ufunc else ()
            if operation.name == "net" and operation.operands[0] not in operation.operands[1:]:
                spare = operation.operands[:1]
            spare = tuple(s for s in spare if s in frees and s in held and staged.dims[s] == dims)
            if fills:
                held[slot] = held.pop(spare[0]) if spare else self._memory(dims)
            if axis is not None:
                kernel = self._branching(path, slot, axis)
            for each in frees:
                if each in held:
                    self._free[len(staged.dims[each])].append(held.pop(each))
            # The value of a branch has an entry of its own, so that it can be sent elsewhere.
            array = self._array(held.get(slot, SCRATCH), dims, bool(path) and slot in kept)
            if ufunc and ufunc.nin == 2:
                a, b = operation.operands
                tasks.append(Task(slot, ufunc, (a, b), array, frees))
            else:
                tasks.append(Task(slot, kernel, None, array, frees))
        for slot, key in held.items():
            self._free[len(staged.dims[slot])].append(key)
        return tasks

    def _branching(self, path: Path, slot: int, axis: str) -> Branching:
        staged, branches = self._staged, []
        operands = staged.operations[slot].operands
        for place in range(1, len(operands), 2):
            inner, value = (*path, (slot, place)), operands[place]
            tasks = self._tasks(inner, [value])
            reads = self._outside(inner) if tasks else {value}
            series = tuple(each for each in reads if axis in staged.dims[each])
            arrays = tuple({task.array for task in tasks})
            fills = tasks and self._arrays[tasks[-1].array][0] != SCRATCH
            result = tasks[-1].array if fills else None
            branches.append(Branch(value, tasks, arrays, result, series, (*reads - {*series},)))
        conditions, dim = operands[::2], staged.layout.dim(axis)
        is_known = all(each in staged.known for each in conditions)
        return Branching(conditions, branches, dim, kernels.is_closed(staged, slot), is_known)

    def _memory(self, dims: Dims) -> object:
        """What was freed last is most likely still in the processor's cache."""
        if free := self._free[len(dims)]:
            return free.pop()
        self._count[len(dims)] += 1
        return int(self._stage), len(dims), self._count[len(dims)]

    def _array(self, key: object, dims: Dims, is_apart: bool) -> int:
        number = len(self._arrays)
        if not is_apart:
            number = self._numbers.setdefault((key, dims), number)
        if number == len(self._arrays):
            self._arrays.append((key, dims))
        return number
