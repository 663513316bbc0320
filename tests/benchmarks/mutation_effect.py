"""Decides by sampling whether a mutant changes a result.

Any quantity can be asked for and any can be supplied. So it is enough that the mutated quantity
itself changes, for some values of the quantities that its formula names.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from benchmarks.mutation_mutants import Site

from heatkpi.engine.arrays.grid import Floats, Mask, per_case
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.language import syntax
from heatkpi.model.objects import Catalogue
from heatkpi.model.ranges import is_outside
from heatkpi.review.sampling import Variable, variable_of

CASES = 1000
_LENGTHS = (3, 1, 6, 24)
_WILDNESS = (0.0, 0.1, 0.3, 0.9)
_SHARE_TIED = 0.4


@dataclass(frozen=True)
class _Sample:
    request: Request
    inputs: dict[str, Floats]
    original: Run


def differs(before: Floats, after: Floats) -> Mask:
    """Beyond what an example allows for binary noise. Undefined is a value like any other."""
    return ~np.isclose(before, after, rtol=1e-9, atol=1e-12, equal_nan=True)


def changes_result(original: Catalogue, mutant: Catalogue, site: Site) -> bool:
    plan = None
    for length in _LENGTHS:
        sample = _sample(original, site, length)
        plan = plan or make_plan(mutant, sample.request)
        runs = (sample.original, run(plan, sample.inputs, sample.original.grid.lengths))
        changed = per_case(differs(*(done.of_step(done.plan.targets[0]) for done in runs)))
        if changed.any():
            return True
    return False


@lru_cache(maxsize=64)
def _sample(catalogue: Catalogue, site: Site, length: int) -> _Sample:
    request = _request(catalogue, site)
    plan = make_plan(catalogue, request)
    lengths = {
        axis: min(length, catalogue.axis(axis).max_length or length)
        for axis in plan.axes
        if "." in axis
    } | {fixed.axis: fixed.length for fixed in plan.lengths}
    constants = [number for operation in plan.operations for number in operation.numbers]
    rng = np.random.default_rng(length)
    wildness = rng.choice(_WILDNESS, size=CASES)
    # Two values seldom meet by chance, so some cases share one value wherever it is allowed.
    # That may also lie between a constant and its mutant, where a moved limit shows.
    near = [c * factor for c in constants if np.isfinite(c) for factor in (1, 1, 1.005)]
    shared = rng.choice([0.0, 1.0, 2.0, *near], size=CASES)
    ties = np.where(rng.random(CASES) < _SHARE_TIED, shared, np.nan)
    inputs = {}
    for id in sorted(request.supplied - set(plan.unused)):
        variable = variable_of(catalogue.quantity(id), id in request.partial, constants)
        shape = (CASES, *(lengths[axis] for axis in variable.quantity.axes))
        inputs[id] = _drawn(variable, shape, wildness, ties, rng)
    return _Sample(request, inputs, run(plan, inputs, lengths))


def _drawn(
    variable: Variable,
    shape: tuple[int, ...],
    wildness: Floats,
    ties: Floats,
    rng: np.random.Generator,
) -> Floats:
    quantity, each_case = variable.quantity, (CASES,) + (1,) * (len(shape) - 1)
    values = variable.draw(shape, wildness.reshape(each_case), rng)
    if not (quantity.choices or quantity.order):
        plain = rng.choice([0.0, 1.0, 2.0], size=shape)
        ties = ties.reshape(each_case)
        tied = np.where(rng.random(shape) < 0.6, ties, plain)
        values = np.where(np.isnan(ties) | is_outside(tied, quantity.range), values, tied)
    if variable.is_optional:
        is_absent = rng.random(each_case) < (0.6 if quantity.definition else 0.25)
        has_gaps = rng.random(each_case) < 0.1
        values = np.where(is_absent | (has_gaps & (rng.random(shape) < 0.5)), np.nan, values)
    return values


def _request(catalogue: Catalogue, site: Site) -> Request:
    """Supplies what the formula names. Parameters and tables keep their values in some cases."""
    named = frozenset(site.definition_in(catalogue).needs) - {site.id}
    fixed = {id for id in named if catalogue.quantity(id).role in ("parameter", "table")}
    optional = named & {*fixed, *_asked_about(catalogue, site)}
    request = Request((site.id,), named, optional, (site.variant,) if site.variant else ())
    # Tables need their keys, and reference() and root() need what lies behind a supplied value.
    behind = {step.id for step in make_plan(catalogue, request).steps if step.origin == "missing"}
    return replace(request, supplied=named | behind)


def _asked_about(catalogue: Catalogue, site: Site) -> Iterator[str]:
    for node, _ in syntax.walk(site.definition_in(catalogue).whole_tree):
        if isinstance(node, syntax.Call) and node.function in ("given", "defined"):
            yield from syntax.names_in(node)
