"""Starts `heatkpi serve` for a test, and loads it with clients that know the right answers."""

import random
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import yaml
from support import ROOT

import heatkpi


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: Path

    def client(self):
        return httpx.Client(base_url=self.url, timeout=1200, trust_env=False)


@contextmanager
def running(*flags):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        log = Path(folder, "log")
        command = [sys.executable, "-m", "heatkpi", "serve", "--port", "0", *map(str, flags)]
        with log.open("wb") as file, subprocess.Popen(command, stderr=file) as process:
            try:
                while not (found := re.search(r"site at (\S+)/ ", log.read_text("utf-8"))):
                    assert process.poll() is None, log.read_text("utf-8")
                    time.sleep(0.05)
                yield Server(found[1], process, log)
            finally:
                process.terminate()
        assert "Traceback" not in log.read_text("utf-8"), log.read_text("utf-8")


def example(method):
    return yaml.safe_load((ROOT / f"examples/{method}.yaml").read_text("utf-8"))


def known_answers(count):
    """Bodies, each with what the registry gives in one thread. Few of them share a plan."""
    registry, chance, pairs = heatkpi.load(), random.Random(0), []
    examples = {method: example(method) for method in registry.methods}
    results = {method: list(registry.evaluate(method, examples[method])) for method in examples}
    for number in range(count):
        method = registry.methods[number % len(examples)]
        targets = chance.sample(results[method], 2) if number % 7 else [method]
        inputs = dict(examples[method])
        if method == "tsm":
            inputs["GTY"] = [chance.uniform(-100, 9000) for _ in range(100)]
        if number % 11 == 10:
            inputs[f"unknown_{number}"] = 1
        try:
            answer = registry.evaluate(targets, inputs).to_dict()
        except heatkpi.Error as error:
            answer = {"error": {"message": error.message, "mend": error.mend}}
        pairs.append(({"targets": targets, "inputs": inputs}, answer))
    return pairs


def load(server, pairs, clients, goes_on):
    """For each request, its seconds and whether the answer was right."""

    def ask(seed):
        chance, seen = random.Random(seed), []
        with server.client() as client:
            while goes_on(len(seen)):
                body, expected = chance.choice(pairs)
                response = client.post("/api/v1/evaluate", json=body)
                seen.append((response.elapsed.total_seconds(), response.json() == expected))
        return seen

    with ThreadPoolExecutor(clients) as pool:
        return [each for seen in pool.map(ask, range(clients)) for each in seen]
