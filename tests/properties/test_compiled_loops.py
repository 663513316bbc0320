"""Loops that are compiled as C give what the plain evaluator gives, to the last bit."""

import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest
from benchmarks import speed_jobs, speed_ratings, speed_series
from properties.test_fast_ways import both_ways, calls_of, columns, drawn, formulas_of
from random_methods import random_cases, random_method
from support import demo, shared

import heatkpi
from heatkpi.engine.fast import blocks, layout, prepared, stretches
from heatkpi.engine.fast.compiled import fused, library, loop_code

EDGES = [0, -0.0, 1, 1 + 9e-13, 1 + 2e-12, -1, 0.1, 0.2, 0.3, 3, 1e-320, 1e200, 1.7e308, -1.7e308]
# Each reads x and y. A result that overflows must be undefined for whatever reads it next.
FORMULAS = [
    *("x + y", "x - y - 0.1", "-x*y", "x/y", "1/(x*y)", "0*(x + y)", "Abs(x*y)", "(x*y)^2"),
    *("sqrt(x*y)", "Min(x*y, 1)", "Max(x/y, y, 0)", "1/(x - y + 1)", "first_or*y"),
    *(f"Piecewise((2, x*y {sign} y), (3, True))" for sign in ("<", "<=", ">", ">=", "==", "!=")),
    "Piecewise((x, x > 0 and y > 0), (y, x > 1 or not y > 0.2))",
    "Piecewise((1, defined(x/y)), (x*x, True))",
    f"Piecewise({', '.join(f'(x*{n}/y, x/y < {n})' for n in range(loop_code._MANY_BRANCHES))})",
]


@pytest.fixture
def loops(monkeypatch):
    """Every program is compiled at once, and a fault in its C is not passed over."""
    pytest.importorskip("ziglang")
    if sys.platform != "linux":
        pytest.skip("loops are compiled on Linux alone")
    monkeypatch.delenv(library.VARIABLE, raising=False)
    monkeypatch.setattr(prepared, "WORTH_COMPILING", 1)
    monkeypatch.setattr(prepared, "suppress", lambda *errors: nullcontext())
    monkeypatch.setattr(layout, "LONG_ROW", 1)
    monkeypatch.setattr(stretches, "LONG", 300)
    monkeypatch.setattr(stretches, "MOST_PLACES", 300)
    monkeypatch.setattr(blocks, "MOST_VALUES", 500)
    return calls_of(monkeypatch, fused.Fused, "__call__")


def on_edges(axes, formulas):
    lines = [f"{name}: {{axes: {axes}}}" for name in "xy"]
    lines.append(f"first_or: {{axes: {axes}, default: 2*y}}")
    lines += [f"f{n}: {{axes: {axes}, expr: '{each}'}}" for n, each in enumerate(formulas)]
    return lines


@pytest.mark.parametrize(
    ("axes", "shape"), [("[]", (901,)), ("[t]", (83, 11)), ("[t]", (1, 913))], ids=str
)
def test_each_operation_on_edges_in_each_kind_of_loop(loops, axes, shape, monkeypatch):
    registry, rng = demo("\n".join(on_edges(axes, FORMULAS)), "axes: {t: {}}"), np.random
    x, y, other = rng.default_rng(0).choice([*EDGES, np.nan], (3, *shape))
    inputs = {"x": np.nan_to_num(x), "y": np.nan_to_num(y, nan=2), "first_or": other}
    printed = calls_of(monkeypatch, loop_code.LoopCode, "_expression")

    answer = both_ways(monkeypatch, 1000, registry.evaluate, formulas_of(registry, "demo"), inputs)

    assert "results" in answer
    assert {operation.name for *_, operation in printed} >= {
        *loop_code._PASSING,
        *loop_code._OF_FINITE.keys() - {"given"},
        *("net", "select", "power"),
    }


@pytest.mark.parametrize("shape", [(200, 3), (200, 8), (200, 29), (200, 141), (1, 1001)], ids=str)
def test_sums_and_extremes(loops, shape, monkeypatch):
    totals = ["sum(x*y)", "sum(x/y, where=y > 0)", "maximum(x*y)", "minimum(x - y)", "sum(x*1e308)"]
    lines = [*on_edges("[t]", []), *(f"f{n}: {{expr: '{f}'}}" for n, f in enumerate(totals))]
    registry, rng = demo("\n".join(lines), "axes: {t: {}}"), np.random.default_rng(0)
    x, y = rng.normal(size=(2, *shape))
    x[7::9, -1] = 1.7e308

    both_ways(monkeypatch, 1000, registry.evaluate, formulas_of(registry, "demo"), {"x": x, "y": y})

    assert loops


