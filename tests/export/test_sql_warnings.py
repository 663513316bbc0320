"""The query with warnings. test_differential.py has the shipped methods and the random ones."""

import itertools
import json
from pathlib import Path

import pytest
import yaml
from export import databases
from export.oracle import selection
from export.sql_warnings import compared_warnings, with_probes
from support import demo, load_files, method

from heatkpi.export.sql import query as sql_query
from heatkpi.export.sql.query import query_of

PUMP = """
    T: {warnings: [{when: T > 40, message: outside the method's range.}]}
    mode: {choices: [air, ground]}
    share: {default: 1}
    other: {}
    lift: {expr: 55 - T, warnings: [{when: lift < 20, message: The lift is small}]}
    COP: {expr: "Piecewise((150/lift, mode == 'air'), (4, True))"}
    scaled: {expr: share*other, warnings: [{when: share > 2, message: The share is large}]}
"""


@pytest.fixture(scope="module", params=["duckdb", "postgresql"])
def database(request):
    with getattr(databases, request.param)() as connection:
        yield connection


def warnings_in(database, own, cases):
    rows = databases.answers(database, query_of(own, with_warnings=True), cases)
    return [row["warnings"] for row in rows]


@pytest.mark.parametrize("targets", ["demo.COP", "demo"])
def test_a_row_has_the_warnings_that_eval_gives(database, targets):
    registry = demo(PUMP)
    own = selection(registry, targets)
    values = itertools.product([10, 38, 45], ["air", "ground"], [None, 3], [None, 1])
    ids = ["demo.T", "demo.mode", "demo.share", "demo.other"]
    cases = [
        {id: x for id, x in zip(ids, row, strict=True) if x is not None and id in own.inputs}
        for row in values
    ]
    told = (registry.evaluate(targets, case).warnings for case in cases)
    expected = ["\n".join(t for t in own if "not used" not in t) or None for own in told]
    assert warnings_in(database, own, cases) == expected
    assert len(set(expected)) >= 3


def test_a_branch_that_is_not_taken_and_a_refused_row_give_no_warning(database):
    cases = [{"demo.T": 45, "demo.mode": mode} for mode in ("air", "ground", "sea")]
    assert warnings_in(database, selection(demo(PUMP), "demo.COP"), cases) == [
        "demo.T: outside the method's range\ndemo.lift: The lift is small",
        None,
        None,
    ]


def test_a_supplied_value_keeps_only_the_warnings_about_itself(database):
    registry = demo("""
        x: {}
        a: {expr: 2*x, warnings: [{when: x > 1, message: formula}, {when: a > 1, message: value}]}
        y: {expr: a + x}
    """)
    own = selection(registry, "demo.y", ["a"])
    assert warnings_in(database, own, [{"demo.a": 5, "demo.x": 5}]) == ["demo.a: value"]


def test_a_condition_may_ask_whether_an_absent_input_is_defined(database):
    registry = demo("x: {}\nz: {}\ny: {expr: x, warnings: [{when: not defined(z), message: no z}]}")
    own, cases = selection(registry, "demo.y", ["z"]), [{"demo.x": 1}, {"demo.x": 1, "demo.z": 1}]
    assert warnings_in(database, own, cases) == ["demo.y: no z", None]
    assert list(registry.evaluate("demo.y", cases[0]).warnings) == ["demo.y: no z"]


def test_the_authors_text_stays_text(database):
    message = "it's 50 % of {x} \\' \"a\"; -- $1 ? /* é€\nsecond line"
    x = {"warnings": [{"when": "x > 0", "message": message}]}
    text = yaml.safe_dump({"method": "demo", "quantities": {"x": x, "y": {"expr": "2*x"}}})
    registry = load_files(demo=text)
    found = warnings_in(database, selection(registry, "demo.y"), [{"demo.x": 1}])
    assert found == list(registry.evaluate("demo.y", {"x": 1}).warnings)


