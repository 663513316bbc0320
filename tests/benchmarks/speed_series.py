"""Jobs with series: thousands of heat pumps over their bins, and one building over a year."""

import numpy as np
from benchmarks import speed_by_hand as by_hand
from benchmarks.speed_timing import Figure, Unavailable, check_agreement, timed
from support import ROOT

import heatkpi

CERTIFICATES = ROOT.parent / "shared" / "data" / "keymark" / "certificates.csv"
COVER_FACTORS = ("trihp.gamma_load", "trihp.gamma_supply")
MINUTES = 365 * 24 * 60


def certificates(registry):
    """The heating rows, with their choices as categories."""
    import pandas as pd

    if not CERTIFICATES.exists():
        raise Unavailable("it needs ../shared/data/keymark/certificates.csv")
    rows = pd.read_csv(CERTIFICATES).query("season == 'heating'").filter(like="ecodesign.")
    rows = rows.dropna(axis="columns", how="all").drop(columns="ecodesign.application")
    choices = {id: registry[id].choices for id in rows if registry[id].choices}
    return rows.astype({id: pd.CategoricalDtype(own) for id, own in choices.items()})


def scop_by_hand(registry):
    """A function of the rows. Only the table of hours is taken from the method."""
    hours = registry.evaluate("ecodesign.h_j", {"climate": by_hand.CLIMATES})["h_j"]

    def scop(rows):
        columns = {id.partition(".")[2]: column.array for id, column in rows.items()}
        given = {name: np.asarray(getattr(own, "codes", own)) for name, own in columns.items()}
        return by_hand.scop(given, hours)

    return scop


def keymark(bench):
    registry = heatkpi.load()
    rows, numpy = certificates(registry), scop_by_hand(registry)
    rate = registry.compile(["ecodesign.SCOP"], list(rows))
    check_agreement("NumPy", numpy(rows), rate(rows)["SCOP"])
    ours, theirs = bench.race(timed(lambda: rate(rows)), timed(lambda: numpy(rows)))
    yield Figure(f"SCOP of {len(rows):,} certificates", ours, "hand-written NumPy", theirs, 2)


def log_of(rows):
    rng = np.random.default_rng(0)
    sun = np.maximum(-np.cos(2 * np.pi * np.arange(rows) / 1440), 0)
    return {
        "P_PV": 8 * sun * rng.random(rows),
        "P_bat": rng.uniform(-1, 1, rows),
        "P_sys": rng.uniform(0, 3, rows),
        "P_h": rng.uniform(0.1, 2, rows),
        "dt": np.full(rows, 1 / 60),
    }


def minutes(bench):
    log = log_of(MINUTES)
    rate = heatkpi.load().compile(COVER_FACTORS, list(log))
    check_agreement("NumPy", by_hand.cover_factors(**log), list(rate(log).values()))
    ours, theirs = bench.race(timed(lambda: rate(log)), timed(lambda: by_hand.cover_factors(**log)))
    yield Figure("cover factors, a year of minutes", ours, "hand-written NumPy", theirs, 1.2)