@pytest.mark.parametrize(
    "options",
    [
        "",
        ', below="hold", above="extend", where=ys != 2',
        ', below="extend", above="hold", order="any"',
        ', ends="extend", order="any", where=1/ys > 0.4',
    ],
)
def test_tables_whose_points_differ_by_case(loops, options, monkeypatch):
    y = f"y: {{axes: t, expr: 'interp(x, xs, ys{options})'}}"
    registry = demo(
        f"x: {{axes: t}}\nxs: {{axes: p}}\nys: {{axes: p}}\n{y}", "axes: {t: {}, p: {}}"
    )
    rng, x = np.random.default_rng(0), [*np.arange(-10, 50, 2) / 10, 1 + 1e-13, 1 - 1e-13, 1e308]
    printed = calls_of(monkeypatch, loop_code.LoopCode, "_interp")
    for points in (2, 4):
        xs = rng.choice([-1e308, 0, 0.5, 1, 1 + 1e-13, 2, 3, 4.2, 1e308], (600, points))
        xs[::2].sort()
        ys = rng.choice([1, 2, 2, 0, 0.3, -0.3, 0.1, -0.9, 1e308, -1e308], xs.shape)
        inputs = {"x": x, "xs": xs, "ys": ys}
        assert "results" in both_ways(monkeypatch, 1000, registry.evaluate, "demo.y", inputs)

    assert len(printed) == 2


@pytest.mark.parametrize("compiler", ["", "off"])
def test_a_condition_that_is_passed_on_outlasts_its_memory(loops, compiler, monkeypatch):
    monkeypatch.setenv(library.VARIABLE, compiler)
    # The select has too many branches for a loop, and `rung == 1` is just its first condition.
    branches = ", ".join(f"({n}, y < {n})" for n in range(2, 25))
    registry = demo(
        f"""
        x: {{axes: t}}
        y: {{}}
        rung: {{axes: t, expr: 'Piecewise((1, x < 1), {branches}, (25, True))'}}
        w: {{axes: t, expr: 'Piecewise((y, rung == 1), (x, True))'}}
        z: {{axes: t, expr: 'Piecewise((sum(w), rung == 1), (w, True))'}}
        """,
        "axes: {t: {}}",
    )
    x = np.random.default_rng(0).uniform(0, 3, (90, 5))

    both_ways(monkeypatch, 1000, registry.evaluate, "demo.z", {"x": x, "y": 9 * x[:, 0]})

    assert bool(loops) == (compiler != "off")


def test_a_loop_with_many_sums_fits_on_a_small_stack(loops, monkeypatch):
    sums = " + ".join(f"sum(x*{n}.5)" for n in range(50))
    registry = demo(f"x: {{axes: t}}\ny: {{expr: '{sums}'}}", "axes: {t: {}}")
    inputs = {"x": np.random.default_rng(0).random((120, 115))}
    expected = both_ways(monkeypatch, 1000, registry.evaluate, "demo.y", inputs)

    usual = threading.stack_size(256 * 1024)
    try:
        with ThreadPoolExecutor(1) as pool:
            assert pool.submit(registry.evaluate, "demo.y", inputs).result().to_dict() == expected
    finally:
        threading.stack_size(usual)
    assert loops


def test_random_methods(loops, monkeypatch):
    for seed in range(16):
        registry, rng = random_method(seed), random.Random(seed)
        targets = rng.sample(formulas_of(registry, "demo"), 4)
        both_ways(
            monkeypatch, 50, registry.evaluate, targets, columns(random_cases(seed, 120), rng)
        )

    assert len(loops) > 16


@pytest.mark.parametrize("method", heatkpi.load().methods)
def test_shipped_methods(loops, method, monkeypatch):
    registry, rng = heatkpi.load(), np.random.default_rng(0)
    targets = rng.choice(formulas_of(registry, method), 8, replace=False).tolist()
    for own in (targets[:4], targets[4:]):
        both_ways(monkeypatch, 80, registry.evaluate, own, drawn(registry, own, 200, rng))

    assert loops


def test_the_jobs_of_the_benchmark(loops, monkeypatch):
    shared("data", "keymark", "certificates.csv")
    registry = heatkpi.load()
    for targets, inputs in (
        (speed_jobs.TARGET, speed_jobs.as_categories(speed_jobs.drawn(999))),
        (speed_ratings.TARGETS, speed_ratings.drawn(300)),
        (speed_series.COVER_FACTORS, speed_series.log_of(2345)),
        ("ecodesign.SCOP", speed_series.certificates(registry)[::9]),
    ):
        loops.clear()
        assert "results" in both_ways(monkeypatch, 1000, registry.evaluate, targets, inputs)
        assert loops


@pytest.mark.parametrize("obstacle", ["none", "switched off", "no compiler runs"])
def test_only_much_work_is_compiled_and_numpy_always_remains(obstacle, monkeypatch, tmp_path):
    ziglang = pytest.importorskip("ziglang")
    monkeypatch.setenv(library.VARIABLE, "off" if obstacle == "switched off" else "")
    if obstacle == "no compiler runs":
        monkeypatch.setattr(ziglang, "__file__", str(tmp_path / "__init__.py"))
    monkeypatch.setattr(prepared, "WORTH_COMPILING", 25_000)
    loops = calls_of(monkeypatch, fused.Fused, "__call__")
    rate = demo("x: {}\ny: {expr: 2*x + 1}").compile("demo.y", ["x"])
    cases, counts = pd.DataFrame({"x": np.arange(10_000.0)}), []
    for _ in range(4):
        assert (rate(cases)["y"] == 2 * cases["x"] + 1).all()
        counts.append(len(loops))

    is_compiled = obstacle == "none" and sys.platform == "linux"
    assert counts == ([0, 0, 1, 2] if is_compiled else [0, 0, 0, 0])
