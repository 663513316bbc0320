"""Looks for a case that shows each candidate's hazard: by sampling, and then on the edges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.review.hazards import symptoms
from heatkpi.review.hazards.candidates import Candidate
from heatkpi.review.hazards.cases import Sample, drawn, oddness
from heatkpi.review.hazards.edge_search import moved_to_edges
from heatkpi.review.hazards.observation import Observation
from heatkpi.review.hazards.search_space import SearchSpace

# A later round starts on the edges of the earlier, and so reaches what needs two at once.
_ROUNDS = 3
_MOST_SCORED = 60
# A case that the evaluator confirms as undefined beats any in which the divisor is only noise.
_INEXACT = 1000.0

Symptom = Callable[[Observation, Candidate], Mask]


@dataclass(frozen=True)
class Witness:
    """A case that shows a hazard. `row` is its index in `cases`."""

    space: SearchSpace
    candidate: Candidate
    symptom: Symptom
    cases: Sample
    row: int
    oddness: float


@dataclass
class _Findings:
    candidates: Sequence[Candidate]
    best: dict[Candidate, Witness] = field(default_factory=dict)
    sticking_out: set[Candidate] = field(default_factory=set)

    def look_at(self, seen: Observation, *, is_on_edges: bool = False) -> None:
        space, scores = seen.space, dict[str, Floats]()

        def score(id: str) -> Floats:
            if id not in scores:
                scores[id] = oddness(space.variables[id], seen.cases.values[id])
            return scores[id]

        for candidate in self.candidates:
            if candidate.hazard.type == "jump" and not is_on_edges:
                continue
            if candidate.branches and symptoms.sticks_out(seen, candidate):
                self.sticking_out.add(candidate)
            symptom, total = symptoms.shows, np.zeros(len(seen.cases))
            found = symptom(seen, candidate)
            if (
                not found.any()
                and candidate.hazard.type == "zero_divisor"
                and candidate not in self.best
            ):
                symptom, total = symptoms.passes_zero, total + _INEXACT
                found = symptom(seen, candidate)
            if found.any():
                behind = space.behind(candidate.slot, most=_MOST_SCORED)
                total = sum((score(space.ids[place]) for place in behind), total)
                row = int(np.argmin(np.where(found, total, np.inf)))
                if candidate not in self.best or total[row] < self.best[candidate].oddness:
                    self.best[candidate] = Witness(
                        space, candidate, symptom, seen.cases, row, total[row]
                    )

    def open_candidates(self) -> list[Candidate]:
        """The candidates to search further. A Piecewise stays: its edges lead to its branches."""
        settled = {
            candidate.hazard
            for candidate, witness in self.best.items()
            if candidate.hazard.type in ("zero_divisor", "out_of_range")
            and witness.oddness < _INEXACT
        }
        return [candidate for candidate in self.candidates if candidate.hazard not in settled]


def witnesses(
    space: SearchSpace, candidates: Sequence[Candidate], rng: np.random.Generator
) -> list[Witness]:
    """Find at most one witness for each candidate. The simplest come first."""
    if not candidates:
        return []
    findings = _Findings(candidates)
    pool = Observation(space, drawn(space, rng))
    findings.look_at(pool)
    rounds = _ROUNDS if space.is_small else 1 if space.ground.variants else _ROUNDS - 1
    for left in reversed(range(rounds)):
        findings.candidates = findings.open_candidates()
        batches = moved_to_edges(pool, findings.candidates, rng)
        for cases in batches:
            findings.look_at(Observation(space, cases), is_on_edges=cases is batches[0])
        if not (left and findings.candidates):
            break
        mixed = reduce(Sample.joined, batches[:2], drawn(space, rng))
        pool = Observation(space, mixed.taken(rng.permutation(len(mixed))[: space.size]))
        findings.look_at(pool)
    found = [w for s, w in findings.best.items() if not s.branches or s in findings.sticking_out]
    return sorted(found, key=lambda witness: witness.oddness)
