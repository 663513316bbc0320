"""Every claim and example in formulas/ is a test here, with no Python written for it."""

import re
import subprocess
import sys
from functools import cache

import pytest
import sympy
from support import ROOT, shared

from heatkpi.engine.planning.origins import Request
from heatkpi.engine.planning.planner import make_plan
from heatkpi.model.library import Library
from heatkpi.review.boundaries import boundary_findings
from heatkpi.review.examples import example_findings
from heatkpi.review.kept import tried_claims
from heatkpi.review.preparation import trial_of

CATALOGUE = Library().catalogue()
METHODS = CATALOGUE.methods.values()


def each(section):
    items = [item for method in METHODS for item in getattr(method, section).values()]
    return pytest.mark.parametrize("item", items, ids=lambda item: item.id)


every_method = pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)


def own_catalogue(item):
    return CATALOGUE.used_by([item.id.partition(".")[0]])


@cache
def tried(claim):
    return next(tried_claims(CATALOGUE, [claim], seed=0))[1]


def is_scalar(claim):
    """Whether single values are enough to evaluate it."""
    catalogue = own_catalogue(claim)
    variables = trial_of(catalogue, claim).variables
    singles = frozenset(id for id, each in variables.items() if not each.quantity.axes)
    stated = (claim.statement, *claim.conditions)
    plan = make_plan(catalogue, Request((), singles, frozenset(), claim.variants, (), stated))
    return not any(step.axes and step.origin == "missing" for step in plan.steps)


def holding(methods):
    return [claim for m in methods for claim in m.claims.values() if not claim.is_known_to_fail]


def proved(claims):
    return [claim for claim in claims if tried(claim)[0].verdict == "proved"]


@each("claims")
def test_a_claim_has_the_verdict_that_it_expects(item):
    _, finding = tried(item)
    assert finding is None


def test_every_scalar_claim_of_tsm_that_holds_is_proved():
    claims = [claim for claim in holding([CATALOGUE.methods["tsm"]]) if is_scalar(claim)]
    assert claims
    assert [claim.id for claim in claims if not proved([claim])] == []


def test_the_manual_counts_the_proved_claims():
    scalar = [claim for claim in holding(METHODS) if is_scalar(claim)]
    others = [claim for claim in holding(METHODS) if claim not in scalar]
    page = (ROOT / "docs/writing/checking.md").read_text("utf-8")
    assert len(proved(scalar)) >= 0.8 * len(scalar)
    for label, claims in (("single values", scalar), ("series", others)):
        assert f"| {label} | {len(claims)} | {len(proved(claims))} |" in page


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
def test_a_form_that_the_source_prints_otherwise_says_how(method):
    marked = [*method.quantities.values(), *method.variants.values()]
    reshaped = [each for each in marked if each.evidence in ("equivalent", "widened")]
    assert [each.id for each in reshaped if not each.description] == []


@every_method
def test_no_printed_formula_has_cases_or_limits_of_our_own(method):
    # No source prints an equation with one of these functions, in the form that we need.
    ours = re.compile(r"Piecewise|Min|Max|reference|interp|classify|root|flow")
    printed = [q for q in method.quantities.values() if q.evidence == "printed" and q.definition]
    assert [q.id for q in printed if ours.search(q.definition.text)] == []


@pytest.mark.parametrize(
    ("id", "mark", "printed_form"),
    [
        ("tsm.GTY", "widened", "(GTY_25 + GTY_50) / 2"),
        ("tsm.f_curve_wh", "corrected", "GTY / Q_wh_sol in place of x_held"),
        ("tsm.f_sol_wh", "corrected", "without the hold at its vertex"),
        ("task48.PER_ref.C", "equivalent", "SPF_ref.C · epsilon_el"),
        ("task48.PER.C", "equivalent", "(Q_CD_SS + Q_CD_HP + Q_CD_CB) / (Q_el.C / epsilon_el"),
        ("solarbin.P_c", "widened", "the straight line alone"),
        ("tdhp.Q_bu_j", "equivalent", "two cases"),
        ("trihp.gamma_load", "equivalent", "integrals over time"),
        ("tsm.eta_sol", "printed", ""),
    ],
)
def test_a_mark_agrees_with_the_source(id, mark, printed_form):
    quantity = CATALOGUE.quantity(id)
    assert quantity.evidence == mark
    assert printed_form in quantity.description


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


@pytest.mark.parametrize("name", ["logs.json", "language.json"])
def test_the_newer_outside_commands_give_their_values(name):
    command = [sys.executable, shared("tools", "run-cli-cases"), shared("next", name)]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


@pytest.mark.parametrize("command", [["run-cases"], ["run-cli-cases"]], ids=" ".join)
def test_the_outside_cases_pass(command):
    tool, *flags = command
    run = subprocess.run(
        [sys.executable, shared("tools", tool), *flags], capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr
