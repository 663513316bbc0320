"""What `sensitivity` found, as data."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from heatkpi.review.one_case import Cited, Plain


@dataclass(frozen=True)
class Influence:
    """One input's effect on one result. All numbers are in stored units.

    `derivative` is per unit of the input. A series has no single `value`: it is `scaled`, and its
    derivative is per 100 %, or if it holds temperatures it is `shifted`, and that is per degree.
    `contribution` is the standard uncertainty that the result has from this input alone.
    """

    id: str
    value: float | None
    unit: str
    is_default: bool
    series: Literal["scaled", "shifted"] | None
    derivative: float | None
    elasticity: float | None
    is_exact: bool
    shape: str
    uncertainty: float | None = None
    uncertainty_is_relative: bool = False
    contribution: float | None = None


@dataclass(frozen=True)
class Interval:
    """`centre` is the result itself for derivatives, and the samples' mean for Monte Carlo."""

    centre: float
    uncertainty: float
    low: float
    high: float


@dataclass(frozen=True)
class Outcome:
    """One result. `shares` are for a class: of the samples that count, those in each."""

    id: str
    value: Plain
    unit: str
    influences: tuple[Influence, ...] = ()
    linear: Interval | None = None
    monte_carlo: Interval | None = None
    shares: Mapping[str, float] | None = None
    samples_used: int = 0
    samples_undefined: int = 0

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"influences": [asdict(each) for each in self.influences]}


@dataclass(frozen=True)
class Sensitivity:
    """`samples` is 0 if no input is uncertain. `samples_outside` counts by the input at fault."""

    results: Mapping[str, Outcome]
    coverage: float
    seed: int
    samples: int
    samples_outside: Mapping[str, int]
    warnings: tuple[str, ...]
    defaults: tuple[str, ...]
    _cited: Cited = field(repr=False)

    @property
    def citation(self) -> str:
        return self._cited.text

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `json.dumps` takes. Undefined is None."""
        return {
            "results": {id: outcome.to_dict() for id, outcome in self.results.items()},
            "coverage": self.coverage,
            "seed": self.seed,
            "samples": self.samples,
            "samples_outside": dict(self.samples_outside),
            "warnings": list(self.warnings),
            "defaults": list(self.defaults),
            **self._cited.to_dict(),
        }
