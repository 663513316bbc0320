"""The yields of 100 collectors over a year of hours, by iso9806 and by hand-written NumPy.

All stand at one site on one plane, so both sides compute the sun and the sky once.
"""

import numpy as np
from benchmarks.speed_by_hand import _POSITIVE, _check
from benchmarks.speed_timing import Figure, check_agreement, timed

import heatkpi

COLLECTORS, HOURS = 100, 8760
SITE = {"lat": 49.8, "lon": 9.9, "tz": 1.0, "tilt": 35.0, "azimuth": 180.0, "dt": 1.0}
ANGLES = np.arange(0.0, 91, 10)
# All other inputs are 0 or more.
_RANGES = {"lat": (-90, 90), "lon": (-180, 180), "tz": (-12, 14), "tilt": (0, 90), "day": (1, 366)}
_RANGES |= {"azimuth": (0, 360), "hour": (0, 24), "T_a": (-273.15,), "dt": (_POSITIVE,)}
_RANGES |= {"eta0_b": (0, 1), "Kd": (0, 2), "K_tab": (0, 2)}


def weather():
    rng = np.random.default_rng(0)
    day, hour = np.arange(HOURS) // 24 + 1.0, np.arange(HOURS) % 24 + 0.5
    summer = -np.cos(2 * np.pi * (day + 10) / 365)
    height = np.maximum(0.3 * summer - 0.62 * np.cos(2 * np.pi * (hour - 0.3) / 24), 0)
    G_h = 1000 * height * rng.uniform(0.2, 1, HOURS)
    T_a = 9 + 9 * summer + 8 * height + rng.normal(0, 3, HOURS)
    G_dh = G_h * rng.uniform(0.2, 1, HOURS)
    return {"day": day, "hour": hour, "T_a": T_a, "G_h": G_h, "G_dh": G_dh}


def datasheets():
    rng = np.random.default_rng(1)
    ranges = {"eta0_b": (0.5, 0.8), "Kd": (0.85, 1), "a1": (1, 4), "a2": (0.003, 0.02)}
    found = {name: rng.uniform(*ends, COLLECTORS) for name, ends in ranges.items()}
    steepness = rng.uniform(3, 5, (COLLECTORS, 1))
    return found | {"K_tab": np.maximum(1 - np.tan(np.radians(ANGLES / 2)) ** steepness, 0)}


def light_by_hand(lat, lon, tz, tilt, azimuth, day, hour, G_h, G_dh):
    """The angle of incidence in degrees, and the beam and the diffuse light on the plane."""
    lat, tilt, azimuth = np.radians([lat, tilt, azimuth])
    B = 2 * np.pi * (day - 1) / 365
    E_t = 0.0000075 + 0.001868 * np.cos(B) - 0.032077 * np.sin(B)
    E_t -= 0.014615 * np.cos(2 * B) + 0.040849 * np.sin(2 * B)
    delta = np.radians(23.45) * np.sin(2 * np.pi * (284 + day) / 365)
    omega = np.radians(15 * (hour - tz - 12) + lon) + E_t
    cos_delta, sin_delta = np.cos(delta), np.sin(delta)
    noon = cos_delta * np.cos(omega)
    up = np.cos(lat) * noon + np.sin(lat) * sin_delta
    south, west = np.sin(lat) * noon - np.cos(lat) * sin_delta, cos_delta * np.sin(omega)
    normal = up * np.cos(tilt) - (south * np.cos(azimuth) + west * np.sin(azimuth)) * np.sin(tilt)
    G_on = 1367 * (1 + 0.033 * np.cos(2 * np.pi * day / 365))
    is_up = up > np.cos(np.radians(88))
    G_sun = np.where(is_up, np.minimum(np.maximum(G_h - G_dh, 0) / up, G_on), 0)
    G_sky, A_i, facing = np.maximum(G_h - G_sun * up, 0), G_sun / G_on, np.maximum(normal, 0)
    sky = A_i * facing / np.maximum(up, 0.01745) + np.maximum(1 - A_i, 0) * (1 + np.cos(tilt)) / 2
    G_d = G_sky * sky + G_h * 0.2 * (1 - np.cos(tilt)) / 2
    return np.degrees(np.arccos(np.clip(normal, -1, 1))), G_sun * facing, G_d


def yields_by_hand(eta0_b, Kd, a1, a2, K_tab, T_a, dt, **site):
    """One collector at a time stays in the cache, and is quicker than one array for them all."""
    given = {"eta0_b": eta0_b, "Kd": Kd, "a1": a1, "a2": a2, "K_tab": K_tab, "T_a": T_a, "dt": dt}
    for name, values in (given | site).items():
        _check(np.asarray(values), *_RANGES.get(name, (0,)))
    theta, G_b, G_d = light_by_hand(**site)
    dT = np.array([[25.0], [50.0], [75.0]]) - T_a
    dT2, found = dT**2, np.empty((len(eta0_b), 3))
    for i, table in enumerate(K_tab):
        gain = eta0_b[i] * (np.interp(theta, ANGLES, table) * G_b + Kd[i] * G_d)
        found[i] = np.maximum(gain - a1[i] * dT - a2[i] * dT2, 0).sum(axis=1)
    return found * dt / 1000


def collectors(bench):
    numbers = SITE | weather() | datasheets()
    inputs = numbers | {"iam": "table"}
    rate = heatkpi.load().compile(["iso9806.GTY_A"], list(inputs))
    check_agreement("NumPy", yields_by_hand(**numbers), rate(inputs)["GTY_A"], 1e-10)
    ours, theirs = bench.race(timed(lambda: rate(inputs)), timed(lambda: yields_by_hand(**numbers)))
    yield Figure(
        f"yields of {COLLECTORS} collectors, a year", ours, "hand-written NumPy", theirs, 1
    )
