"""Fuzzes the parsers with atheris, one after the other. docs/contributing/fuzzing.md tells how."""

import argparse
import importlib
import os
import pkgutil
import random
import re
import signal
import subprocess
import sys
import time
import traceback
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

TARGETS = ("expressions", "units", "numbers", "formulas", "tables")
LAYERS = ("language", "model", "inputs")
# Instrumented code is several times as slow. Processor time does not depend on the machine's load.
HANG_SECONDS = 10
MOST_MEGABYTES = 2000


class Hang(BaseException):
    """No `except Exception` on the way may swallow it."""


def target_named(name):
    return importlib.import_module(f"fuzz.targets.{name}")


def raise_hang(*_):
    raise Hang


def kind_of(error):
    """Finds of one type from one line count as one."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [f for f in frames if re.search("heatkpi|targets", f.filename)] or frames
    line = "" if isinstance(error, Hang) else f"-{own[-1].lineno}"
    return f"{type(error).__name__}-{Path(own[-1].filename).stem}{line}"


def recording(check, folder):
    """Keeps the shortest input of each kind of find, and lets the run go on."""

    def run(data):
        signal.setitimer(signal.ITIMER_PROF, HANG_SECONDS)
        try:
            check(data)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:
            signal.setitimer(signal.ITIMER_PROF, 0)
            path = folder / kind_of(error)
            if not path.exists() or len(data) < path.stat().st_size:
                path.write_bytes(data)
                path.with_suffix(".txt").write_text(traceback.format_exc(), "utf-8", "replace")
        signal.setitimer(signal.ITIMER_PROF, 0)

    return run


def word_mutator(by_bytes, words):
    """Most changes of a byte only make a typo, so every other change is to whole words."""

    def mutate(data, most, seed):
        rng = random.Random(seed)
        pieces = re.findall(rb"[\w\x80-\xff]+|\W", data)
        if not pieces or rng.random() < 0.5:
            return by_bytes(data, most)
        start = rng.randrange(len(pieces))
        new = rng.choice(rng.choice([words, pieces]))
        pieces[start : start + rng.choice([0, 1, 1, 1, 2, 3])] = [new]
        return b"".join(pieces)[:most]

    return mutate


def fuzz(name, seconds, folder):
    """Never returns: libFuzzer ends the process."""
    import atheris

    with atheris.instrument_imports(include=["heatkpi"]):
        for layer in LAYERS:
            package = importlib.import_module(f"heatkpi.{layer}")
            for module in pkgutil.iter_modules(package.__path__):
                importlib.import_module(f"{package.__name__}.{module.name}")
    target = target_named(name)
    seeds = target.seeds()
    for number, seed in enumerate(seeds):
        (folder / "corpus" / f"seed-{number}").write_bytes(seed)
    words = sorted({word for seed in seeds for word in re.findall(rb"[\w\x80-\xff]+|\W", seed)})
    edges = [word.encode() for word in target.EDGES]
    signal.signal(signal.SIGPROF, raise_hang)
    flags = [
        f"-max_total_time={seconds}",
        f"-max_len={target.LONGEST}",
        f"-rss_limit_mb={MOST_MEGABYTES}",
        f"-artifact_prefix={folder / 'finds'}{os.sep}",
        "-timeout=300",
        "-report_slow_units=300",
        "-print_final_stats=1",
    ]
    # Fuzz() replaces atheris.Mutate, so it is looked up on each call.
    mutator = word_mutator(
        lambda *given: atheris.Mutate(*given), words + edges * (len(words) // len(edges) + 1)
    )
    atheris.Setup(
        [sys.argv[0], str(folder / "corpus"), *flags],
        recording(target.check, folder / "finds"),
        custom_mutator=mutator,
    )
    atheris.Fuzz()


def report(name, seconds, output):
    """Runs one target in a process of its own, and says whether it found nothing."""
    folder = output / name
    for part in ("corpus", "finds"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    started, used_before = time.time(), sum(os.times()[2:4])
    command = [sys.executable, __file__, name, f"--seconds={seconds}", f"--output={output}"]
    with (folder / "log.txt").open("wb") as log:
        status = subprocess.run([*command, "--in-process"], stdout=log, stderr=log).returncode
    runs = re.search(rb"number_of_executed_units: (\d+)", (folder / "log.txt").read_bytes())
    finds = [p for p in (folder / "finds").iterdir() if not p.suffix]
    finds = sorted(path for path in finds if path.stat().st_mtime >= started)
    used = sum(os.times()[2:4]) - used_before
    print(f"{name}: {int(runs[1]) if runs else 0:,} runs in {used:.0f} s of processor time")
    print(*(f"  {path}\n" for path in finds), sep="", end="", flush=True)
    if status:
        print(f"  ended early: see {folder / 'log.txt'}", flush=True)
    return not finds and not status


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("--seconds", type=int, default=600, help="for each target")
    parser.add_argument("--output", type=Path, default=Path(".fuzz_cache"))
    parser.add_argument("--replay", type=Path, metavar="FILE", help="run one input again")
    parser.add_argument("--in-process", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    names = arguments.targets or TARGETS
    if set(names) - set(TARGETS) or (arguments.replay and len(names) > 1):
        parser.error(f"name a target: {', '.join(TARGETS)}")
    if arguments.replay:
        target_named(names[0]).check(arguments.replay.read_bytes())
        return 0
    if arguments.in_process:
        fuzz(names[0], arguments.seconds, arguments.output / names[0])
    clean = [report(name, arguments.seconds, arguments.output) for name in names]
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
