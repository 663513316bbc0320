"""Write heatkpi's outputs as text files, so that `diff -r` shows what a refactoring changed.

    python tests/benchmarks/record_outputs.py before --only results exports

The script uses only the public interface. Set PYTHONPATH to record another checkout.
"""

import argparse
import contextlib
import hashlib
import io
import json
import os
import random
import sys
import tempfile
import time
import zipfile
from pathlib import Path

# Run as a script, it finds its neighbours as pytest does.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

import numpy as np
import openpyxl
import yaml
from random_methods import LENGTHS, method_text, random_cases

import heatkpi
import heatkpi.cli

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
SUFFIXES = {"python": "py", "js": "mjs", "c": "c", "sql": "sql", "json": "json", "xlsx": "xlsx"}
# The examples have no series along these axes.
UNTOLD_AXES = {"solarbin": ["solarbin.time"], "tdhp": ["tdhp.time"]}
# A batch of this size takes the fast evaluator.
LARGE_BATCH = 4200


class Method:
    """A shipped method, or `random-SEED`. Its input files are written into the current folder."""

    def __init__(self, label):
        self.is_random = label.startswith("random-")
        if self.is_random:
            seed = int(label.removeprefix("random-"))
            Path("demo.yaml").write_text(method_text(seed), "utf-8")
            self.name, self.registry = "demo", heatkpi.load("demo.yaml")
            self.cases = random_cases(seed, 12)
        else:
            self.name, self.registry = label, heatkpi.load()
            text = (EXAMPLES / f"{label}.yaml").read_text("utf-8")
            steps = self.registry.evaluate(label, yaml.load(text, yaml.BaseLoader)).steps()
            self.cases = variations(
                {step["id"]: step["value"] for step in steps if step["origin"] == "supplied"}
            )
        self.about = self.registry.method(self.name)
        # The case with the most inputs stands for the method on the command line.
        fullest = max(self.cases, key=lambda case: sum(x is not None for x in case.values()))
        self.case = {id: x for id, x in fullest.items() if x is not None}
        Path("case.json").write_text(json.dumps(self.case), "utf-8")

    def run(self, *words):
        """The command, all that it printed, and its exit status."""
        own = ["--formulas", "demo.yaml"] if self.is_random else []
        out, err = io.StringIO(), io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
            status = heatkpi.cli.main([*words, *own])
        return f"$ heatkpi {' '.join(words)}\n{out.getvalue()}{err.getvalue()}exit {status}\n"

    def lengths(self):
        """The flags that fix each open axis at its length in the example, or else at 3."""
        found = {"demo.row": LENGTHS["row"]} if self.is_random else {}
        found |= dict.fromkeys(UNTOLD_AXES.get(self.name, ()), 3)
        for id, value in self.case.items():
            found |= dict(zip(self.registry[id].axes, np.shape(value), strict=False))
        return [f"--length={axis}={length}" for axis, length in found.items()]

    def questions(self, count):
        """Some results that are single numbers, each with an input that it depends on."""
        values = self.registry.evaluate(self.name, self.case)
        inputs = [id for id, x in self.case.items() if isinstance(x, float) and x]
        pairs = [
            (id, value, next(each for each in inputs if each in needed))
            for id, value in values.items()
            if isinstance(value, float) and np.isfinite(value)
            if {*inputs} & (needed := {*self.registry.inputs(id, [])})
        ]
        return random.Random(0).sample(pairs, min(count, len(pairs)))


def variations(example):
    """The example, and cases in which some of its numbers are scaled or 0."""
    rng = random.Random(0)

    def varied(value):
        is_changed = isinstance(value, float) and rng.random() < 0.07
        return value * rng.choice([0, 0.5, 0.8, 0.9, 0.95, 0.98]) if is_changed else value

    return [example, *({id: varied(x) for id, x in example.items()} for _ in range(6))]


def evaluated(method, target, inputs, describe):
    try:
        return describe(method.registry.evaluate(target, inputs))
    except heatkpi.Error as error:
        return f"error: {error}"


def explained(result):
    cases = range(min(3, *result.shape)) if result.shape else [0]
    explanations = (result.explain(case) for case in cases if case not in result.refused)
    return "\n".join([json.dumps(result.to_dict(), indent=1), *explanations])


def digested(result):
    """A large batch is recorded by its warnings and a hash of each result."""
    data = result.to_dict()
    data["refused"] = len(data["refused"])
    for id, values in data["results"].items():
        data["results"][id] = hashlib.sha256(json.dumps(values).encode()).hexdigest()
    return json.dumps(data, indent=1)


