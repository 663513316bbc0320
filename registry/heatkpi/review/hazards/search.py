"""Looks for a case that shows each site's hazard: by sampling, and then on the edges."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from heatkpi.engine.grid import Floats, Mask
from heatkpi.review.hazards import symptoms
from heatkpi.review.hazards.aiming import aimed
from heatkpi.review.hazards.cases import Cases, drawn, oddness
from heatkpi.review.hazards.observation import Observation
from heatkpi.review.hazards.sites import Site
from heatkpi.review.hazards.survey import Survey

# A later round starts on the edges of the earlier, and so reaches what needs two at once.
_ROUNDS = 3
_MOST_SCORED = 60
# A case that the evaluator confirms as undefined beats any in which the divisor is only noise.
_INEXACT = 1000.0

Symptom = Callable[[Observation, Site], Mask]


@dataclass(frozen=True)
class Witness:
    """`row` is the case that shows it."""

    survey: Survey
    site: Site
    symptom: Symptom
    cases: Cases
    row: int
    oddness: float


@dataclass
class _Findings:
    sites: Sequence[Site]
    best: dict[Site, Witness] = field(default_factory=dict)
    sticking_out: set[Site] = field(default_factory=set)

    def look_at(self, seen: Observation, *, is_on_edges: bool = False) -> None:
        survey, scores = seen.survey, dict[str, Floats]()

        def score(id: str) -> Floats:
            if id not in scores:
                scores[id] = oddness(survey.variables[id], seen.cases.values[id])
            return scores[id]

        for site in self.sites:
            if site.hazard.type == "jump" and not is_on_edges:
                continue
            if site.branches and symptoms.sticks_out(seen, site):
                self.sticking_out.add(site)
            symptom, total = symptoms.shows, np.zeros(len(seen.cases))
            found = symptom(seen, site)
            if not found.any() and site.hazard.type == "zero_divisor" and site not in self.best:
                symptom, total = symptoms.passes_zero, total + _INEXACT
                found = symptom(seen, site)
            if found.any():
                behind = survey.behind(site.slot, most=_MOST_SCORED)
                total = sum((score(survey.ids[place]) for place in behind), total)
                row = int(np.argmin(np.where(found, total, np.inf)))
                if site not in self.best or total[row] < self.best[site].oddness:
                    self.best[site] = Witness(survey, site, symptom, seen.cases, row, total[row])

    def open_sites(self) -> list[Site]:
        """Those that still lack a case. A Piecewise's edges lead to all its branches."""
        settled = {
            site.hazard
            for site, witness in self.best.items()
            if site.hazard.type in ("zero_divisor", "out_of_range") and witness.oddness < _INEXACT
        }
        return [site for site in self.sites if site.hazard not in settled]


def witnesses(survey: Survey, sites: Sequence[Site], rng: np.random.Generator) -> list[Witness]:
    """At most one for each site, the plainest first."""
    if not sites:
        return []
    findings = _Findings(sites)
    pool = Observation(survey, drawn(survey, rng))
    findings.look_at(pool)
    rounds = _ROUNDS if survey.is_small else 1 if survey.ground.variants else _ROUNDS - 1
    for left in reversed(range(rounds)):
        findings.sites = findings.open_sites()
        batches = aimed(pool, findings.sites, rng)
        for cases in batches:
            findings.look_at(Observation(survey, cases), is_on_edges=cases is batches[0])
        if not (left and findings.sites):
            break
        mixed = reduce(Cases.joined, batches[:2], drawn(survey, rng))
        pool = Observation(survey, mixed.taken(rng.permutation(len(mixed))[: survey.size]))
        findings.look_at(pool)
    found = [w for s, w in findings.best.items() if not s.branches or s in findings.sticking_out]
    return sorted(found, key=lambda witness: witness.oddness)
