"""Adds values to a plan that say which warnings fire, and which results lack an input.

A warning fires only if the case needs its quantity. The engine finds that by walking back from the
results (engine/arrays/trace.py). An export cannot, so these operations follow the same rules
forward: each value gets a flag for each watched quantity that it may need.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace

from heatkpi.engine.plan import Operation, Plan, PlannedWarning
from heatkpi.engine.planning.loops import next_slot
from heatkpi.engine.planning.slots import slots_behind, slots_in_roots
from heatkpi.export.plan_writer import PlanWriter
from heatkpi.operations import Op, Role, Rules, Shape

# What is watched: a slot, a warning whose condition differs from place to place, or any absent
# input and unknown length.
_Key = int | PlannedWarning | str
_ABSENT = "absent"
# For each key, the flag that says where a value needs it.
_Needs = dict[_Key, int]


@dataclass(frozen=True)
class WarningFlag:
    """The value at `slot` has no axes, and is 1 if the warning fires."""

    id: str
    label: str
    message: str
    slot: int

    @property
    def text(self) -> str:
        return f"{self.label}: {self.message}"


@dataclass(frozen=True)
class Flags:
    """`lacking` has, for each target, the slot that says at which places it lacks an input."""

    warnings: tuple[WarningFlag, ...]
    lacking: dict[int, int]


def add_flags(
    writer: PlanWriter,
    open_axes: Collection[str] = (),
    time_axes: Collection[str] = (),
    unknown: Mapping[str, int] | None = None,
) -> Flags:
    """A result that lacks an input raises no warning, because the engine does not compute it.

    A case may leave the length of the `open_axes` unknown. Along the `time_axes`, a running
    total needs only the earlier places. The engine counts the later ones too.
    `unknown` has, for some axes of fixed length, a flag that says that a case has no such length.
    """
    plan = writer.plan()
    tracer = _Tracer(plan, writer, open_axes, time_axes, unknown or {})
    watches = [(warning, *tracer.watch(warning)) for warning in plan.warnings]
    needs = tracer.follow()
    lacking = {step: own.get(_ABSENT, writer.no) for step, own in needs.items()}
    found: dict[tuple[str, str, str], int] = {}
    for warning, key, condition in watches:
        writer.step, step = warning.step, plan.steps[warning.step]
        pairs = [(own[key], lacking[target]) for target, own in needs.items() if key in own]
        if pairs:
            name = step.id, step.label, warning.message.rstrip(".")
            fires = writer.both(condition, _needed_by_a_result(writer, pairs))
            found[name] = writer.either(found.get(name, writer.no), fires)
    return Flags(tuple(WarningFlag(*name, slot) for name, slot in found.items()), lacking)


def _needed_by_a_result(writer: PlanWriter, pairs: list[tuple[int, int]]) -> int:
    """Each pair says where a result needs the quantity, and where it lacks an input."""
    kept: list[tuple[int, int]] = []
    for needs, lacks in pairs:
        if not any(writer.implies(needs, n) and writer.implies(other, lacks) for n, other in kept):
            kept.append((needs, lacks))
    found = writer.no
    for needs, lacks in kept:
        is_computed = writer.negation(writer.at_all(lacks))
        found = writer.either(found, writer.both(writer.at_all(needs), is_computed))
    return found


class _Tracer:
    def __init__(
        self,
        plan: Plan,
        writer: PlanWriter,
        open_axes: Collection[str],
        time_axes: Collection[str],
        unknown: Mapping[str, int],
    ) -> None:
        self._plan, self._writer, self._unknown = plan, writer, unknown
        self._open_axes, self._time_axes = {*open_axes}, time_axes
        self._watched: dict[int, _Needs] = {}
        self._needs: dict[int, _Needs] = {}
        self._carried: dict[int, _Needs] = {}

    def watch(self, warning: PlannedWarning) -> tuple[_Key, int]:
        """Returns the key of the warning's flags, and what else must hold for it to fire."""
        writer, step = self._writer, self._plan.steps[warning.step]
        writer.step, operation = warning.step, self._plan.operations[step.slot]
        # The warning of a formula does not fire where a supplied value replaces the formula.
        is_replaceable = operation.name == "fallback" and step.origin in ("formula", "table")
        where = writer.is_undefined(operation.operands[0]) if is_replaceable else writer.yes
        holds = writer.equals(warning.slot, 1)
        holds = writer.anywhere(holds, writer.axes[holds] - writer.axes[step.slot])
        watched = self._watched.setdefault(step.slot, {})
        if writer.axes[holds]:
            watched[warning] = writer.both(where, holds)
            return warning, writer.yes
        watched[step.slot] = where
        return step.slot, holds

    def follow(self) -> dict[int, _Needs]:
        """The flags of each target."""
        plan, writer = self._plan, self._writer
        for slot in sorted(slots_behind(plan, (plan.steps[step].slot for step in plan.targets))):
            operation = plan.operations[slot]
            writer.step = operation.step
            own = self._merged(_RULES[operation.name](self, slot, operation), self._own(slot))
            self._needs[slot] = {
                key: writer.anywhere(flag, writer.axes[flag] - writer.axes[slot])
                for key, flag in own.items()
                if flag != writer.no
            }
        return {step: self._needs[plan.steps[step].slot] for step in plan.targets}

    def _own(self, slot: int) -> _Needs:
        writer, operation = self._writer, self._plan.operations[slot]
        absent = writer.is_undefined(slot) if operation.name == "input" else writer.no
        for axis in operation.along if operation.op.needs_length else ():
            absent = writer.either(absent, self._unknown.get(axis, writer.no))
            if axis in self._open_axes:
                is_unknown = writer.is_undefined(writer.add("length", along=[axis]))
                absent = writer.either(absent, is_unknown)
        return self._watched.get(slot, {}) | {_ABSENT: absent}

    def _merged(self, *parts: _Needs) -> _Needs:
        found: _Needs = {}
        for part in parts:
            for key, flag in part.items():
                found[key] = self._writer.either(found.get(key, self._writer.no), flag)
        return found

    def _through(
        self, operand: int, gate: int | None = None, along: Collection[str] = ()
    ) -> _Needs:
        """What the operand needs where `gate` holds, at any place `along` these axes."""
        writer = self._writer
        gate = writer.yes if gate is None else gate
        needs = self._needs[operand].items()
        return {key: writer.anywhere(writer.both(gate, flag), along) for key, flag in needs}

    def _at_place(self, place: int, operation: Operation) -> int:
        return self._writer.equals(self._writer.add("position", along=operation.along), place + 1)

    def by_roles(self, slot: int, operation: Operation) -> _Needs:
        masks, parts = operation.operands_as(Role.MASK), []
        counts = self._writer.equals(masks[0], 1) if masks else None
        along = operation.along
        roles = operation.op.roles(len(operation.operands))
        for operand, role in zip(operation.operands, roles, strict=True):
            if role is not Role.UNREAD:
                gate = counts if role is Role.MASKED else None
                parts.append(self._through(operand, gate, () if role is Role.VALUE else along))
        return self._merged(*parts)

    def select(self, slot: int, operation: Operation) -> _Needs:
        writer, operands, parts = self._writer, operation.operands, []
        is_open = writer.yes
        for condition, value in zip(operands[::2], operands[1::2], strict=True):
            is_taken = writer.both(is_open, writer.equals(condition, 1))
            parts += [self._through(condition, is_open), self._through(value, is_taken)]
            is_open = writer.both(is_open, writer.equals(condition, 0))
        return self._merged(*parts)

    def choose(self, slot: int, operation: Operation) -> _Needs:
        choice, *cells = operation.operands
        parts = (self._through(c, self._writer.equals(choice, n)) for n, c in enumerate(cells))
        return self._merged(self._through(choice), *parts)

    def fallback(self, slot: int, operation: Operation) -> _Needs:
        supplied, otherwise = operation.operands
        is_absent = self._writer.is_undefined(supplied)
        given = self._through(supplied, self._writer.negation(is_absent))
        given.pop(_ABSENT, None)
        return self._merged(given, self._through(otherwise, is_absent))

    def stack(self, slot: int, operation: Operation) -> _Needs:
        elements = enumerate(operation.operands)
        return self._merged(*(self._through(e, self._at_place(n, operation)) for n, e in elements))

    def element(self, slot: int, operation: Operation) -> _Needs:
        series, place = operation.operands
        is_it = self._at_place(int(self._plan.operations[place].numbers[0]), operation)
        writer, (axis,) = self._writer, operation.along
        return {
            key: writer.both(is_it, flag) if axis in writer.axes[flag] else flag
            for key, flag in self._needs[series].items()
        }

    def first(self, slot: int, operation: Operation) -> _Needs:
        writer, (series, where) = self._writer, operation.operands
        stops = writer.negation(writer.equals(where, 0))
        before = writer.add("subtract", writer.add("cumsum", stops, along=operation.along), stops)
        is_open = writer.equals(before, 0)
        is_taken = writer.both(is_open, writer.equals(where, 1))
        return self._merged(self._through(where, is_open), self._through(series, is_taken))

    def cumsum(self, slot: int, operation: Operation) -> _Needs:
        writer, (axis,) = self._writer, operation.along
        if axis not in self._time_axes:
            return self.by_roles(slot, operation)
        return {
            key: writer.add("greater", writer.add("cumsum", flag, along=[axis]), writer.no)
            if axis in writer.axes[flag]
            else flag
            for key, flag in self._needs[operation.operands[0]].items()
        }

    def previous(self, slot: int, operation: Operation) -> _Needs:
        writer, (value, start) = self._writer, operation.operands
        earlier = {
            key: writer.equals(writer.add("previous", flag, writer.no, along=operation.along), 1)
            for key, flag in self._needs[value].items()
        }
        return self._merged(earlier, self._through(start, self._at_place(0, operation)))

    def state(self, slot: int, operation: Operation) -> _Needs:
        """For each key, a new state says whether any earlier place of the loop has needed it."""
        writer = self._writer
        behind = slots_behind(self._plan, [slot])
        keys = [_ABSENT, *(key for each in sorted(behind) for key in self._watched.get(each, ()))]
        # It reads the old state, and so lies in a root if that does.
        new = replace(operation, operands=(writer.no, slot))
        self._carried[slot] = {key: writer.append(new) for key in keys}
        earlier = {key: writer.equals(state, 1) for key, state in self._carried[slot].items()}
        start = self._through(operation.operands[0], self._at_place(0, operation))
        return self._merged(earlier, start)

    def loop(self, slot: int, operation: Operation) -> _Needs:
        writer, operands = self._writer, list[int]()
        for old in operation.operands[::2]:
            needs = self._needs[next_slot(self._plan, old)]
            for key, state in self._carried[old].items():
                operands += [state, writer.add("or", state, needs.get(key, writer.no))]
        writer.append(replace(operation, operands=(*operands,)))
        return {}

    def root(self, slot: int, operation: Operation) -> _Needs:
        """A flag that changes with the unknown counts if it holds at any point of the scan."""
        writer, (function, unknown, *ends) = self._writer, operation.operands
        found, moving = dict(self._needs[function]), slots_in_roots(writer.plan())
        for key, flag in found.items():
            if flag in moving:
                operands = (writer.negation(flag), unknown, *ends)
                scan = writer.append(replace(operation, name="crossings", operands=operands))
                found[key] = writer.add("greater", scan, writer.no)
        return self._merged(found, *map(self._through, ends))


_Rule = Callable[[_Tracer, int, Operation], _Needs]


def _by_properties(op: Op) -> _Rule | None:
    if op.shape is Shape.ROOT:
        return _Tracer.root
    is_plain = {*op.operands} <= {Role.VALUE, Role.SERIES, Role.MASK, Role.MASKED, Role.UNREAD}
    return _Tracer.by_roles if is_plain and op.shape is not Shape.RUNNING else None


_SPECIAL: dict[str, _Rule] = {
    "select": _Tracer.select,
    "choose": _Tracer.choose,
    "fallback": _Tracer.fallback,
    "stack": _Tracer.stack,
    "element": _Tracer.element,
    "first": _Tracer.first,
    "cumsum": _Tracer.cumsum,
    "previous": _Tracer.previous,
    "state": _Tracer.state,
    "loop": _Tracer.loop,
}
_RULES = Rules("the flags of warnings", _SPECIAL, _by_properties)
