"""FMUs of all shipped methods and of random ones give the engine's results in FMPy.

To save time, gcc builds these, and the shipped methods get typical cases. With HEATKPI_FMU_FULL=1,
zig builds them, and they get their test vectors. HEATKPI_SEEDS=100-140 tries other files.
"""

import json
import os
import random
from dataclasses import replace

import numpy as np
import pytest
from export.fmus import Fmu, assert_agreement, with_gcc
from export.oracle import selection, with_vectors
from random_methods import _PART, LENGTHS, method_text, random_cases
from support import load_files

import heatkpi
from heatkpi.engine.plan import SCAN
from heatkpi.engine.results.explanation import jsonable
from heatkpi.export.fmu import binaries
from heatkpi.export.fmu.command import export
from heatkpi.export.fmu.time_axes import time_axes_of
from heatkpi.export.fmu.unit import unit_of
from heatkpi.export.vectors.inputs import Input
from heatkpi.review.sampling import constants_of, variable_of

IS_FULL = bool(os.environ.get("HEATKPI_FMU_FULL"))
SEEDS = range(*map(int, os.environ.get("HEATKPI_SEEDS", "0-6").split("-")))


@pytest.fixture(autouse=True)
def quick_compiler(monkeypatch):
    if not IS_FULL:
        monkeypatch.setitem(binaries.PLATFORMS, "linux64", with_gcc)


def exported(own, folder, time_axis=None):
    export(own, folder / "unit.fmu", time_axis, ["linux64"])
    return Fmu(folder / "unit.fmu")


def with_typical_cases(registry, name, count=8):
    own, rng = selection(registry, name), np.random.default_rng(0)
    lengths = {axis: own.lengths.get(axis, 3) for axis in own.plan.axes if axis != SCAN}
    cases, constants = [{} for _ in range(count)], constants_of(own.plan)
    for quantity in map(own.catalogue.quantity, own.inputs):
        variable = variable_of(quantity, quantity.id in own.optional, constants)
        drawing = Input(variable, tuple(lengths[axis] for axis in quantity.axes))
        values = drawing.usual(count, rng)
        values[drawing.is_refused(values)] = np.nan
        for case, value in zip(cases, jsonable(quantity, values), strict=True):
            case[quantity.id] = value
    return replace(own, lengths=lengths), cases


@pytest.mark.parametrize("name", list(heatkpi.load().methods))
def test_a_shipped_method_agrees_with_the_engine(registry, name, tmp_path):
    own, cases = (with_vectors if IS_FULL else with_typical_cases)(registry, name)
    time_axes = time_axes_of(selection(registry, name), None)
    count = own.lengths.get(time_axes[0], 3) if time_axes else 1
    own = replace(own, lengths={a: n for a, n in own.lengths.items() if a not in time_axes})
    assert assert_agreement(exported(own, tmp_path), unit_of(own), cases, count) > len(cases)


def drawn(seed):
    """A random method in which some inputs warn too."""
    rng, method = random.Random(seed), json.loads(method_text(seed, 20, seed % 2))
    for name in ("a", "d", "r", "s", "p"):
        when = rng.choice([f"{name} > 1", "sum(w) > 4", "b < 1"])
        method["quantities"][name]["warnings"] = [{"when": when, "message": f"Look at {name}"}]
    return selection(load_files(demo=json.dumps(method), part=json.dumps(_PART)), "demo")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_method_agrees_with_the_engine(seed, tmp_path):
    own, cases = drawn(seed), random_cases(seed, 12, with_instances=True)
    assert (
        assert_agreement(exported(own, tmp_path, "row"), unit_of(own, "row"), cases, LENGTHS["row"])
        > 50
    )
