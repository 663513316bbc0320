"""Frames that are cut into parts, alone and on a Dask cluster of two processes."""

import re
import subprocess
import sys

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from dask.distributed import Client, LocalCluster
from support import ROOT, demo

import heatkpi

QUANTITIES = """
    Q: {unit: kWh, range: {min: 0}}
    W: {unit: kWh, range: {min: 0}}
    site: {choices: [north, south]}
    bonus: {by: site, values: {north: 1, south: 0}}
    P: {unit: kW, axes: point, range: {min: 0}}
    SPF: {expr: Q/W + bonus}
    is_good: {expr: SPF > 3}
    grade: {choices: [A, B], expr: 'Piecewise(("A", is_good), ("B", True))'}
    P_sum: {expr: sum(P), unit: kW}
    P_twice: {expr: 2*P, unit: kW, axes: point}
"""


def compiled(targets, supplied):
    """Its folder is gone by the time that this returns."""
    return demo(QUANTITIES, "axes: {point: {length: 2}}").compile(targets, supplied)


@pytest.fixture(scope="module")
def rate():
    return compiled(["demo.SPF", "demo.is_good", "demo.grade"], ["Q", "W", "site"])


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **options) as cluster, Client(cluster) as client:
        yield client


def write_parts(folder, frame, edges):
    folder.mkdir()
    for number, (start, end) in enumerate(zip(edges, [*edges[1:], None], strict=True)):
        frame.iloc[start:end].to_parquet(folder / f"part.{number}.parquet", index=False)
    return folder


def test_the_manuals_script_rates_partitioned_parquet(tmp_path):
    # Abrecht 2024, Table 5, profile M: 182 % for 1095 kWh/a.
    cases = pd.DataFrame({"GTY": [1095, -1] * 5, "climate": "average", "load_profile": "M"})
    write_parts(tmp_path / "cases", cases, [0, 4, 4, 7])
    script = re.search(
        r"```python\n(.*?)```", (ROOT / "docs/plugging-in/dask.md").read_text("utf-8"), re.S
    )[1]
    (tmp_path / "script.py").write_text(script, "utf-8")
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    rated = pd.read_parquet(tmp_path / "rated")
    assert list(rated["tsm.f_sol_wh"]) == pytest.approx([1.82, np.nan] * 5, abs=0.005, nan_ok=True)
    assert list(rated["refused"].notna()) == [False, True] * 5


@pytest.mark.parametrize(
    ("site_type", "options"),
    [("string", {}), ("category", {}), ("string", {"dtype_backend": "pyarrow"})],
)
def test_workers_rate_a_method_whose_folder_they_never_read(
    client, rate, tmp_path, site_type, options
):
    cases = pd.DataFrame(
        {
            "model": range(7),
            "Q": [8, 6, -1, None, 4, 4, 9],
            "W": [2, 3, 1, 1, 0, 2, 3],
            "site": pd.array(["south"] * 5 + [None, "north"], dtype=site_type),
        }
    )
    # The second part is empty, and the third is wholly refused.
    folder = write_parts(tmp_path / "cases", cases, [0, 2, 2, 4])
    lazy = dd.read_parquet(folder, **options).map_partitions(rate.evaluate_frame)
    parts = client.gather(client.compute(lazy.to_delayed()))
    assert [len(part) for part in parts] == [2, 0, 2, 3]
    added = ["demo.SPF", "demo.is_good", "demo.grade", "refused"]
    assert all(part[added].dtypes.equals(lazy[added].dtypes) for part in parts)

    rated = lazy.compute()
    assert list(rated["model"]) == list(range(7))
    assert list(rated["demo.SPF"].fillna(-1)) == [4, 2, -1, -1, -1, -1, 4]
    assert "".join(rated["demo.grade"].astype("string").fillna("-")) == "AB----A"
    assert list(rated["demo.is_good"].dropna()) == [True, False, True]
    assert list(rated["refused"].notna()) == [False, False, True, True, False, True, False]
    assert "outside its range" in rated["refused"].iloc[2]


def test_a_plain_call_works_in_map_partitions_too(client, rate):
    cases = pd.DataFrame({"Q": [8.0, 6, -1, 9], "W": 2.0, "site": pd.Categorical(["south"] * 4)})
    lazy = dd.from_pandas(cases, npartitions=2).query("Q > 8 or Q < 0")
    rated = lazy.map_partitions(lambda part: rate(part).to_pandas())["demo.SPF"].compute()
    assert rated.fillna(-1).to_dict() == {2: -1, 3: 4.5}


def test_a_missing_column_is_told_before_any_work(rate):
    with pytest.raises(ValueError, match=r"demo\.site"):
        dd.from_pandas(pd.DataFrame({"Q": [1], "W": [1]})).map_partitions(rate.evaluate_frame)


def test_rows_never_become_the_places_of_a_series():
    rate = compiled(["demo.P_sum", "demo.P_twice"], ["P"])
    assert list(rate.evaluate_frame(pd.DataFrame({"P": [1, 5]}))["demo.P_sum"]) == [2, 10]
    frame = pd.DataFrame({"P#2 (W)": [500, -1], "P#1": [1, 2]}, index=[7, 7])
    rated = rate.evaluate_frame(frame)
    assert list(rated.iloc[0, 2:5]) == [1.5, 2, 1]
    assert "demo.P, value 2" in rated["refused"].iloc[1]
    assert rate.evaluate_frame(frame.iloc[:0]).dtypes.equals(rated.dtypes)


def test_a_second_evaluator_keeps_the_first_ones_reasons(rate):
    frame = pd.DataFrame({"Q": [-1, 1], "W": 1, "site": "North", "P": [1, None]}, index=[0, 0])
    rated = compiled(["demo.P_sum"], ["P"]).evaluate_frame(rate.evaluate_frame(frame))
    assert [reason[:6] for reason in rated["refused"]] == ["demo.Q", "demo.P"]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"P#2": [1]}, "lacks a column"),
        ({"P#0": [1]}, "is no place"),
        ({"P": [1], "P#1": [1]}, "supplied twice"),
        ({"P": [[1, 2]]}, "hold lists"),
        ({"P (kWh)": [1]}, "cannot convert"),
    ],
)
def test_unusable_columns_are_named(columns, message):
    with pytest.raises(heatkpi.InputError, match=message):
        compiled(["demo.P_sum"], ["P"]).evaluate_frame(pd.DataFrame(columns))
