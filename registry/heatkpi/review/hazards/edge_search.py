"""Moves one input of a case until the case lies on an edge, for many edges at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from heatkpi.engine.arrays.grid import Floats, Mask
from heatkpi.engine.arrays.run import Run, run
from heatkpi.review.hazards.candidates import Candidate, Edge
from heatkpi.review.hazards.cases import Places, Sample
from heatkpi.review.hazards.observation import Observation, step_aside
from heatkpi.review.hazards.search_space import SearchSpace
from heatkpi.review.sampling import Variable, significant

_MOST_STEPS, _PATIENCE = 32, 6
# The share of its first distance within which a case is near its edge.
_NEAR = 0.1
_FEWEST_TRIES, _MOST_TRIES = 12, 60
_MOST_MOVERS = 60
_FARTHEST, _NEAREST = 1e12, 1e-9


@dataclass(frozen=True)
class _Aim:
    """The starting cases for one edge, each with the input to move and the element to watch."""

    edge: Edge
    rows: Places
    places: Places
    movers: list[str]


def moved_to_edges(
    pool: Observation, candidates: Sequence[Candidate], rng: np.random.Generator
) -> list[Sample]:
    """Cases on the edges, followed by cases that are rounded, close to an edge or far from it."""
    space = pool.space
    edges = {edge: candidate for candidate in candidates for edge in candidate.edges}
    tries = min(_MOST_TRIES, max(_FEWEST_TRIES, space.size // max(len(edges), 1)))
    tries = max(1, min(tries, space.most_cases // 4 // max(len(edges), 1)))
    aims = [
        aim for edge, candidate in edges.items() if (aim := _aim(pool, candidate, edge, tries, rng))
    ]
    aims = [aims[place] for place in rng.permutation(len(aims))[: space.most_cases]]
    if not aims:
        return []
    cases = pool.cases.taken(np.concatenate([aim.rows for aim in aims]))
    cases = replace(cases, movers=np.array([id for aim in aims for id in aim.movers]))
    exact, is_near = _solved(space, cases, aims, rng)
    if not is_near.any():
        return []
    cases, exact = cases.taken(np.flatnonzero(is_near)), exact[is_near]
    positions = significant(exact, 12)
    aside = step_aside(positions) * rng.choice([-1, 1], size=len(cases))
    others = (
        np.where(rng.random(len(cases)) < 0.5, significant(exact, 3), exact),
        positions + aside,
        positions - aside,
        significant(positions + 2e6 * aside, 2),
    )
    beside = [cases.moved(each) for each in others]
    if len(others) * len(cases) <= space.most_cases:
        beside = [reduce(Sample.joined, beside)]
    return [cases.moved(positions), *beside]


def _distance(done: Run, edge: Edge, size: int) -> Floats:
    """An array of (case, place)."""
    other = 0.0 if edge.other is None else done.values[edge.other]
    distance = done.values[edge.slot] - other - edge.level
    flat = distance.reshape(len(distance), -1)
    return flat if len(flat) == size else np.broadcast_to(flat, (size, flat.shape[1]))


def _aim(
    pool: Observation, candidate: Candidate, edge: Edge, tries: int, rng: np.random.Generator
) -> _Aim | None:
    space = pool.space
    slots = [edge.slot] if edge.other is None else [edge.slot, edge.other]
    ids = [space.ids[place] for place in space.behind(*slots, most=_MOST_MOVERS)]
    ids = [id for id in ids if not space.variables[id].quantity.choices]
    distance = _distance(pool.run, edge, len(pool.cases))
    is_start = np.isfinite(distance).any(axis=1) & pool.reaches(candidate)
    if not ids or not is_start.any():
        return None
    rows = rng.choice(np.flatnonzero(is_start), size=4 * tries)
    places = rng.integers(distance.shape[1], size=len(rows))
    # Half of the starts are those nearest to the edge, as one input may not carry far.
    gaps = np.abs(distance[rows, places])
    nearest = np.argsort(np.where(gaps > 0, gaps, np.inf), kind="stable")[: tries // 2]
    kept = np.concatenate([nearest, np.arange(tries - len(nearest))])
    movers = [ids[place] for place in rng.integers(len(ids), size=tries)]
    return _Aim(edge, rows[kept], places[kept], movers)


def _reach(variable: Variable) -> tuple[float, float, float, float]:
    allowed = variable.quantity.range
    low = -_FARTHEST if allowed.low is None else allowed.low
    high = _FARTHEST if allowed.high is None else allowed.high
    low += allowed.low_is_open * _NEAREST * max(abs(low), 1)
    high -= allowed.high_is_open * _NEAREST * max(abs(high), 1)
    return low, high, *variable.usual


def _solved(
    space: SearchSpace, cases: Sample, aims: list[_Aim], rng: np.random.Generator
) -> tuple[Floats, Mask]:
    """Secant steps until the edge lies between two points, and then the Illinois method.

    The mask tells the cases that came near their edge.
    """
    owners = np.repeat(np.arange(len(aims)), [len(aim.rows) for aim in aims])
    places = np.concatenate([aim.places for aim in aims])

    def distance(positions: Floats, rows: Places) -> Floats:
        done = run(space.plan, cases.taken(rows).moved(positions).values, space.lengths)
        found = np.empty(len(rows))
        for own in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(owners[rows])) + 1):
            edge = aims[owners[rows[own[0]]]].edge
            found[own] = _distance(done, edge, len(rows))[own, places[rows[own]]]
        return found

    low, high, least, most = np.array([_reach(space.variables[id]) for id in cases.movers]).T
    before, now = cases.positions(), least + (most - least) * rng.random(len(cases))
    before = np.where(np.isnan(before), (least + most) / 2, before)
    at_before, at_now = (distance(each, np.arange(len(cases))) for each in (before, now))
    at_start = np.fmax(np.abs(at_before), np.abs(at_now))
    for step in range(_MOST_STEPS if space.is_small else _MOST_STEPS // 2):
        secant = now - at_now * (now - before) / (at_now - at_before)
        # From where the formula is undefined, go back half the way.
        following = np.where(np.isnan(at_now), (now + before) / 2, np.clip(secant, low, high))
        following = np.where(np.abs(following) < 1e-13 * np.abs(now), 0.0, following)
        is_bracket = at_before * at_now < 0
        is_hopeful = is_bracket | (np.abs(at_now) <= _NEAR * at_start) | (step < _PATIENCE)
        moves = is_hopeful & (np.abs(following - now) > 1e-15 * np.abs(now))
        moves &= np.isfinite(secant) | np.isnan(at_now)
        if not moves.any():
            break
        at_following = at_now.copy()
        at_following[moves] = distance(following[moves], np.flatnonzero(moves))
        is_held = moves & is_bracket & (at_following * at_now > 0)
        stays = is_held | np.isnan(at_now) | ~moves
        at_before = np.where(stays, np.where(is_held, at_before / 2, at_before), at_now)
        before, now = np.where(stays, before, now), np.where(moves, following, now)
        at_now = at_following
    return now, (np.abs(at_now) <= _NEAR * at_start) | (at_before * at_now < 0)
