"""The water heating efficiency of a solar package: many cases at once, and one at a time."""

from functools import partial

import numpy as np
from benchmarks import speed_by_hand as by_hand
from benchmarks import speed_peers
from benchmarks.speed_timing import GLIBC, Figure, check_agreement, timed, with_new_memory

import heatkpi

TARGET = "tsm.eta_wh_pack"
CHOICES = {
    "climate": by_hand.CLIMATES,
    "load_profile": by_hand.PROFILES,
    "tank_class": by_hand.TANKS,
}
NAMES = ("GTY", *CHOICES, "eta_wh")
MANY = 1_000_000
_SINGLE_CASES = 300
# OpenFisca computes in float32.
_FLOAT32 = 1e-5


def drawn(size):
    """Random cases over the typical values, with the choices as codes."""
    rng = np.random.default_rng(0)
    codes = {
        name: rng.integers(len(own), size=size, dtype=np.int8) for name, own in CHOICES.items()
    }
    return {"GTY": rng.uniform(1000, 15000, size), **codes, "eta_wh": rng.uniform(0.35, 1.8, size)}


def as_text(cases):
    return cases | {name: np.array(own)[cases[name]] for name, own in CHOICES.items()}


def as_categories(cases):
    import pandas as pd

    own = {name: pd.Categorical.from_codes(cases[name], own) for name, own in CHOICES.items()}
    return pd.DataFrame(cases | own)


def one_by_one(cases):
    columns = {name: values.tolist() for name, values in as_text(cases).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def evaluator():
    return heatkpi.load().compile([TARGET], NAMES)


def categories(bench):
    import polars as pl

    cases, rate = drawn(MANY), evaluator()
    frame = as_categories(cases)
    enums = {name: pl.Enum(own) for name, own in CHOICES.items()}
    polars_frame = pl.DataFrame(as_text(cases)).cast(enums)
    answers = rate(frame)[TARGET]
    check_agreement("NumPy", by_hand.package_efficiency(**cases), answers)
    check_agreement("polars", rate(polars_frame)[TARGET], answers)
    sides = timed(lambda: rate(frame)), timed(lambda: by_hand.package_efficiency(**cases))
    ours, numpy, from_polars = bench.race(*sides, timed(lambda: rate(polars_frame)))
    work = "1 million cases, pandas categories"
    yield Figure(work, ours, "hand-written NumPy on codes", numpy, 3)
    yield Figure("the same, polars enums", from_polars, "hand-written NumPy on codes", numpy, 3)
    if GLIBC:
        ours, numpy = bench.race(*map(with_new_memory, sides))
        yield Figure("pandas, with new memory", ours, "hand-written NumPy on codes", numpy, 3)
    with speed_peers.openfisca(bench, cases, "together") as peer:
        check_agreement("OpenFisca", peer.answers, answers, _FLOAT32)
        ours, theirs = bench.race(sides[0], peer.side)
    yield Figure(work, ours, "OpenFisca", theirs, 8)


def text(bench):
    cases, rate = as_text(drawn(MANY)), evaluator()
    check_agreement("NumPy", by_hand.package_efficiency_from_text(**cases), rate(cases)[TARGET])
    ours, numpy = bench.race(
        timed(lambda: rate(cases)), timed(lambda: by_hand.package_efficiency_from_text(**cases))
    )
    yield Figure("1 million cases, NumPy text", ours, "hand-written NumPy", numpy, 2)


def odd_case(bench):
    """Each case has one value as a text with its unit, or leaves an optional input absent."""
    bare = one_by_one(drawn(_SINGLE_CASES))
    texts = [case | {"GTY": f"{case['GTY'] / 1000:.4f} MWh/a"} for case in bare]
    gaps = [case | {"f_tank": None} for case in bare]
    rate = evaluator()

    def rate_each(cases):
        return [((result := rate(case))[TARGET], result.warnings) for case in cases]

    answers = [[value for value, _ in rate_each(cases)] for cases in (bare, texts, gaps)]
    check_agreement("units", answers[1], answers[0], 1e-4)
    check_agreement("gaps", answers[2], answers[0])
    sides = (timed(partial(rate_each, cases), per=len(cases)) for cases in (bare, texts, gaps))
    plain, *others = bench.race(*sides)
    for work, ours in zip(("a unit in a text", "an absent value"), others, strict=True):
        yield Figure(f"one case with {work}", ours, "bare numbers", plain, 5, is_cost=True)


def one_case(bench):
    cases, rate = drawn(_SINGLE_CASES), evaluator()
    singles = one_by_one(cases)

    def rate_each():
        return [((result := rate(case))[TARGET], result.warnings) for case in singles]

    answers, side = [value for value, _ in rate_each()], timed(rate_each, per=len(singles))
    for name, target, tolerance, started in (
        ("OpenFisca", 100, _FLOAT32, speed_peers.openfisca(bench, cases, "one by one")),
        ("Publicodes", 200, 1e-12, speed_peers.publicodes(bench, singles)),
    ):
        with started as peer:
            check_agreement(name, peer.answers, answers, tolerance)
            ours, theirs = bench.race(side, peer.side)
        yield Figure("one case, compiled, with its warnings", ours, name, theirs, target)
