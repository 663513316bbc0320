"""A solar store with three layers, hour by hour, beside loops that are written by hand."""

from functools import partial

import numpy as np
from benchmarks.speed_timing import Figure, check_agreement, timed, working_memory

import heatkpi

HOURS = 8760
CASES = 1000
_MOST_TIME = 12

METHOD = """
method: store
axes:
  time: {title: Hours}
quantities:
  G:      {unit: W/m2, axes: time, range: {min: 0}}
  T_a:    {unit: degC, axes: time}
  draw:   {title: Hot water drawn, unit: l, axes: time, range: {min: 0}}
  A:      {title: Collector area, unit: m2, range: {min: 0}}
  V:      {title: Volume of one layer, unit: l, range: {above: 0}}
  dt:     {unit: h, value: 1}
  rho_c:  {unit: Wh/(l*K), value: 1.163}
  eta_0:  {default: 0.75}
  a_1:    {unit: W/m2K, default: 3.5}
  UA:     {title: Heat loss of one layer, unit: W/K, default: 0.6}
  T_cold: {unit: degC, default: 10}
  T_room: {unit: degC, default: 15}
  T_set:  {unit: degC, default: 55}
  T_max:  {unit: degC, default: 90}
  C:      {unit: Wh/K, expr: rho_c*V}
  loss:   {expr: UA*dt/C}
  share:  {axes: time, expr: draw/V}
  B_0:    {unit: degC, axes: time, expr: "previous(B, T_cold)"}
  M_0:    {unit: degC, axes: time, expr: "previous(M, T_cold)"}
  U_0:    {unit: degC, axes: time, expr: "previous(U, T_set)"}
  Q_col:  {unit: Wh, axes: time, expr: "Max(0, A*dt*(eta_0*G - a_1*(B_0 - T_a)))"}
  B:
    title: Bottom layer
    unit: degC
    axes: time
    expr: Min(T_max, B_0 + Q_col/C + share*(T_cold - B_0) - loss*(B_0 - T_room))
  M: {unit: degC, axes: time, expr: "Max(B, M_0 + share*(B_0 - M_0) - loss*(M_0 - T_room))"}
  U_free: {unit: degC, axes: time, expr: "Max(M, U_0 + share*(M_0 - U_0) - loss*(U_0 - T_room))"}
  U: {title: Upper layer, unit: degC, axes: time, expr: "Max(T_set, U_free)"}
  Q_backup: {unit: Wh, expr: "C*sum(U - U_free)"}
  goal:     {unit: Wh}
  A_needed: {unit: m2, expr: "root(Q_backup - goal, A, 0, 20[m2])"}
"""


def weather(hours):
    rng, hour = np.random.default_rng(0), np.arange(hours)
    season, day = -np.cos(2 * np.pi * hour / HOURS), -np.cos(2 * np.pi * hour / 24)
    return {
        "G": np.maximum(day, 0) * (600 + 300 * season) * rng.random(hours),
        "T_a": 10 + 9 * season + 4 * day,
        "draw": rng.uniform(0, 16, hours),
    }


def python_loop(G, T_a, draw, A, V):
    eta_0, a_1, T_cold, T_room, T_set, T_max = 0.75, 3.5, 10.0, 15.0, 55.0, 90.0
    C = 1.163 * V
    loss, B, M, U, raised = 0.6 / C, T_cold, T_cold, T_set, 0.0
    for g, air, litres in zip(G.tolist(), T_a.tolist(), draw.tolist(), strict=True):
        share = litres / V
        Q_col = max(0.0, A * (eta_0 * g - a_1 * (B - air)))
        bottom = min(T_max, B + Q_col / C + share * (T_cold - B) - loss * (B - T_room))
        middle = max(bottom, M + share * (B - M) - loss * (M - T_room))
        free = max(middle, U + share * (M - U) - loss * (U - T_room))
        B, M, U = bottom, middle, max(T_set, free)
        raised += U - free
    return C * raised


def numpy_loop(G, T_a, draw, A, V):
    eta_0, a_1, T_cold, T_room, T_set, T_max = 0.75, 3.5, 10.0, 15.0, 55.0, 90.0
    C = 1.163 * V
    loss, raised = 0.6 / C, np.zeros_like(C)
    B, M, U = (np.full_like(C, start) for start in (T_cold, T_cold, T_set))
    for g, air, litres in zip(G.tolist(), T_a.tolist(), draw.tolist(), strict=True):
        share = litres / V
        Q_col = np.maximum(0.0, A * (eta_0 * g - a_1 * (B - air)))
        bottom = np.minimum(T_max, B + Q_col / C + share * (T_cold - B) - loss * (B - T_room))
        middle = np.maximum(bottom, M + share * (B - M) - loss * (M - T_room))
        free = np.maximum(middle, U + share * (M - U) - loss * (U - T_room))
        B, M, U = bottom, middle, np.maximum(T_set, free)
        raised += U - free
    return C * raised


def _registry(bench):
    (file := bench.folder / "store.yaml").write_text(METHOD, "utf-8")
    return heatkpi.load(file)


def _rows(bench, work, sizes, rival, by_hand, most_rounds=None):
    year, decade = weather(HOURS) | sizes, weather(10 * HOURS) | sizes
    rate = _registry(bench).compile("store.Q_backup", list(year))
    check_agreement(rival, by_hand(**year), rate(year)["Q_backup"], 1e-9)
    ours, theirs = bench.race(timed(partial(rate, year)), timed(partial(by_hand, **year)))
    yield Figure(f"a store over a year, {work}", ours, rival, theirs, 1)
    works = [partial(rate, year), partial(rate, decade)]
    few, many = bench.race(*map(timed, works), most_rounds=most_rounds)
    yield Figure(f"ten years, {work}", many, "one year", few, _MOST_TIME, is_cost=True)
    return works[0]


def one_case(bench):
    yield from _rows(bench, "one case", {"A": 4.0, "V": 100.0}, "a Python loop", python_loop)


def many_cases(bench):
    rng = np.random.default_rng(1)
    sizes = {"A": rng.uniform(2, 10, CASES), "V": rng.uniform(60, 300, CASES)}
    year = yield from _rows(bench, f"{CASES:,} cases", sizes, "a NumPy loop", numpy_loop, 3)
    one_series = 8 * HOURS * CASES
    work, beside = "its working memory for a year", "one series of all cases"
    yield Figure(work, working_memory(year), beside, one_series, is_cost=True, is_memory=True)


def root(bench):
    case, registry = weather(HOURS) | {"V": 100.0}, _registry(bench)
    goal = python_loop(**case, A=4.0)
    find = partial(registry.evaluate, "store.A_needed", case | {"goal": goal})
    check_agreement("the area behind the goal", 4.0, find()["A_needed"], 1e-9)
    once = partial(registry.evaluate, "store.Q_backup", case | {"A": 4.0})
    ours, theirs = bench.race(timed(find), timed(once), most_rounds=3)
    yield Figure("a root around that year", ours, "one case", theirs, is_cost=True)
