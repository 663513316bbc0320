"""Outcomes of a check are kept, and a kept one is never used for anything that differs."""

import pytest
from hypothesis.internal.conjecture import providers
from support import load_files

import heatkpi
from heatkpi import jobs
from heatkpi.review import claims, kept

METHOD = """
method: demo
axes: {row: {max_length: 3}}
units: {stere: 1500 kWh}
functions: {half: {of: [a], expr: a/2}}
quantities:
  x: {title: Load, range: {min: 1, max: 9}, typical: 5}
  s: {axes: row, range: {min: 0}}
  k: {value: 2}
  w: {value: 3}
  V: {unit: stere, value: 1}
  y: {expr: "half(k*x) + sum(s) + V/1500[kWh]"}
  other: {expr: 1/(x - 2)}
variants:
  odd: {set: {k: w}}
claims:
  grows: {statement: y > x, variant: odd}
  falls: y < x
examples:
  one: {inputs: {x: 1, s: [0]}, expect: {y: 3}}
"""


@pytest.fixture
def tried(monkeypatch, empty_cache):
    """The ids of the claims that are tried, and not taken from the cache."""
    ids, try_claim = [], claims.try_claim
    monkeypatch.setattr(claims, "try_claim", lambda c, a, s: ids.append(a.id) or try_claim(c, a, s))
    return ids


def test_a_second_check_gives_the_same_report_without_trying(tmp_path, tried, cli):
    (tmp_path / "demo.yaml").write_text(METHOD)
    first = heatkpi.load(tmp_path).check()
    assert {each.type for each in first.findings} == {"zero_divisor", "example", "claim"}
    assert (heatkpi.load(tmp_path).check(), len(tried)) == (first, 2)
    assert (cli(f"check --fresh --formulas {tmp_path.as_posix()}").status, len(tried)) == (1, 4)


@pytest.mark.parametrize(
    ("old", "new", "is_tried_again"),
    [
        ("min: 1", "min: 0", True),
        ("typical: 5", "typical: 6", True),
        ("max_length: 3", "max_length: 4", True),
        ("a/2", "a/3", True),
        ("1500 kWh}", "1400 kWh}", True),
        ("w: {value: 3}", "w: {value: 0}", True),
        ("{k: w}", "{k: 0}", True),
        ("y > x", "y >= x", True),
        (", variant: odd", "", True),
        ("title: Load", "title: Heat load", False),
        ("x - 2", "x - 3", False),
        ("method: demo", "# A comment moves all lines.\nmethod: demo", False),
    ],
)
def test_a_verdict_lasts_until_something_behind_it_changes(old, new, is_tried_again):
    def key(text):
        catalogue = load_files(demo=text)._library.catalogue(["demo"])
        return kept.claim_jobs(catalogue, catalogue.methods["demo"].claims.values(), 0)[0].key

    assert old in METHOD
    assert (key(METHOD) != key(METHOD.replace(old, new))) == is_tried_again


def test_findings_follow_their_lines_and_the_examples(tmp_path, tried):
    def findings(text):
        (tmp_path / "demo.yaml").write_text(text)
        return {each.type: each.place.line for each in heatkpi.load(tmp_path).check().findings}

    before = findings(METHOD)
    assert findings("\n" + METHOD) == {kind: line + 1 for kind, line in before.items()}
    assert "example" not in findings(METHOD.replace("x: 1, s", "x: 2, s"))
    assert len(tried) == 2


def test_several_processes_give_what_one_gives(tmp_path, monkeypatch, tried):
    (tmp_path / "demo.yaml").write_text(METHOD)
    alone = heatkpi.load(tmp_path).check()
    monkeypatch.setenv("HEATKPI_CACHE", str(tmp_path / ".other"))
    monkeypatch.setattr(jobs, "_WORTH_SHARING", 0)
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)
    assert (heatkpi.load(tmp_path).check(), len(tried)) == (alone, 2)


def test_the_cases_of_a_search_do_not_depend_on_other_loaded_code(monkeypatch, empty_cache):
    read = []
    monkeypatch.setattr(f"{providers.__name__}._get_local_constants", lambda: read.append(1))
    text = "method: demo\nquantities: {x: {}}\nclaims: {hard: sin(x) + cos(3*x) < 1.999}"
    assert load_files(demo=text).check().claims["demo.hard"].verdict == "tested"
    assert read == []
