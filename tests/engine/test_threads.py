"""Large batches run in threads, and nothing that a user learns depends on their number."""

import multiprocessing
import os
import sys
import threading

import numpy as np
import pytest
from benchmarks import speed_jobs, speed_series

import heatkpi
from heatkpi.engine import threads
from heatkpi.engine.batches import batch
from heatkpi.engine.fast import blocks


@pytest.fixture
def started(monkeypatch):
    """A list that gets each thread that is started."""
    found, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda own: found.append(own) or start(own))
    monkeypatch.setenv(threads.VARIABLE, "3")
    return found


@pytest.fixture
def rate(registry, monkeypatch):
    """It rates 6,000 packages in small blocks. Some are refused, and some lack an input."""
    monkeypatch.setattr(blocks, "BLOCK_CASES", 200)
    monkeypatch.setattr(blocks, "LONG_CALL", 1)
    cases = speed_jobs.drawn(6_000)
    cases["GTY"][::701], cases["eta_wh"][5::903] = -1, np.nan
    evaluator = registry.compile([speed_jobs.TARGET], speed_jobs.NAMES)
    return lambda: evaluator(speed_jobs.as_text(cases)).to_dict()


def test_results_and_warnings_do_not_depend_on_the_number_of_threads(rate, started, monkeypatch):
    shared = rate()
    assert len(started) == 2
    assert not any(thread.is_alive() for thread in started)
    monkeypatch.setenv(threads.VARIABLE, "1")

    assert repr(rate()) == repr(shared)
    assert len(started) == 2
    assert len(shared["warnings"]) > 3


def test_calls_at_the_same_time_do_not_disturb_each_other(rate, started):
    expected, found = rate(), []
    callers = [threading.Thread(target=lambda: found.append(rate())) for _ in range(3)]
    for step in ("start", "join"):
        for caller in callers:
            getattr(caller, step)()

    assert found == [expected] * 3


def test_long_columns_are_checked_in_threads(registry, started, monkeypatch):
    monkeypatch.setattr(batch, "SHARED_VALUES", 100)
    log = speed_series.log_of(200)
    log["P_PV"][150] = log["dt"][7] = -1

    with pytest.raises(heatkpi.InputError, match=r"(?s)P_PV, value 151.*dt, value 8"):
        registry.evaluate(speed_series.COVER_FACTORS, log)
    assert started


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_has_its_own_threads(rate, started):
    expected = rate()
    if "fork" in multiprocessing.get_all_start_methods():
        child = multiprocessing.get_context("fork").Process(
            target=lambda: os._exit(rate() != expected or len(started) != 4)
        )
        child.start()
        child.join(60)
        assert child.exitcode == 0


def test_results_are_taken_in_order_and_each_thread_has_the_callers_error_state(started):
    together, found = threading.Barrier(3, timeout=60), []

    def work(item):
        together.wait()
        return item, np.geterr()["over"]

    with np.errstate(over="raise"):
        threads.in_order(work, range(30), found.append)

    assert found == [(item, "raise") for item in range(30)]


def test_the_error_of_the_earliest_item_is_raised(started):
    later_has_failed = threading.Event()

    def work(item):
        if item == 0:
            later_has_failed.wait(60)
        later_has_failed.set()
        raise ValueError(item)

    with pytest.raises(ValueError, match=r"^0$"):
        threads.in_order(work, range(9), print)


def test_calls_at_the_same_time_share_the_limit(started):
    found = []
    threads.in_order(lambda _: threads.in_order(str, "ab", found.append), range(3), id)

    assert sorted(found) == [*"aaabbb"]
    assert len(started) == 2


def test_no_thread_is_started_under_webassembly(started, monkeypatch):
    found = []
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "emscripten")
        threads.in_order(str, range(3), found.append)

    assert (found, started) == (["0", "1", "2"], [])


@pytest.mark.parametrize("text", ["0", "-1", "two", "1.5", "9" * 5000])
def test_a_bad_number_of_threads_is_an_error(text, monkeypatch):
    monkeypatch.setenv(threads.VARIABLE, text)

    with pytest.raises(heatkpi.InputError, match=r"HEATKPI_THREADS is .* no number of threads"):
        threads.most_threads()
