"""Every claim and example in formulas/ is a test here, with no Python written for it."""

import re
import subprocess
import sys

import pytest
import sympy
from support import ROOT, shared

from heatkpi.model.library import Library
from heatkpi.review.boundaries import boundary_findings
from heatkpi.review.claims import try_claim
from heatkpi.review.examples import example_findings

CATALOGUE = Library().catalogue()
METHODS = CATALOGUE.methods.values()


def each(section):
    items = [item for method in METHODS for item in getattr(method, section).values()]
    return pytest.mark.parametrize("item", items, ids=lambda item: item.id)


every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)


def own_catalogue(item):
    return CATALOGUE.used_by([item.id.partition(".")[0]])


@each("claims")
def test_a_claim_has_the_verdict_that_it_expects(item):
    _, finding = try_claim(own_catalogue(item), item, seed=0)
    assert finding is None


@each("examples")
def test_an_example_gives_its_results(item):
    assert item.origin
    assert list(example_findings(own_catalogue(item), item)) == []


@every_method
def test_no_formula_mixes_boundaries(method):
    assert list(boundary_findings(CATALOGUE, method)) == []


@every_method
def test_every_quantity_is_described_and_sourced(method):
    lacking = []
    for quantity in method.quantities.values():
        keys = ["title", "ref"]
        keys += ["symbol", "boundary"] if not quantity.choices else []
        keys += ["evidence", "boundary"] if quantity.role != "input" else []
        lacking += [f"{quantity.id}: {key}" for key in keys if not getattr(quantity, key)]
        if quantity.measure.is_percent and quantity.range.high is None:
            lacking.append(f"{quantity.id}: an upper end, so that 92 is not taken for 92 %")
    assert lacking == []
    assert all([method.title, method.source, method.edition, method.status])


@every_method
def test_every_definition_has_a_sympy_form(method):
    forms = [q.expr for q in method.quantities.values() if q.role != "input"]
    assert all(isinstance(form, sympy.Basic) for form in forms)


@every_method
def test_the_sample_input_gives_a_result(cli, method):
    run = cli(f'eval {method.name} --input "{ROOT / "examples" / method.name}.yaml"')
    assert (run.status, "not used" in run.err) == (0, False)


@every_method
def test_the_package_knows_no_method_by_name(method):
    files = (ROOT / "registry").rglob("*.py")
    assert [f for f in files if re.search(rf"\b{method.name}\b", f.read_text("utf-8"))] == []


@pytest.mark.parametrize("command", [["run-cases"], ["run-cli-cases", "--no-tables"]], ids=" ".join)
def test_the_outside_cases_pass(command):
    tool, *flags = command
    run = subprocess.run(
        [sys.executable, shared("tools", tool), *flags], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr
