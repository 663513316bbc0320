"""20 clients at once for 30 seconds: is every answer right, and does the memory stay flat?

Run it as: python tests/benchmarks/load.py
"""

import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

CLIENTS = 20
SECONDS = 30
# More than the server keeps plans for, so that its store fills and empties.
QUESTIONS = 300
MOST_GROWTH = 1.05


def main():
    sys.path.insert(0, str(Path(__file__).parents[1]))
    from serving import known_answers, load, running

    pairs = known_answers(QUESTIONS)
    with running() as server, server.client() as client, ThreadPoolExecutor(1) as pool:
        client.get("/").raise_for_status()
        warm_up = load(server, pairs, CLIENTS, lambda done: done < 25)
        end = time.monotonic() + SECONDS
        loading = pool.submit(load, server, pairs, CLIENTS, lambda _: time.monotonic() < end)
        sizes = []
        while not loading.done():
            sizes.append(psutil.Process(server.process.pid).memory_info().rss / 1e6)
            time.sleep(0.25)
    seen = loading.result()
    wrong = sum(not is_right for _, is_right in [*warm_up, *seen])
    times = statistics.quantiles([seconds * 1000 for seconds, _ in seen], n=100)
    first, last = max(sizes[: len(sizes) // 3]), max(sizes[-len(sizes) // 3 :])
    print(f"{len(seen)} answers in {SECONDS} s to {CLIENTS} clients, {wrong} wrong")
    print(f"median {times[49]:.0f} ms, 99th percentile {times[98]:.0f} ms")
    print(f"peak memory {first:.0f} MB in the first third, {last:.0f} MB in the last")
    return int(bool(wrong) or last > first * MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