@pytest.mark.parametrize(
    "formula",
    [
        "sum(a, where=b > 0)",
        "mean(a, where=b > 0) + maximum(c, where=b < 0)",
        "first(a, b > 0)",
        "sum(previous(a, x), where=b > 0)",
        "sum(cumsum(a), where=b > 0)",
        "sum(listed, where=b > 0)",
        'Piecewise((at(a, "p"), x > 0), (at(c, "r"), True))',
        "interp(x, c, a, where=b > 0)",
    ],
)
def test_a_series_is_needed_at_the_same_places_as_in_the_engine(database, formula):
    inputs = "a: {axes: row}\nb: {axes: row}\nc: {axes: row}\nx: {}\nu: {}\n"
    formulas = f"listed: {{axes: row, expr: [u, 1, x]}}\ny: {{expr: '{formula}'}}"
    registry = demo(inputs + formulas, "axes: {row: {labels: [p, q, r]}}")
    rest = {"demo.a": [1, 2, 3], "demo.c": [0, 1, 2], "demo.u": 1}
    signs = itertools.product([-1, 1], repeat=4)
    cases = [rest | {"demo.b": b, "demo.x": x} for x, *b in signs]
    found = compared_warnings(database, with_probes(selection(registry, "demo.y"), 1), cases)
    assert len(set(map(frozenset, found))) > 1


def exported(cli, quantities=PUMP, more=""):
    Path("demo.yaml").write_text(method(quantities), "utf-8")
    done = cli(f"export demo.y --formulas demo.yaml --to sql --output a.sql {more}")
    assert done.status == 0, done.err
    return done.out


WARNED = "x: {}\ny: {expr: 2*x, warnings: [{when: x > 1, message: large}]}"


def test_the_first_query_keeps_its_columns_and_the_second_has_one_more(cli, database):
    facts = json.loads(exported(cli, WARNED, "--format json"))
    databases.fill(database, {"demo.x": "float8"}, [[2.0]])
    plain, warned = (
        databases.rows_of(database, Path(facts[key]).read_text("utf-8"))[0]
        for key in ("file", "warnings_file")
    )
    assert list(plain.items()) == [("case#", 1), ("demo.x", 2), ("demo.y", 4), ("refused", None)]
    assert list(warned.items()) == [*plain.items(), ("warnings", "demo.y: large")]


def test_the_second_file_is_written_only_for_warnings_and_never_goes_stale(cli):
    plain, second = "x: {}\ny: {expr: 3*x}", Path("a_warnings.sql")
    assert "warnings" not in exported(cli, plain)
    assert not second.exists()
    assert "Wrote a_warnings.sql" in exported(cli, WARNED)
    exported(cli, plain)
    assert "large" not in second.read_text("utf-8")


def test_a_users_file_of_that_name_is_kept(cli):
    Path("a_warnings.sql").write_text("SELECT 1")
    assert "heatkpi did not write it" in exported(cli, WARNED)
    assert Path("a_warnings.sql").read_text() == "SELECT 1"


def test_a_query_that_is_too_large_only_with_warnings_is_still_written(cli, monkeypatch):
    monkeypatch.setattr(sql_query, "MOST_STAGES", 1)
    deeper = "x: {}\ny: {expr: 2*x, warnings: [{when: z > 1, message: large}]}\nz: {expr: y + 1}"
    assert "No query with warnings was written: the query would be" in exported(cli, deeper)


def test_a_warning_that_cannot_be_checked_is_named(cli):
    quantities = """
        x: {}
        limit: {}
        t: {range: {min: 0, max: 9}}
        gap: {expr: t*t - x}
        side: {expr: "root(gap, t, 0, 9)"}
        y: {expr: 2*x, warnings: [{when: x > limit, message: a}, {when: side > 1, message: b}]}
    """
    said = " ".join(exported(cli, quantities).split())
    assert "export with --given demo.limit" in said
    assert "'b' of demo.y is left out, because its condition needs root()" in said
    assert "--given" not in exported(cli, quantities, "--given demo.limit")


def test_a_row_with_no_length_for_an_axis_lacks_an_input(database):
    registry = demo(
        "n: {axes: pump, default: 1}\nx: {warnings: [{when: x > 1, message: Large}]}\n"
        "has: {expr: defined(sum(n))}\ny: {expr: x*sum(n)}",
        "axes: {pump: {}}\nexamples: {a: {inputs: {n: [1, 2, 3], x: 1}, expect: {y: 6}}}",
    )
    query = query_of(selection(registry, "demo"), with_warnings=True)
    rows = databases.answers(database, query, [{"demo.x": 2, "demo.n": [1, 2, 4]}, {"demo.x": 2}])
    found = [(row["demo.has"], row["demo.y"], row["warnings"]) for row in rows]
    assert found == [(True, 14, "demo.x: Large"), (None, None, None)]
