"""Rates a CSV file of a million rows and one of ten million, from file to file. Linux only."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

BLOCK_ROWS = 100_000


def write_products(path, rows):
    rng = np.random.default_rng(0)
    yields = rng.uniform(500, 12000, BLOCK_ROWS)
    climates = rng.choice(["average", "colder", "warmer"], BLOCK_ROWS)
    profiles = rng.choice(["M", "L", "XL", "XXL"], BLOCK_ROWS)
    cases = enumerate(zip(yields, climates, profiles, strict=True))
    block = "".join(f"A{n},{gty:.1f},{climate},{size}\n" for n, (gty, climate, size) in cases)
    with path.open("w", encoding="utf-8") as file:
        file.write("model,GTY,climate,load_profile\n")
        file.writelines([block] * (rows // BLOCK_ROWS))


def measure(folder, rows):
    """Seconds, and the highest resident memory in MB."""
    write_products(folder / "in.csv", rows)
    command = "-m heatkpi eval tsm.f_sol_wh --input in.csv --output out.csv"
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *command.split()], cwd=folder, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    with (folder / "out.csv").open("rb") as file:
        assert (status, sum(1 for _ in file)) == (0, rows + 1)
    return seconds, usage.ru_maxrss / 1024


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        figures = {rows: measure(Path(name), rows) for rows in (1_000_000, 10_000_000)}
    for rows, (seconds, megabytes) in figures.items():
        print(f"{rows:>10,} rows  {seconds:5.1f} s  {megabytes:4.0f} MB")
    print(f"ratio of the times: {figures[10_000_000][0] / figures[1_000_000][0]:.1f}")
