"""Exported C finds the warnings that the engine gives. HEATKPI_SEEDS=100-140 tries other files."""

import json
import os
import random

import pytest
from export.engine_warnings import engine_warnings, lacking_cases, run_of
from export.oracle import selection, with_open_axes, with_vectors
from export.runners import c
from random_methods import _PART, LENGTHS, method_text, random_cases
from support import demo, load_files

SEEDS = range(*map(int, os.environ.get("HEATKPI_SEEDS", "0-4").split("-")))

PUMP = """
    kind: {choices: [air, brine]}
    P: {unit: kW, axes: bin, warnings: [{when: "P > 10[kW]", message: It is above the test.}]}
    h: {unit: h, axes: bin, range: {min: 0}}
    P_pump: {unit: kW, warnings: [{when: "P_pump > 1[kW]", message: 'The pump is "large" ≥ 1 kW'}]}
    P_grid: {unit: kW}
    Q: {unit: kWh, expr: "sum(P*h, where=h > 0)"}
    P_aux:
      unit: kW
      expr: 'Piecewise((P_pump, kind == "brine"), (0, True))'
      warnings: [{when: P_aux > P_grid, message: The grid is too weak}]
"""
CASE = {"demo.kind": "air", "demo.P": [1.0, 20.0], "demo.h": [5.0, 0.0], "demo.P_pump": 2.0}


@pytest.fixture(scope="module")
def pump():
    return demo(PUMP, "axes: {bin: {}}")


@pytest.fixture(scope="module")
def library(pump, tmp_path_factory):
    return c.Library(selection(pump, "demo"), tmp_path_factory.mktemp("c"), "pump")


@pytest.mark.parametrize(
    ("change", "count"),
    [
        ({}, 0),
        ({"demo.kind": "brine"}, 1),
        ({"demo.h": [5.0, 1.0]}, 1),
        ({"demo.kind": "brine", "demo.h": [5.0, 1.0]}, 2),
        ({"demo.h": None}, 0),
    ],
)
def test_a_warning_fires_only_in_the_branches_and_places_in_use(pump, library, change, count):
    case = {id: value for id, value in (CASE | change).items() if value is not None}
    status, _, fired = library.warnings(case)
    told = [text for text in pump.evaluate("demo", case).warnings if text.startswith("demo.P")]
    assert (status, len(fired)) == (0, count)
    assert [text for _, _, text in fired] == told
    assert all(text.startswith(f"{id}: ") for _, id, text in fired)


def test_a_refused_case_has_its_message_and_no_warning(library):
    case = CASE | {"demo.kind": "brine", "demo.h": [-1.0, 1.0]}
    assert library.warnings(case) == (*library.call(case)[:2], [])
    assert library.call(case)[0] == 1


def test_an_input_that_only_a_warning_reads_joins_the_inputs_with_given(pump, library, tmp_path):
    assert "demo.P_grid" not in library.inputs
    own = c.Library(selection(pump, "demo.P_aux"), tmp_path, "plain")
    assert "Only warnings read demo.P_grid" in (tmp_path / "plain.h").read_text("utf-8")
    own = c.Library(selection(pump, "demo.P_aux", ["P_grid"]), tmp_path, "given")
    case = {"demo.kind": "brine", "demo.P_pump": 0.5, "demo.P_grid": 0.1}
    assert [text for *_, text in own.warnings(case)[2]] == ["demo.P_aux: The grid is too weak"]


def test_a_long_message_is_whole(tmp_path):
    message = "é" * 3000
    own = demo(f"x: {{}}\ny: {{expr: x, warnings: [{{when: x > 0, message: {message}}}]}}")
    fired = c.Library(selection(own, "demo"), tmp_path, "a").warnings({"demo.x": 1})[2]
    assert fired == [(0, "demo.y", f"demo.y: {message}")]


def assert_the_engines_warnings(own, cases, library):
    done = run_of(own, cases)
    expected = engine_warnings(done, lacking_cases(done, len(cases)))
    for case, texts in zip(cases, expected, strict=True):
        status, _, fired = library.warnings(case)
        assert status or {text for *_, text in fired} == texts, case
    return expected


def test_a_shipped_method_warns_as_the_engine_does(registry, tmp_path):
    """test_fmu_differential.py compares the same flags for all shipped methods."""
    own, cases = with_vectors(registry, "tsm")
    assert any(assert_the_engines_warnings(own, cases, c.Library(own, tmp_path, "tsm")))


@pytest.mark.parametrize("seed", SEEDS)
def test_random_methods_warn_as_the_engine_does(seed, tmp_path):
    """Every number warns here, and there are few results, so each branch shows."""
    rng, method = random.Random(seed), json.loads(method_text(seed, with_instances=seed % 2))
    for name, about in method["quantities"].items():
        is_number = "position(" in about.get("expr", "") or not about.keys() & {"expr", "choices"}
        if is_number and "unit" not in about and "classify" not in about.get("expr", ""):
            when = rng.choice([f"{name} > 0.4", "a < 1", "r > 1", f"{name} < d"])
            about["warnings"] = [{"when": when, "message": f"Look at {name}"}]
    registry = load_files(demo=json.dumps(method), part=json.dumps(_PART))
    seen = set()
    for number, start in enumerate([-2, -5]):
        targets = [f"demo.{name}" for name in list(method["quantities"])[start:][:2]]
        is_open = "demo.row" in selection(registry, targets).plan.axes
        own = selection(registry, targets, lengths={"row": LENGTHS["row"]} if is_open else {})
        drawn = random_cases(seed, 40, with_instances=True)
        cases = [{id: case.get(id) for id in own.inputs} for case in drawn]
        opened, telling = with_open_axes(own, cases)
        exported, cases = (opened, telling) if number and telling else (own, cases)
        library = c.Library(exported, tmp_path, f"job{number}")
        seen |= {*map(frozenset, assert_the_engines_warnings(own, cases, library))}
    assert len(seen) > 1
