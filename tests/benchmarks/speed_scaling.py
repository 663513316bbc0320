"""What ten times the cases, rows or quantities cost."""

import os
import tempfile
from functools import partial
from unittest import mock

import numpy as np
from benchmarks import speed_by_hand as by_hand
from benchmarks import speed_jobs, speed_series
from benchmarks.speed_timing import Figure, check_agreement, timed, working_memory

import heatkpi
from heatkpi.publish.documentation import FORMATS, write_docs

_MOST_TIME = 11
_MOST_TIME_FOR_FORMULAS = 12
# Flat, but for the noise of Python's own objects.
_MOST_MEMORY = 1.1


def cases(bench):
    rate = speed_jobs.evaluator()
    drawn = [speed_jobs.drawn(size) for size in (speed_jobs.MANY, 10 * speed_jobs.MANY)]
    works = [partial(rate, speed_jobs.as_categories(own)) for own in drawn]
    check_agreement("NumPy", by_hand.package_efficiency(**drawn[1]), works[1]()[speed_jobs.TARGET])
    few, many = bench.race(*map(timed, works))
    yield Figure("10 million cases", many, "1 million", few, _MOST_TIME, is_cost=True)
    few, many = map(working_memory, works)
    work = "their working memory"
    yield Figure(work, many, "1 million", few, _MOST_MEMORY, is_cost=True, is_memory=True)


def rows(bench):
    logs = [speed_series.log_of(years * speed_series.MINUTES) for years in (1, 10)]
    rate = heatkpi.load().compile(speed_series.COVER_FACTORS, list(logs[0]))
    check_agreement("NumPy", by_hand.cover_factors(**logs[1]), list(rate(logs[1]).values()))
    few, many = bench.race(*(timed(partial(rate, log)) for log in logs))
    yield Figure("ten years of minutes", many, "one year", few, _MOST_TIME, is_cost=True)


def chain(folder, count):
    """A method in which each formula reads the one before it, and one from half-way back."""
    lines = ["method: chain", "quantities:", "  q0: {unit: kWh}"]
    lines += [
        f"  q{n}: {{unit: kWh, expr: 0.5*q{n - 1} + 0.5*q{n // 2}}}" for n in range(1, count + 1)
    ]
    (file := folder / f"chain{count}.yaml").write_text("\n".join(lines), "utf-8")
    return file


def quantities(bench):
    counts, values = (1_000, 10_000), np.linspace(1, 2, 20_000)
    files = {count: chain(bench.folder, count) for count in counts}
    rates = {}

    def prepare(count):
        rates[count] = heatkpi.load(files[count]).compile(f"chain.q{count}", "q0")

    def rate(count):
        return rates[count]({"q0": values})[f"chain.q{count}"]

    for work, function in (("loaded and compiled", prepare), ("run on 20,000 cases", rate)):
        few, many = bench.race(*(timed(partial(function, n)) for n in counts), most_rounds=3)
        work = f"10,000 formulas, {work}"
        yield Figure(work, many, "1,000 formulas", few, _MOST_TIME_FOR_FORMULAS, is_cost=True)
    check_agreement("the mean of equal values", values, rate(counts[1]))


def docs(bench):
    """What `heatkpi docs` does after its start: load the file, and write into a new folder."""
    files = [chain(bench.folder, count) for count in (3, 300, 3_000)]

    def write(file, to):
        folder = tempfile.mkdtemp(dir=bench.folder)
        # With a cache of its own, it finds no file that an earlier round has kept.
        with mock.patch.dict(os.environ, {"HEATKPI_CACHE": tempfile.mkdtemp(dir=bench.folder)}):
            write_docs(heatkpi.load(file)._calculations, None, folder, to)

    for to in FORMATS:
        warm_up, *sides = (timed(partial(write, file, to)) for file in files)
        warm_up()
        few, many = bench.race(*sides, most_rounds=3)
        work = f"docs of 3,000 formulas, as {to}"
        yield Figure(work, many, "300 formulas", few, _MOST_TIME_FOR_FORMULAS, is_cost=True)
