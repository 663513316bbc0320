"""Says where a derivative or an interval would mislead."""

import math
from collections.abc import Iterator, Sequence

from heatkpi.model.objects import Quantity
from heatkpi.model.ranges import range_text
from heatkpi.review.one_case import OneCase, digits_apart, text_of
from heatkpi.review.sensitivity.influences import Lever
from heatkpi.review.sensitivity.monte_carlo import COVERAGE_FACTOR, FEWEST_SAMPLES, Draws
from heatkpi.review.sensitivity.report import Outcome
from heatkpi.wording import listing

# The intervals agree if their ends are within this share of the half-width, plus sampling error.
_AGREEMENT = 0.1
# The standard error of the 2.5 % point of n normal samples, in deviations, times the root of n.
_END_ERROR = 2.67

_SHAPES = {
    "kink": "has a kink in {}: the slope differs on the two sides, and the steeper one is shown",
    "jump": "jumps, or has no finite slope, at this value of {}",
    "edge": "has a value on only one side of this value of {}, and the slope is that side's",
}
_HOLDS = {
    "limit": "a limit decides in {}, so the derivatives miss what a larger change of {} would do",
    "steps": "{} moves in steps, so the derivatives miss what a larger change of {} would do",
}


def of_slopes(quantity: Quantity, target: int, levers: Sequence[Lever]) -> Iterator[str]:
    own = {lever.quantity.id: lever.slopes[target] for lever in levers if target in lever.slopes}
    uncertain = {lever.quantity.id for lever in levers if lever.uncertainty}
    for shape, text in _SHAPES.items():
        ids = [id for id, slope in own.items() if slope.shape == shape]
        # An input at the end of its range, as a 0 often is, matters only if it is uncertain.
        if ids := [id for id in ids if shape != "edge" or id in uncertain]:
            yield f"{quantity.id} {text.format(listing(ids))}"
    for id, slope in own.items():
        if slope.across and slope.shape == "smooth":
            digits = digits_apart(quantity, [*slope.across])
            less, more = (text_of(quantity, each, digits) for each in slope.across)
            yield (
                f"{quantity.id} has steps or a sharp bend near this value of {id}, so the "
                f"derivative holds only for very small changes. From 1 % less to 1 % more of {id}, "
                f"it goes from {less} to {more}"
            )
    held: dict[tuple[str, str], list[str]] = {}
    for id, slope in own.items():
        for holder in slope.held_by:
            held.setdefault(holder, []).append(id)
    for (kind, label), ids in held.items():
        yield _HOLDS[kind].format(label, listing(ids, "or", 4))


def of_draws(case: OneCase, draws: Draws) -> Iterator[str]:
    for id, count in draws.outside.items():
        quantity = case.quantity(id)
        allowed = range_text(quantity.allowed, quantity.measure) or "finite numbers"
        yield (
            f"{count} of {draws.count} samples of {id} lie outside its range ({allowed}), "
            "and are left out"
        )
    if draws.lacking:
        yield f"some samples take a branch that needs {listing(draws.lacking)}"


def of_outcome(outcome: Outcome, draws: Draws) -> Iterator[str]:
    if outcome.samples_undefined:
        yield (
            f"{outcome.id} is undefined in {outcome.samples_undefined} of {draws.count} samples, "
            "which are left out"
        )
    if outcome.samples_used < FEWEST_SAMPLES // 2:
        yield f"{outcome.id}: only {outcome.samples_used} samples count, too few to tell anything"
    linear, sampled = outcome.linear, outcome.monte_carlo
    if linear and sampled:
        deviation = max(linear.uncertainty, min(sampled.uncertainty, sampled.high - sampled.low))
        share = _AGREEMENT * COVERAGE_FACTOR + 3 * _END_ERROR / math.sqrt(outcome.samples_used)
        apart = max(abs(linear.low - sampled.low), abs(linear.high - sampled.high))
        if apart > share * deviation + 1e-9 * abs(linear.centre):
            yield (
                f"{outcome.id}: the two intervals disagree, as the result is no straight line "
                "across these uncertainties or samples were left out. Prefer Monte Carlo's"
            )
