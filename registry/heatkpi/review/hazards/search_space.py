"""The search space of some formulas: their plan, and the inputs that may vary."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_

from heatkpi.engine.plan import ROOT_SCAN_STEPS, Plan
from heatkpi.engine.planning.inputs import asked_about, gather_inputs
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.engine.planning.slots import list_length
from heatkpi.errors import Error
from heatkpi.model.objects import Catalogue
from heatkpi.review.hazards.candidates import Candidate, candidates_of
from heatkpi.review.sampling import Variable, constants_of, usual_lengths, variables_of

# A fixed number of groups keeps the work linear in the length of a chain of formulas.
_MOST_GROUPS = 4
_SMALLEST_GROUP = 150
_MOST_CONSTANTS = 200
_FEWEST_CASES, _MOST_CASES = 150, 1200
# Values that a run is meant to compute, and that it may at most.
_USUAL_VALUES, _MOST_VALUES = 600_000, 20_000_000
_LOOK_UP_WORK = 15
_LONGEST_LOOP = 24


@dataclass(frozen=True)
class Ground:
    """Methods under some variants. All inputs vary, as do the quantities that given() tests."""

    catalogue: Catalogue
    variants: tuple[str, ...]

    @cached_property
    def request(self) -> Request:
        methods = self.catalogue.methods.values()
        quantities = [quantity for method in methods for quantity in method.quantities.values()]
        variants = [variant for method in methods for variant in method.variants.values()]
        definitions = [quantity.definition for quantity in quantities if quantity.definition]
        definitions += [change.definition for each in variants for change in each.changes.values()]
        ids = [quantity.id for quantity in quantities if quantity.role == "input"]
        inputs = gather_inputs(self.catalogue, ids, asked_about(definitions))
        optional = frozenset(id for id, is_optional in inputs.items() if is_optional)
        return Request((), frozenset(inputs), optional, self.variants)

    def space(self, targets: Sequence[str]) -> SearchSpace:
        request = Request((*targets,), self.request.supplied, self.request.partial, self.variants)
        return SearchSpace(self, make_plan(self.catalogue, request))

    def spaces(self, targets: Sequence[str]) -> Iterator[SearchSpace]:
        size = max(_SMALLEST_GROUP, math.ceil(len(targets) / _MOST_GROUPS))
        for start in range(0, len(targets), size):
            yield from self._workable(targets[start : start + size])

    def _workable(self, targets: Sequence[str]) -> Iterator[SearchSpace]:
        """Split formulas that cannot share a plan, and separate the slow ones that need a root."""
        try:
            space = self.space(targets)
        except Error:
            space = None
        if space and space.fits_its_axes and space.is_of_one_pace:
            yield space
        elif space and space.fits_its_axes:
            for is_slow in (False, True):
                slots = space.slots.items()
                yield self.space([id for id, slot in slots if space.has_root[slot] == is_slow])
        elif len(targets) > 1:
            yield from self._workable(targets[: len(targets) // 2])
            yield from self._workable(targets[len(targets) // 2 :])


@dataclass(frozen=True)
class SearchSpace:
    ground: Ground
    plan: Plan

    @cached_property
    def candidates(self) -> list[Candidate]:
        return candidates_of(self.ground.catalogue, self.plan)

    @cached_property
    def variables(self) -> Mapping[str, Variable]:
        supplied = (step.id for step in self.plan.supplied_steps)
        inputs = {id: id in self.ground.request.partial for id in supplied}
        constants = constants_of(self.plan)[:_MOST_CONSTANTS]
        return variables_of(self.ground.catalogue.quantity, inputs, constants)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(self.variables)

    @cached_property
    def slots(self) -> dict[str, int]:
        """The slot of each target."""
        return {self.plan.steps[each].id: self.plan.steps[each].slot for each in self.plan.targets}

    @cached_property
    def lengths(self) -> dict[str, int]:
        fixed = {id: n for id, n in self.plan.fixed_lengths.items() if id not in self.shortened}
        return usual_lengths(self.ground.catalogue, self.plan) | fixed

    @cached_property
    def shortened(self) -> dict[str, int]:
        """The long axes of loops, with their fixed lengths. The search runs only a few places."""
        operations = self.plan.operations
        looped = {each.along[0] for each in operations if each.name == "loop"}
        looped -= {op.along[0] for op in operations if list_length(op) or op.name == "element"}
        fixed = self.plan.fixed_lengths.items()
        return {id: n for id, n in fixed if id in looped and n > _LONGEST_LOOP}

    @property
    def fits_its_axes(self) -> bool:
        lengths = self.lengths | self.shortened
        return all(lengths[fixed.axis] == fixed.length for fixed in self.plan.lengths)

    @cached_property
    def has_root(self) -> list[bool]:
        """For each slot, whether it takes a root to compute it."""
        found: list[bool] = []
        for each in self.plan.operations:
            found.append(each.name == "root" or any(found[slot] for slot in each.operands))
        return found

    @property
    def is_of_one_pace(self) -> bool:
        return len({self.has_root[slot] for slot in self.slots.values()}) < 2

    @cached_property
    def work(self) -> int:
        """About how many values a run computes for each case."""
        axes: list[frozenset[str]] = []
        total = 0
        for slot, each in enumerate(self.plan.operations):
            step = self.plan.steps[each.step]
            own = frozenset(each.along).union(*(axes[operand] for operand in each.operands))
            axes.append(frozenset(step.axes) if slot == step.slot else own)
            places = math.prod(self.lengths.get(axis, 1) for axis in own or axes[slot])
            weight = _LOOK_UP_WORK if each.name in ("interp", "lookup") else 1
            total += ROOT_SCAN_STEPS * _LOOK_UP_WORK if each.name == "root" else 0
            total += weight * places if self._behind[slot] else 0
        return max(total, 1)

    @property
    def is_small(self) -> bool:
        return self.size == _MOST_CASES

    @property
    def most_cases(self) -> int:
        return max(2, _MOST_VALUES // self.work)

    @property
    def size(self) -> int:
        """How many cases to run at once."""
        return min(max(_USUAL_VALUES // self.work, _FEWEST_CASES), _MOST_CASES, self.most_cases)

    @cached_property
    def _behind(self) -> list[int]:
        """For each slot, a set of places in `ids`, held as the bits of a number."""
        bits = {id: 1 << place for place, id in enumerate(self.ids)}
        found: list[int] = []
        for each in self.plan.operations:
            own = bits.get(self.plan.steps[each.step].id, 0) if each.name == "input" else 0
            found.append(reduce(or_, (found[slot] for slot in each.operands), own))
        return found

    def behind(self, *slots: int, most: int | None = None) -> list[int]:
        """The places in `ids` of the variables that these slots depend on, the nearest first."""
        bits = reduce(or_, (self._behind[slot] for slot in slots), 0)
        places: list[int] = []
        while bits and len(places) != most:
            places.append(bits.bit_length() - 1)
            bits ^= 1 << places[-1]
        return places
