"""Every format runs for real, on each method's test vectors and on random formula files.

HEATKPI_SEEDS=100-140 tries other files.
"""

import importlib
import json
import os

import pytest
from export import databases
from export.oracle import disagreements, expectations, random_job, with_open_axes, with_vectors
from export.sql_warnings import compared_warnings, with_probes

import heatkpi
from heatkpi.engine.plan import steps_behind
from heatkpi.engine.planning.loops import loops_of
from heatkpi.operations import OPERATIONS

RUNNERS = ["python", "js", "c", "json", "xlsx", "duckdb", "postgresql"]
MAY_REFUSE = dict.fromkeys(["duckdb", "postgresql"], ("root", "state"))
SEEDS = range(*map(int, os.environ.get("HEATKPI_SEEDS", "0-14").split("-")))


def prepared(jobs):
    return {name: (*job, expectations(*job)) for name, job in jobs.items()}


@pytest.fixture(scope="module")
def vectors(registry):
    """The search for them is slow, so all tests that need them stand in this file."""
    return {name: registry.vectors(name) for name in registry.methods}


@pytest.fixture(scope="module")
def shipped(registry, vectors):
    jobs = {name: with_vectors(registry, name, vectors=own) for name, own in vectors.items()}
    jobs["a supplied yield"] = with_vectors(registry, "tsm.eta_wh_pack", ["GTY"], "as_printed")
    return prepared(jobs)


@pytest.fixture(scope="module")
def drawn():
    return prepared({f"seed {seed}": random_job(seed) for seed in SEEDS})


def needing(plan, operations):
    steps = {each.step for each in plan.operations if each.name in operations}
    return {plan.steps[step].id for step in plan.targets if steps & steps_behind(plan, [step])}


def assert_agreement(runner, jobs, folder):
    run = importlib.import_module(f"export.runners.{runner}").run
    all_answers = run([(selection, cases) for selection, cases, _ in jobs.values()], folder)
    faults = []
    for (name, (selection, cases, expected)), answers in zip(
        jobs.items(), all_answers, strict=True
    ):
        assert answers is not None, f"{name} was refused"
        refusable = needing(selection.plan, MAY_REFUSE.get(runner, ()))
        found = disagreements(selection, cases, expected, answers, refusable)
        faults += [f"{name}, {fault}" for fault in found][:3]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("source", ["shipped", "drawn"])
@pytest.mark.parametrize("runner", RUNNERS)
def test_each_format_agrees_with_the_engine(runner, source, request, tmp_path):
    assert_agreement(runner, request.getfixturevalue(source), tmp_path)


@pytest.mark.parametrize("source", ["shipped", "drawn"])
@pytest.mark.parametrize("runner", ["python", "js", "c"])
def test_code_agrees_where_the_inputs_tell_the_lengths(runner, source, request, tmp_path):
    """Code without --length has loops and a work space of another kind."""
    jobs = {}
    for name, (selection, cases, _) in request.getfixturevalue(source).items():
        opened, telling = with_open_axes(selection, cases)
        if opened.lengths != selection.lengths:
            assert telling, name
            jobs[name] = (opened, telling, expectations(selection, telling))
    assert len(jobs) > 3
    assert_agreement(runner, jobs, tmp_path)


@pytest.mark.parametrize("method", heatkpi.load().methods)
def test_conform_passes_on_the_cases_of_each_shipped_method(cli, vectors, method):
    own = vectors[method]
    own.write("v.csv")
    report = json.loads(cli(f"conform {method} v.csv --format json").out)
    assert report["agreeing"] == report["cases"] == len(own) <= 60
    assert (sorted(report["answers"]), report["warnings"]) == (sorted(own.results), [])
    assert len(own.unreached) <= 0.06 * len(own.reached)


@pytest.mark.parametrize("database", ["duckdb", "postgresql"])
def test_sql_gives_the_warnings_of_the_engine(database, shipped, drawn):
    """The random files get a warning on every quantity, which tells where it is needed."""
    jobs = [job[:2] for job in shipped.values()]
    jobs += [(with_probes(own, 4), cases) for own, cases, _ in drawn.values()]
    with getattr(databases, database)() as connection:
        found = [compared_warnings(connection, *job) for job in jobs]
    assert sum(len(set(map(frozenset, rows))) > 1 for rows in found) > 0.7 * len(jobs)


def test_the_random_files_use_every_operation_and_give_every_kind_of_answer(drawn):
    plans = (selection.plan for selection, _, _ in drawn.values())
    assert {each.name for plan in plans for each in plan.operations} == set(OPERATIONS)
    results = [own for _, _, expected in drawn.values() for own in expected.values()]
    values = [value for own in results for value in own.values]
    assert {type(value) for value in values} == {float, str, bool, list, type(None)}
    assert values.count(None) < len(values) / 3
    assert any(any(own.lacking) for own in results)


def test_the_random_files_use_the_features_that_leave_no_operation_of_their_own(drawn):
    plans = [selection.plan for selection, _, _ in drawn.values()]
    steps = [step for plan in plans for step in plan.steps]
    texts = " ".join(f"{step.text} {step.notes}" for step in steps)
    for words in ("[degF]", "[stere]", "capped(", "two.y", "bare numbers", "applies only when"):
        assert words in texts
    assert any(step.origin == "unknown" and step.axes for step in steps)
    assert {len(loop.states) for plan in plans for loop in loops_of(plan)} >= {1, 2}


@pytest.mark.parametrize("wrong", [1.82404, None, "A", True])
def test_a_wrong_answer_is_noticed(registry, wrong):
    selection, _ = with_vectors(registry, "tsm.f_sol_wh", ["GTY"])
    cases = [{"tsm.GTY": 1095.0, "tsm.climate": "average", "tsm.load_profile": "M"}]
    answers = [{"tsm.f_sol_wh": wrong}]
    assert list(disagreements(selection, cases, expectations(selection, cases), answers))
