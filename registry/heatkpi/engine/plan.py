"""The plan: an ordered list of unit-free operations, grouped into one step per quantity.

Every value is a float. A choice is its place in its list, from 0. A condition is 0 or 1. NaN is
undefined, or an absent input.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from heatkpi.ids import local_name
from heatkpi.language.measures import NOISE as NOISE
from heatkpi.language.measures import ONE, Unit
from heatkpi.language.syntax import Span
from heatkpi.operations import Op, Role, declared

ROOT_SCAN_STEPS = 1000
# An axis of the plan's own, along which root() tries values.
SCAN = "scan"

Origin = Literal["supplied", "missing", "default", "parameter", "table", "formula", "unknown"]


@dataclass(frozen=True, slots=True)
class Operation:
    """Operands are the places of earlier operations. Such a place is called a slot."""

    name: str
    operands: tuple[int, ...]
    step: int
    numbers: tuple[float, ...] = ()
    options: tuple[str, ...] = ()
    along: tuple[str, ...] = ()

    @property
    def op(self) -> Op:
        """The declaration of this operation."""
        return declared(self.name)

    def operands_as(self, *roles: Role) -> tuple[int, ...]:
        """The operands that have one of these roles."""
        own = zip(self.operands, self.op.roles(len(self.operands)), strict=True)
        return tuple(slot for slot, role in own if role in roles)


@dataclass(frozen=True, slots=True)
class Use:
    """A step that another step reads, and where its name stands in the formula's text."""

    step: int
    span: Span | None


@dataclass(frozen=True)
class Step:
    """One quantity, or an unnamed condition. Unit and texts are for readers only.

    `overlays` are the variants, beyond the chosen ones, under which this value differs.
    `is_afresh` marks a supplied quantity that is computed all the same, because of them.
    `uses` are earlier steps. `later_uses` are the steps of its own loop that it reads through
    previous() and that do not come before it.
    `notes` are sentences that go with `text`. `numeric_in` has the operands that `text` takes as
    bare numbers, each with its unit.
    """

    id: str
    slot: int
    origin: Origin
    text: str = ""
    uses: tuple[Use, ...] = ()
    title: str = ""
    unit: Unit = ONE
    choices: tuple[str, ...] = ()
    axes: tuple[str, ...] = ()
    ref: str = ""
    evidence: str = ""
    set_by: str = ""
    overlays: tuple[str, ...] = ()
    is_afresh: bool = False
    is_in_root: bool = False
    later_uses: tuple[Use, ...] = ()
    notes: tuple[str, ...] = ()
    numeric_in: tuple[tuple[str, Unit], ...] = ()

    @property
    def all_uses(self) -> tuple[Use, ...]:
        return self.uses + self.later_uses

    @property
    def source(self) -> str:
        """The variant that sets it, its place in the source, and the evidence for it."""
        variant = self.set_by and f"variant {local_name(self.set_by)}"
        return ", ".join(filter(None, [variant, self.ref, self.evidence]))

    @property
    def label(self) -> str:
        names = [local_name(variant) for variant in self.overlays]
        if not names:
            return self.id
        if set(names) == {"reference"}:
            return f"reference({self.id})"
        return f"{self.id} under {', '.join(dict.fromkeys(names))}"


@dataclass(frozen=True)
class PlannedWarning:
    """Warn in each case that needs `step` and in which the value at `slot` is 1."""

    step: int
    slot: int
    message: str


@dataclass(frozen=True)
class FixedLength:
    axis: str
    length: int
    owner: str


@dataclass(frozen=True)
class Plan:
    """`targets` and `extras` are places in `steps`. `notes` are warnings for every case."""

    operations: tuple[Operation, ...]
    steps: tuple[Step, ...]
    targets: tuple[int, ...]
    extras: tuple[int, ...]
    warnings: tuple[PlannedWarning, ...]
    notes: tuple[str, ...]
    unused: tuple[str, ...]
    axes: tuple[str, ...]
    lengths: tuple[FixedLength, ...]
    variants: tuple[str, ...]
    editions: tuple[tuple[str, str], ...]
    fingerprint: str

    @property
    def fixed_lengths(self) -> dict[str, int]:
        return {each.axis: each.length for each in self.lengths}

    @cached_property
    def supplied_steps(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.origin == "supplied")

    @cached_property
    def supplied_ids(self) -> frozenset[str]:
        """The supplied inputs that some step has."""
        return frozenset(step.id for step in self.supplied_steps)

    @cached_property
    def warned_slots(self) -> frozenset[int]:
        """The slots of the steps that have warnings."""
        return frozenset(self.steps[each.step].slot for each in self.warnings)

    def steps_at(self, slots: Iterable[int], *origins: Origin) -> list[int]:
        """The steps of these origins whose values are at these slots, in their order."""
        own = (step for slot in slots for step in self._steps_by_slot.get(slot, ()))
        return sorted(step for step in own if self.steps[step].origin in origins)

    @cached_property
    def _steps_by_slot(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {}
        for index, step in enumerate(self.steps):
            found.setdefault(step.slot, []).append(index)
        return found

    def is_left_out(self, step: int) -> bool:
        return self.steps[step].origin == "missing"


def steps_behind(plan: Plan, steps: Iterable[int]) -> set[int]:
    """These steps, and all that they read."""
    found = set(steps)
    pending = list(found)
    while pending:
        step = plan.steps[pending.pop()]
        read = {use.step for use in step.all_uses}
        if (operation := plan.operations[step.slot]).name == "fallback":
            read.add(plan.operations[operation.operands[0]].step)
        pending += read - found
        found |= read
    return found
