"""The jobs as a careful engineer writes them in NumPy: checked, vectorised, with no warnings."""

import numpy as np

CLIMATES = ("average", "colder", "warmer")
PROFILES = ("M", "L", "XL", "XXL", "3XL", "4XL")
TANKS = ("A", "B", "C", "D", "E")

_A = np.array([-0.22, -0.52, 1.17])
_B = np.array([1.93, 1.94, 0.59])
_C = np.array([0.55, 0.60, 0.83])
_D = np.array([0.36, 0.28, 0.50])
_F_PROFILE = np.array([0, 0.92, 1.38, 1.64, 2.43, 3.56])
_DEMAND = 0.6 * 366 * (np.array([5.845, 11.655, 19.07, 24.53, 46.76, 93.52]) + 1.09)
_F_TANK = np.array([1.20, 1.15, 1.10, 1.05, 1.00])
_LARGEST = np.finfo(float).max
_POSITIVE = np.finfo(float).tiny


def _check(values, low, high=_LARGEST):
    if not (values.min() >= low and values.max() <= high):
        raise ValueError("a value is absent or out of range")


def codes_of(texts, choices):
    codes = np.full(len(texts), -1, np.int8)
    for code, choice in enumerate(choices):
        codes += (texts == choice) * np.int8(code + 1)
    return codes


def package_efficiency(GTY, climate, load_profile, tank_class, eta_wh):
    """The choices are codes."""
    _check(GTY, 0)
    _check(eta_wh, 0.1, 6)
    for codes, choices in ((climate, CLIMATES), (load_profile, PROFILES), (tank_class, TANKS)):
        _check(codes, 0, len(choices) - 1)
    climate, profile = climate.astype(np.intp), load_profile.astype(np.intp)
    a = _A.take(climate)
    b = _B.take(climate) + _D.take(climate) * _F_PROFILE.take(profile)
    x = GTY / _DEMAND.take(profile)
    x = np.where(a < 0, np.minimum(x, -b / (2 * a)), x)
    factor = np.clip((a * x + b) * x + _C.take(climate), 1, 4.5)
    return factor * _F_TANK.take(tank_class) * eta_wh


def package_efficiency_from_text(GTY, climate, load_profile, tank_class, eta_wh):
    codes = map(codes_of, (climate, load_profile, tank_class), (CLIMATES, PROFILES, TANKS))
    return package_efficiency(GTY, *codes, eta_wh)


def cover_factors(P_PV, P_bat, P_sys, P_h, dt):
    for power in (P_PV, P_sys, P_h):
        _check(power, 0)
    _check(P_bat, -_LARGEST)
    _check(dt, _POSITIVE)
    used = P_sys + P_h
    load = np.sum(np.minimum(P_PV - P_bat, used) * dt) / np.sum(used * dt)
    supply = np.sum(np.minimum(P_PV, used + P_bat) * dt) / np.sum(P_PV * dt)
    return load, supply


_T_BINS = np.arange(-30.0, 16)
_T_TESTS = np.array([-15.0, -7, 2, 7, 12])
_T_DESIGN = np.array([-10.0, -22, 2])
_H_HE = np.array([[1400, 2100, 1400], [2066, 2465, 1336], [2066, 2465, 1336]])
_H_TO = np.array([179, 131, 755])
_H_OFF = np.array([[0, 0, 0], [3672, 2189, 4345]])
_H_CK = np.array([_H_TO, [3851, 2944, 4476]])
_RANGES = {"P_designh": (_POSITIVE, _LARGEST), "T_biv": (-40, 7), "TOL": (-40, 7)}
_RANGES |= {"Pdh": (_POSITIVE, _LARGEST), "COP": (_POSITIVE, 50), "Cdh": (0, 1), "P": (0, _LARGEST)}


def scop(given, hours):
    """`given` has codes and floats by name, and `hours` the bins' hours for each climate."""
    for name, values in given.items():
        if values.dtype.kind == "f":
            low, high = _RANGES.get(name) or _RANGES[name.partition("_")[0]]
            if ((values < low) | (values > high)).any():
                raise ValueError(f"{name} is out of range")
    kind, duty, climate = given["unit_type"], given["duty"], given["climate"]
    load_per_kelvin = (given["P_designh"] / (_T_DESIGN[climate] - 16))[:, None]
    T_biv, TOL = given["T_biv"][:, None], given["TOL"][:, None]
    capacity, cop = _over_bins(*_points(given, load_per_kelvin))
    load = load_per_kelvin * (_T_BINS - 16)
    backup = np.where(_T_BINS < TOL, load, np.maximum(load - capacity, 0) * (T_biv > _T_BINS))
    h = hours[climate]
    active = (h * load).sum(axis=1) / (h * ((load - backup) / cop + backup)).sum(axis=1)
    active[(cop <= 0).any(axis=1)] = np.nan
    idle = _H_TO[climate] * given["P_TO"] + 0 * given["P_SB"]
    idle += _H_OFF[duty, climate] * given["P_OFF"] + _H_CK[duty, climate] * given["P_CK"]
    demand = given["P_designh"] * _H_HE[kind, climate]
    return demand / (demand / active + idle / 1000)


def _points(given, load_per_kelvin):
    """Temperatures, capacities and COPs in rising order. Unused points come last, as infinite."""
    capacity, cop, cd = (
        np.column_stack([given[f"{name}_{letter}"] for letter in "GABCD"])
        for name in ("Pdh", "COP", "Cdh")
    )
    is_air = (given["unit_type"] == 0)[:, None]
    cd = np.where(np.isnan(cd), np.where(is_air, 0.25, 0.9), cd)
    ratio = load_per_kelvin * (_T_TESTS - 16) / capacity
    cycling = np.where(is_air, 1 - cd * (1 - ratio), ratio / (cd * ratio + 1 - cd))
    cop = np.where(1.1 * ratio >= 1 - 1e-12, cop, cop * cycling)
    T_biv, T_end = given["T_biv"], np.maximum(given["TOL"], _T_DESIGN[given["climate"]])
    is_kept = (T_end[:, None] < _T_TESTS) & (T_biv[:, None] != _T_TESTS)
    is_kept[:, 0] &= ~np.isnan(capacity[:, 0])
    is_used = np.column_stack([is_kept, T_end != T_biv, T_biv >= T_end])
    T = np.column_stack([np.broadcast_to(_T_TESTS, cop.shape), T_end, T_biv])
    T = np.where(is_used, T, np.inf)
    capacity = np.column_stack([capacity, given["Pdh_TOL"], given["Pdh_biv"]])
    cop = np.column_stack([cop, given["COP_TOL"], given["COP_biv"]])
    order = np.argsort(T, axis=1)
    return (np.take_along_axis(each, order, axis=1) for each in (T, capacity, cop))


def _over_bins(T, capacity, cop):
    """Both are held below the coldest point. Above the warmest, only the COP's line goes on."""
    cases, points = T.shape
    reached = (T[:, None, :] <= _T_BINS[:, None]).sum(axis=2)
    left = np.clip(reached - 1, 0, np.isfinite(T).sum(axis=1, keepdims=True) - 2)
    left += points * np.arange(cases)[:, None]
    right, T_left = left + 1, T.take(left)
    share = np.maximum((_T_BINS - T_left) / (T.take(right) - T_left), 0)
    capacity_left, cop_left = capacity.take(left), cop.take(left)
    return (
        capacity_left + np.minimum(share, 1) * (capacity.take(right) - capacity_left),
        cop_left + share * (cop.take(right) - cop_left),
    )
