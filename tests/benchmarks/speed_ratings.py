"""SEER2 and HSPF2 of many heat pumps of all three stagings, beside hand-written NumPy."""

import numpy as np
from benchmarks.speed_by_hand import _POSITIVE, _check
from benchmarks.speed_timing import Figure, check_agreement, timed

import heatkpi

TARGETS = ("ahri210240.SEER2", "ahri210240.HSPF2")
STAGINGS = ("single", "two", "variable")
SINGLE, TWO, VARIABLE = range(3)
UNITS = 10_000

# For each test: the capacity per Q_A_full, the efficiency, and the stagings that run the test.
_TESTS = {
    "A_full": (1.0, 12.4, (SINGLE, TWO, VARIABLE)),
    "B_full": (1.08, 15.4, (SINGLE, TWO, VARIABLE)),
    "B_low": (0.45, 20, (TWO, VARIABLE)),
    "F_low": (0.5, 29, (TWO, VARIABLE)),
    "E_int": (0.65, 17.5, (VARIABLE,)),
    "H0_low": (0.5, 20, (TWO, VARIABLE)),
    "H1_low": (0.4, 15.5, (TWO, VARIABLE)),
    "H1_nom": (1.0, 12.4, (VARIABLE,)),
    "H1_full": (1.02, 12.1, (SINGLE, TWO, VARIABLE)),
    "H2_int": (0.52, 12.5, (VARIABLE,)),
    "H2_full": (0.82, 10.4, (SINGLE, TWO, VARIABLE)),
    "H3_low": (0.24, 9.5, (TWO,)),
    "H3_full": (0.66, 8.6, (SINGLE, TWO, VARIABLE)),
}
_T_COOLING = np.arange(67.0, 103, 5)[:, None]
_N_COOLING = np.array([214, 231, 216, 161, 104, 52, 18, 4]) / 1000
# Region IV. The bins that it has no hours in are left out.
_T_HEATING = np.arange(52.0, -9, -5)[:, None]
_N_HEATING = np.array([103, 93, 100, 109, 126, 87, 55, 36, 26, 13, 6, 2, 1]) / 1000
_EER_RES = 3.413


def drawn(size):
    """A table of heat pumps. A test that a unit does not run is an empty cell."""
    import pandas as pd

    rng = np.random.default_rng(0)
    staging, capacity = rng.integers(3, size=size), rng.uniform(18000, 60000, size)
    columns = {"staging": pd.Categorical.from_codes(staging, STAGINGS)}
    columns["duty"] = pd.Categorical.from_codes(np.zeros(size, int), ["heat_pump", "cooling_only"])
    for test, (share, efficiency, stagings) in _TESTS.items():
        q = capacity * share * rng.uniform(0.97, 1.03, size)
        columns[f"Q_{test}"] = q = np.where(np.isin(staging, stagings), q, np.nan)
        columns[f"P_{test}"] = q / (efficiency * rng.uniform(0.95, 1.05, size))
    columns |= {name: rng.uniform(0.05, 0.3, size) for name in ("Cd_c", "Cd_h")}
    columns["F_def"] = rng.uniform(1, 1.03, size)
    columns["T_off"] = rng.uniform(-20, 5, size)
    columns["T_on"] = columns["T_off"] + 5
    return pd.DataFrame(columns)


def _line(x, x_1, y_1, x_2, y_2):
    return y_1 + (y_2 - y_1) / (x_2 - x_1) * (x - x_1)


def _operation(staging, load, low, intermediate, full, Cd):
    """Output, power and deciding efficiency. Each speed is a capacity and a power."""
    (q_low, p_low), (q_full, p_full) = low, full
    factor = load / q_low
    cycling, at_low = factor * p_low / (1 - Cd * (1 - factor)), q_low / p_low
    cycles, output = load <= q_low, np.minimum(load, q_full)
    if staging == SINGLE:
        return output, np.where(cycles, cycling, p_full), at_low
    at_full = q_full / p_full
    if staging == TWO:
        efficiency, between = at_low, _line(load, q_low, p_low, q_full, p_full)
    else:
        q_int, at_int = intermediate[0], intermediate[0] / intermediate[1]
        is_lower = load <= q_int
        q_end, at_end = np.where(is_lower, q_low, q_full), np.where(is_lower, at_low, at_full)
        efficiency = _line(load, q_int, at_int, q_end, at_end)
        between = load / efficiency
    is_full = load >= q_full
    return (
        np.where(cycles, load, output),
        np.where(cycles, cycling, np.where(is_full, p_full, between)),
        np.where(cycles, at_low, np.where(is_full, at_full, efficiency)),
    )


def _intermediate(T, T_test, tested, low, full, slope_low, slope_full):
    share = (tested - low) / (full - low)
    return tested + ((1 - share) * slope_low + share * slope_full) * (T - T_test)


