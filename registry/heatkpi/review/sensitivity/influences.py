"""Takes each numeric input in turn, and ranks them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.results import diagnosis
from heatkpi.model.objects import Quantity
from heatkpi.review.one_case import OneCase
from heatkpi.review.sensitivity.report import Influence
from heatkpi.review.sensitivity.slopes import Slope, slopes
from heatkpi.review.sensitivity.uncertain import Uncertainty


@dataclass(frozen=True)
class Lever:
    """An input with each target's slope along it, and along one standard uncertainty of it."""

    quantity: Quantity
    values: Floats
    is_default: bool
    slopes: Mapping[int, Slope]
    uncertainty: Uncertainty | None
    spreads: Mapping[int, float]

    @property
    def series(self) -> Literal["scaled", "shifted"] | None:
        if self.values.size == 1:
            return None
        return "shifted" if self.quantity.measure.is_temperature else "scaled"


def levers(
    case: OneCase, uncertainties: Mapping[str, Uncertainty], notes: list[str]
) -> Iterator[Lever]:
    """The supplied numbers, and the defaults in use, each for the targets that need it."""
    plan, done = case.plan, case.as_given
    needs = {target: diagnosis.needed_for(done, [target]) for target in plan.targets}
    users: dict[str, set[int]] = {}
    values: dict[str, Floats] = {}
    for index, step in enumerate(plan.steps):
        is_default = step.origin == "default" and step.id not in case.batch.values
        if (is_default or step.origin == "supplied") and not step.choices:
            own = {target for target, needed in needs.items() if step.slot in needed}
            if own:
                users.setdefault(step.id, set()).update(own)
                values.setdefault(step.id, _as_input(done.along_its_axes(index), len(step.axes)))
    for id, targets in users.items():
        is_default = id not in case.batch.values
        own_case = case.having(id, values[id]) if is_default else case
        if is_default and not _has_same_results(case, own_case):
            notes.append(f"the default of {id} is not ranked: to supply it changes the formula")
            continue
        if not np.isnan(own_case.batch.values[id]).all():
            yield _lever(case, own_case, id, targets, uncertainties.get(id))


def _as_input(values: Floats, axes: int) -> Floats:
    """One value that holds for every place of a series is a single value."""
    values = values.reshape(values.shape + (1,) * (1 + axes - values.ndim))
    return (
        values.flat[:1].reshape((1,) * values.ndim) if np.all(values == values.flat[0]) else values
    )


def _has_same_results(case: OneCase, other: OneCase) -> bool:
    """`given(x)` can tell a default from the same value supplied."""
    ours, theirs = (
        [each.as_given.of_step(t).item() for t in each.plan.targets] for each in (case, other)
    )
    return bool(np.allclose(ours, theirs, rtol=1e-12, atol=0, equal_nan=True))


def _lever(
    case: OneCase, own: OneCase, id: str, targets: set[int], uncertainty: Uncertainty | None
) -> Lever:
    quantity, values = own.quantity(id), own.batch.values[id]
    is_scaled = values.size > 1 and not quantity.measure.is_temperature

    def along(direction: Floats) -> dict[int, Slope]:
        # The plan in which a default is supplied numbers its steps in its own way.
        found = slopes(own, id, np.nan_to_num(direction))
        pairs = zip(case.plan.targets, own.plan.targets, strict=True)
        return {target: found[twin] for target, twin in pairs if target in targets}

    main = along(values if is_scaled else np.ones_like(values))
    spreads = {}
    if uncertainty:
        size = uncertainty.size
        size *= abs(values.item()) if uncertainty.is_relative and not is_scaled else 1
        is_offset = is_scaled and not uncertainty.is_relative
        moved = along(np.ones_like(values)) if is_offset else main
        spreads = {target: abs(s.value) * size if size else 0.0 for target, s in moved.items()}
    return Lever(quantity, values, id not in case.batch.values, main, uncertainty, spreads)


def ranked(levers: list[Lever], target: int, quantity: Quantity, result: float) -> list[Influence]:
    """By what 1 % more of each input does. Those for which that means nothing come next."""

    def rank(lever: Lever) -> tuple[int, float]:
        slope, change = lever.slopes[target].value, _per_share(lever, target)
        if np.isnan(slope):
            return 0, 0.0
        # Rounding noise must not reorder inputs of equal weight.
        return (1, -float(f"{abs(change):.9g}")) if change else (2, -abs(slope))

    has_scale = result != 0 and not quantity.measure.is_temperature
    found = []
    for lever in sorted((each for each in levers if target in each.slopes), key=rank):
        slope, change, uncertainty = (
            lever.slopes[target],
            _per_share(lever, target),
            lever.uncertainty,
        )
        found.append(
            Influence(
                id=lever.quantity.id,
                value=None if lever.series else float(lever.values.item()),
                unit=lever.quantity.unit,
                is_default=lever.is_default,
                series=lever.series,
                derivative=_finite(slope.value),
                elasticity=_finite(change / result) if has_scale and change is not None else None,
                is_exact=slope.is_exact,
                shape=slope.shape,
                uncertainty=uncertainty.size if uncertainty else None,
                uncertainty_is_relative=bool(uncertainty and uncertainty.is_relative),
                contribution=_finite(lever.spreads[target]) if uncertainty else None,
            )
        )
    return found


def _per_share(lever: Lever, target: int) -> float | None:
    """The derivative by the input's logarithm, which a temperature or a 0 does not have."""
    if lever.quantity.measure.is_temperature or not np.any(lever.values):
        return None
    return lever.slopes[target].value * (1.0 if lever.series else float(lever.values.item()))


def _finite(value: float) -> float | None:
    return float(value) + 0.0 if np.isfinite(value) else None
