"""What a release offered keeps working.

released.txt only ever grows. `python tests/promises/test_promises.py` adds what is new to it.
"""

import gzip
import importlib
import inspect
import json
import pickle
from dataclasses import fields
from pathlib import Path

import pytest

import heatkpi
from heatkpi import old_paths
from heatkpi.cli.arguments import COMMANDS, parser_of
from heatkpi.export.vectors.cases import Vectors
from heatkpi.inputs.options import SeriesOptions, TableOptions
from heatkpi.language import file_format
from heatkpi.language.functions import FUNCTIONS
from heatkpi.language.shapes import Entry, keys_of
from heatkpi.model.library import Library
from heatkpi.model.objects import Method, Quantity
from heatkpi.model.plugins import GROUP
from heatkpi.review.conformance.report import Conformance
from heatkpi.review.diff.report import Diff
from heatkpi.review.report import Report
from heatkpi.review.sensitivity.report import Sensitivity
from heatkpi.review.solving.answer import Answer
from heatkpi.server.app import create_app

HERE = Path(__file__).parent
RELEASED = HERE / "released.txt"
EXPORT_SCHEMA = HERE.parents[1] / "registry/heatkpi/export/json/export.schema.json"
# Of what the public functions return, the manual promises these names.
RETURNED = {
    Answer: "closest defaults is_complete searched solutions to_dict warnings",
    Conformance: """agreeing alternatives answers cases citation differing divergences editions
        fingerprint fitting_tol matching_variants ok refused taken_as_inputs to_dict variants
        warnings""",
    Diff: "affected changes claims ok products to_dict",
    Method: "edition quantities source status title",
    Quantity: "axes boundary choices description evidence expr id kind ref role symbol title unit",
    Report: "accepted claims examples findings notices ok to_dict",
    Sensitivity: "results samples_outside to_dict warnings",
    Vectors: "inputs results write",
}


def python_names(path, thing):
    yield f"python {path}"
    if inspect.isclass(thing):
        for name, member in vars(thing).items():
            if not name.startswith("_"):
                yield from python_names(f"{path}.{name}", member)
    elif inspect.isfunction(thing):
        for place, parameter in enumerate(inspect.signature(thing).parameters.values()):
            how = "by name" if parameter.kind is parameter.KEYWORD_ONLY else f"in place {place}"
            is_optional = parameter.default is not parameter.empty
            if parameter.kind is parameter.VAR_KEYWORD:
                options = SeriesOptions if path.endswith("_series") else TableOptions
                yield from (f"python {path} takes {each.name} by name" for each in fields(options))
            elif parameter.name != "self":
                yield f"python {path} takes {parameter.name} {how}{', optionally' * is_optional}"


def documented_attributes():
    for returned, names in RETURNED.items():
        own = {*dir(returned), *returned.__annotations__}
        yield from (
            f"python {returned.__name__}.{name}" for name in own.intersection(names.split())
        )


def schema_keys(schema):
    if isinstance(schema, dict):
        yield from (f"export key {key}" for key in schema.get("properties", ()))
        schema = list(schema.values())
    for part in schema if isinstance(schema, list) else ():
        yield from schema_keys(part)


def flags(command):
    yield f"command {command}"
    for action in parser_of(command)._actions:
        for flag in set(action.option_strings) - {"-h", "--help"}:
            yield f"command {command} {flag}"
            yield from (f"command {command} {flag} {choice}" for choice in action.choices or ())


def ids(method):
    for id, quantity in method.quantities.items():
        yield f"quantity {id} in {quantity.unit}" + "".join(f" along {a}" for a in quantity.axes)
        if quantity.choices:
            yield f"quantity {id} is one of {' '.join(quantity.choices)}"
    yield from (f"variant {id}" for id in method.variants)


def offered():
    registry = heatkpi.load()
    result = registry.evaluate("tsm.k", {"Q_sol": 1, "Q_nonsol": 1})
    entries = [e for e in vars(file_format).values() if inspect.isclass(e) and issubclass(e, Entry)]
    paths = create_app(Library()).openapi()["paths"]
    return {
        *(line for name in heatkpi.__all__ for line in python_names(name, getattr(heatkpi, name))),
        *(f"python Result.{name}" for name in dir(result) if not name.startswith("_")),
        *documented_attributes(),
        *schema_keys(json.loads(EXPORT_SCHEMA.read_text("utf-8"))),
        *(f"result key {key}" for key in result.to_dict()),
        *(line for command in COMMANDS for line in flags(command)),
        *(f"route {verb.upper()} {path}" for path, verbs in paths.items() for verb in verbs),
        *(line for name in registry.methods for line in ids(registry.method(name))),
        *(f"file key {key}" for entry in entries for key in keys_of(entry)),
        *(f"function {name}" for name in FUNCTIONS),
        f"entry point {GROUP}",
    }


def released():
    return set(RELEASED.read_text("utf-8").splitlines())


def test_all_that_was_released_is_still_offered_and_all_that_is_offered_is_on_record():
    now, before = offered(), released()
    assert sorted(before - now) == []
    assert sorted(now - before) == [], __doc__


def test_a_format_1_file_keeps_its_meaning():
    registry = heatkpi.load(HERE / "format_1")
    report = registry.check()
    assert (report.findings, len(report.examples)) == ([], 2)
    assert registry.fingerprint("plant") == "65353cf94ce4"


@pytest.mark.parametrize(("flag", "label"), [("", "A"), ("--variant stricter", "B")])
def test_a_stored_input_file_gives_the_same_class(cli, flag, label):
    folder = HERE.as_posix()
    run = cli(
        f"eval plant.label --input '{folder}/case_1.yaml' --formulas '{folder}/format_1' {flag}"
    )
    assert run.out.split()[:2] == ["plant.label", label]


def test_an_evaluator_and_a_result_that_the_first_release_pickled_still_work():
    # The first release compiled plant.label from format_1, and called it once.
    evaluator, inputs, result = pickle.loads(gzip.decompress((HERE / "pickled_1.gz").read_bytes()))
    assert result["plant.label"] == "A"
    assert "plant.label" in str(result.explain())
    # From the fifth call on, a single case runs as printed Python.
    assert [evaluator(inputs)["plant.label"] for _ in range(6)] == ["A"] * 6
    assert evaluator(inputs).to_dict() == result.to_dict()


def test_the_modules_of_the_first_release_keep_their_names():
    from heatkpi.engine.result import Result
    from heatkpi.engine.source.runtime import round_to

    from heatkpi.engine import run

    assert (Result, round_to(2.675, 0.01), run.Run.__name__) == (heatkpi.Result, 2.68, "Run")
    for old in old_paths._MOVED:
        importlib.import_module(f"heatkpi.{old}")


if __name__ == "__main__":
    lines = sorted(offered() | (released() if RELEASED.exists() else set()))
    RELEASED.write_text("".join(f"{line}\n" for line in lines), "utf-8", newline="\n")