def _cooling_curves(staging, x):
    T = _T_COOLING
    low, full = (67, x["F_low"], 82, x["B_low"]), (82, x["B_full"], 95, x["A_full"])
    intermediate = None
    if staging == VARIABLE:
        slopes = (x["B_low"] - x["F_low"]) / 15, (x["A_full"] - x["B_full"]) / 13
        intermediate = _intermediate(T, 87, x["E_int"], _line(87, *low), _line(87, *full), *slopes)
    return _line(T, *low), intermediate, _line(T, *full)


def _frosted(T, limit, x_H1, x_H2, x_H3):
    has_frost = (T[:, 0] > 17) & (T[:, 0] < limit)
    curve = _line(T, 17, x_H3, 47, x_H1)
    curve[has_frost] = _line(T[has_frost], 17, x_H3, 35, x_H2)
    return curve


def _heating_curves(staging, x, frost):
    T = _T_HEATING
    full = _frosted(T, 45, x["H1_full"], x["H2_full"], x["H3_full"])
    if staging == SINGLE:
        return full, None, full
    mild = 47, x["H1_low"], 62, x["H0_low"]
    if staging == TWO:
        x_H2 = frost * (x["H3_low"] + 0.6 * (x["H1_low"] - x["H3_low"]))
        low, is_mild = _frosted(T, 40, x["H1_low"], x_H2, x["H3_low"]), T[:, 0] >= 40
        low[is_mild] = _line(T[is_mild], *mild)
        return low, None, full
    full[T[:, 0] >= 45] *= x["H1_nom"] / x["H1_full"]
    slopes = (x["H0_low"] - x["H1_low"]) / 15, (x["H2_full"] - x["H3_full"]) / 18
    intermediate = _intermediate(T, 35, x["H2_int"], _line(35, *mild), x["H2_full"], *slopes)
    return _line(T, *mild), intermediate, full


def _seer2(staging, Q, P, Cd):
    Cd = np.minimum(Cd, 0.25 if staging == VARIABLE else 0.2)
    if staging == SINGLE:
        return (1 - 0.5 * Cd) * Q["B_full"] / P["B_full"]
    load = (_T_COOLING - 65) / 30 / 1.1 * (0.93 if staging == VARIABLE else 1) * Q["A_full"]
    speeds = zip(_cooling_curves(staging, Q), _cooling_curves(staging, P), strict=True)
    output, power, _ = _operation(staging, load, *speeds, Cd)
    return (_N_COOLING @ output) / (_N_COOLING @ power)


def _hspf2(staging, Q, P, Cd, F_def, T_off, T_on):
    T = _T_HEATING
    load = (55 - T) / 50 * (1.07 if staging == VARIABLE else 1.15) * Q["A_full"]
    speeds = zip(_heating_curves(staging, Q, 0.9), _heating_curves(staging, P, 0.985), strict=True)
    output, power, efficiency = _operation(staging, load, *speeds, np.minimum(Cd, 0.25))
    delta = np.where((T_off >= T) | (efficiency < _EER_RES), 0, np.where(T_on >= T, 0.5, 1))
    used = delta * power + (load - delta * output) / _EER_RES
    return F_def * (_N_HEATING @ load) / (_N_HEATING @ used)


def by_hand(units):
    """It rates each staging apart, and knows only the inputs that `drawn` gives."""
    columns = {name: units[name].to_numpy() for name in units if name not in ("staging", "duty")}
    codes, ratings = units["staging"].array.codes, np.empty((2, len(units)))
    _check(codes, SINGLE, VARIABLE)
    for name, low, high in (("Cd_c", 0, 1), ("Cd_h", 0, 1), ("F_def", _POSITIVE, 2)):
        _check(columns[name], low, high)
    for staging in (SINGLE, TWO, VARIABLE):
        rows = np.flatnonzero(codes == staging)
        tests = [test for test, (_, _, stagings) in _TESTS.items() if staging in stagings]
        Q, P = ({test: columns[f"{x}_{test}"][rows] for test in tests} for x in "QP")
        for values in (*Q.values(), *P.values()):
            _check(values, _POSITIVE)
        ratings[0, rows] = _seer2(staging, Q, P, columns["Cd_c"][rows])
        others = (columns[name][rows] for name in ("Cd_h", "F_def", "T_off", "T_on"))
        ratings[1, rows] = _hspf2(staging, Q, P, *others)
    return ratings


def us_ratings(bench):
    units = drawn(UNITS)
    rate = heatkpi.load().compile(TARGETS, list(units))
    check_agreement("NumPy", by_hand(units), list(rate(units).values()))
    ours, theirs = bench.race(timed(lambda: rate(units)), timed(lambda: by_hand(units)))
    yield Figure(f"SEER2 and HSPF2 of {UNITS:,} units", ours, "hand-written NumPy", theirs, 1)
