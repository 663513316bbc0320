"""What `solve` found, as data and as text."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

from heatkpi.model.objects import Quantity
from heatkpi.review.one_case import Cited, Plain, digits_apart, text_of

_DIGITS = 6


@dataclass(frozen=True)
class Solution:
    """One value, or a stretch from `low` to `high`, of which `value` is one that was confirmed.

    An end is None where the stretch has none. A choice has only its `value`.
    """

    value: Plain
    low: float | None = None
    high: float | None = None
    includes_low: bool = True
    includes_high: bool = True
    is_stretch: bool = False

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


@dataclass(frozen=True)
class Closest:
    """The result nearest to a goal that is missed. With no `solutions` it is only approached."""

    value: Plain
    solutions: tuple[Solution, ...]
    near: float | None = None

    def to_dict(self) -> dict[str, Any]:
        solutions = [each.to_dict() for each in self.solutions]
        return {"value": self.value, "solutions": solutions, "near": self.near}


@dataclass(frozen=True)
class Answer:
    """`is_complete` is false if some part of the range could not be searched in full."""

    target: str
    goal: Plain
    unknown: str
    solutions: tuple[Solution, ...]
    closest: Closest | None
    searched: str
    is_complete: bool
    warnings: tuple[str, ...]
    defaults: tuple[str, ...]
    _cited: Cited = field(repr=False)
    _quantities: tuple[Quantity, Quantity] = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `json.dumps` takes."""
        target, unknown = self._quantities
        return {
            "goal": {"id": self.target, "value": self.goal, "unit": target.unit},
            "unknown": {"id": self.unknown, "unit": unknown.unit},
            "solutions": [each.to_dict() for each in self.solutions],
            "closest": self.closest.to_dict() if self.closest else None,
            "searched": self.searched,
            "is_complete": self.is_complete,
            "warnings": list(self.warnings),
            "defaults": list(self.defaults),
            **self._cited.to_dict(),
        }

    def __str__(self) -> str:
        return "\n".join([*self._lines(), "", f"Searched: {self.searched}", self._cited.text])

    def _lines(self) -> Iterator[str]:
        target, unknown = self._quantities
        goal = f"{self.target} = {text_of(target, self.goal, 12)}"
        if self.solutions:
            count = len(self.solutions)
            yield f"{goal} has {count} solutions:" if count > 1 else f"{goal} is reached with"
            yield from self._listed(self.solutions)
            return
        if self.is_complete:
            yield f"No value of {self.unknown} gives {goal}."
        else:
            yield f"No value of {self.unknown} was found that gives {goal}."
        if self.closest:
            digits = digits_apart(target, [self.goal, self.closest.value])
            best = text_of(target, self.closest.value, digits)
            if self.closest.solutions:
                yield f"The closest is {best}, with"
                yield from self._listed(self.closest.solutions)
            elif self.closest.near is None:
                yield f"It tends to {best} at the open end of the range."
            else:
                near = text_of(unknown, self.closest.near, _DIGITS)
                yield f"It tends to {best} as {self.unknown} nears {near}."

    def _listed(self, solutions: tuple[Solution, ...]) -> Iterator[str]:
        unknown = self._quantities[1]
        digits = digits_apart(unknown, [end for s in solutions for end in (s.low, s.high)])
        return (f"  {described(unknown, each, digits)}" for each in solutions)


def described(unknown: Quantity, solution: Solution, digits: int = _DIGITS) -> str:
    if not solution.is_stretch:
        return f"{unknown.id} = {text_of(unknown, solution.value, digits)}"
    low, high = (text_of(unknown, end, digits) for end in (solution.low, solution.high))
    upper = "" if solution.high is None else f" {'<=' if solution.includes_high else '<'} {high}"
    if solution.low is None:
        return f"{unknown.id}{upper}" if upper else f"any {unknown.id}"
    if not upper:
        return f"{unknown.id} {'>=' if solution.includes_low else '>'} {low}"
    return f"{low} {'<=' if solution.includes_low else '<'} {unknown.id}{upper}"