def results(method):
    yield "eval.txt", method.run("eval", method.name, "--input", "case.json", "--explain")
    for variant in method.about.variants:
        words = ["eval", method.name, "--input", "case.json", "--compare", variant]
        yield f"{variant}.txt", method.run(*words, "--format=json")
    for number, case in enumerate(method.cases):
        yield f"case-{number}.txt", evaluated(method, method.name, case, explained)
    batch = {id: [filled(method, id, case[id]) for case in method.cases] for id in method.cases[0]}
    yield "batch.txt", evaluated(method, method.name, batch, explained)
    large = {id: cases * (LARGE_BATCH // len(cases)) for id, cases in batch.items()}
    yield "large-batch.txt", evaluated(method, method.name, large, digested)
    # Named results refuse a case that lacks an input, and repeated calls run as generated code.
    if method.is_random:
        for number, id in enumerate(ids_of_formulas(method)):
            texts = [evaluated(method, id, case, explained) for case in [*method.cases, batch]]
            yield f"formula-{number}.txt", "\n".join(texts)


def ids_of_formulas(method):
    return [id for id in method.about.quantities if method.registry[id].role == "formula"]


def filled(method, id, value):
    """In a batch, an absent series keeps its length."""
    shape = [LENGTHS[axis.split(".")[1]] for axis in method.registry[id].axes if value is None]
    return np.full(shape, None).tolist() if shape else value


def exports(method):
    for to, suffix in SUFFIXES.items():
        words = ["export", method.name, "--to", to]
        for name, flags in {"open": [], "fixed": method.lengths()}.items():
            if name == "open" and to in ("sql", "xlsx"):
                continue
            yield f"{name}-{to}.txt", method.run(*words, f"--output=out/{name}.{suffix}", *flags)


def vectors(method):
    yield "vectors.txt", method.run("export", method.name, "--to=vectors", "--output=out/v.csv")


def documents(method):
    for to in ("md", "html", "docx"):
        yield f"{to}.txt", method.run("docs", method.name, "--to", to, f"--output=out/{to}")
    for to in ("html", "docx"):
        words = ["eval", method.name, "--input", "case.json", f"--report=out/report.{to}"]
        yield f"report-{to}.txt", method.run(*words)


def check(method):
    yield "check.txt", method.run("check", method.name, "--format=json")


def solve(method):
    for number, (target, value, unknown) in enumerate(method.questions(4)):
        known = {id: x for id, x in method.case.items() if id != unknown}
        Path("known.json").write_text(json.dumps(known), "utf-8")
        words = ["solve", f"{target}={value:.2e}", "--for", unknown, "--input", "known.json"]
        yield f"{number}.txt", method.run(*words, "--format=json")


def sensitivity(method):
    for number, (target, _, uncertain) in enumerate(method.questions(4)):
        value = method.case[uncertain]
        words = ["sensitivity", target, f"{uncertain}={value}+-{abs(value) / 50}", "--samples=1000"]
        yield f"{number}.txt", method.run(*words, "--input", "case.json", "--format=json")


KINDS = {
    kind.__name__: kind
    for kind in (results, exports, vectors, documents, check, solve, sensitivity)
}


def file_text(path):
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        names = (f"{name} = {each.attr_text}" for name, each in book.defined_names.items())
        cells = (
            f"{sheet.title}!{cell.coordinate} {getattr(cell.value, 'text', cell.value)!r}"
            for sheet in book
            for row in sheet.iter_rows()
            for cell in row
            if cell.value is not None
        )
        return "\n".join([*names, *cells])
    if path.suffix == ".docx":
        with zipfile.ZipFile(path) as archive:
            parts = (name for name in sorted(archive.namelist()) if name.startswith("word/"))
            xml = b"\n".join(archive.read(name) for name in parts if name.endswith(".xml"))
        return xml.decode().replace("><", ">\n<")
    return path.read_text("utf-8", "backslashreplace")


def record(kind, label, folder):
    """Run in a scratch folder, so that no output holds a path that differs between runs."""
    checkout = str(Path(heatkpi.__file__).resolve().parents[2])
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        os.environ["HEATKPI_CACHE"] = str(Path(scratch, "cache"))
        Path("out").mkdir()
        texts = dict(KINDS[kind](Method(label)))
        # The hidden list of a folder's files has hashes of zip files, which hold the time.
        written = (path for path in Path("out").rglob("[!.]*") if path.is_file())
        texts |= {f"{path}.txt": file_text(path) for path in written}
    for name, text in texts.items():
        path = folder / kind / label / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text.replace(scratch, ".").replace(checkout, "."), "utf-8")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.add_argument("--only", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument(
        "--methods",
        nargs="+",
        default=[*heatkpi.load().methods, *(f"random-{seed}" for seed in range(8))],
        help="shipped methods and random-SEED; default: all six, and the seeds 0 to 7",
    )
    arguments = parser.parse_args()
    print(f"Recording {Path(heatkpi.__file__).parent}")
    for kind in arguments.only:
        start = time.process_time()
        for label in arguments.methods:
            record(kind, label, arguments.folder.resolve())
        print(f"{kind}: {time.process_time() - start:.0f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
