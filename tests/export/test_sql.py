"""The SQL export, run in DuckDB and in PostgreSQL. test_differential.py has the shipped methods."""

import itertools
import math
import random
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from export import databases
from export.databases import answers, fill, rows_of
from support import ROOT, demo, load_files

import heatkpi
from heatkpi.engine.arrays.run import run
from heatkpi.engine.results.explanation import jsonable
from heatkpi.export.selection import selection_of
from heatkpi.export.sql.query import MOST_STAGES, query_of


@pytest.fixture(scope="module", params=["duckdb", "postgresql"])
def database(request):
    with getattr(databases, request.param)() as connection:
        yield connection


def exported(registry, targets="demo", **lengths):
    return query_of(selection_of(registry._calculations, targets, None, lengths))


def loaded(**file):
    return load_files(
        demo=yaml.safe_dump({"method": "demo", **file}, allow_unicode=True, sort_keys=False)
    )


def with_formulas(quantities, formulas, axes=None):
    """Each formula is a result. Its axes may follow a colon."""
    results = {}
    for number, text in enumerate(formulas):
        expr, _, along = text.partition(":")
        results[f"r{number}"] = {"expr": expr, "title": text} | (
            {"axes": along.split()} if along else {}
        )
    return loaded(quantities=quantities | results, **({"axes": axes} if axes else {}))


def is_same(ours, theirs):
    if isinstance(theirs, list):
        return len(ours) == len(theirs) and all(map(is_same, ours, theirs))
    if isinstance(ours, float) and isinstance(theirs, float):
        return math.isclose(ours, theirs, rel_tol=1e-11, abs_tol=1e-320)
    return str(ours).lower() == str(theirs).lower()


def assert_agrees_with_the_kernels(database, query, cases):
    selection = query.fitted.selection
    arrays = {id: np.array([case[id] for case in cases], dtype=float) for id in selection.inputs}
    done, found = run(selection.plan, arrays, selection.lengths), answers(database, query, cases)
    faults = []
    for index in selection.plan.targets:
        step, values = selection.plan.steps[index], done.along_its_axes(index)
        values = np.broadcast_to(values, (len(cases), *values.shape[1:]))
        pairs = zip(cases, found, (jsonable(step, np.asarray(v)) for v in values), strict=True)
        faults += [
            f"{step.title or step.id}: {row[step.id]} for {expected}, in {case}"
            for case, row, expected in pairs
            if row["refused"] or not is_same(row[step.id], expected)
        ][:1]
    assert not faults, "\n".join(faults)


WIDE = {"a": {}, "m": {}, "b": {}, "n": {}, "x": {"expr": "a*2^m"}, "y": {"expr": "b*2^n"}}
OF_TWO = [
    *(f"x {sign} y" for sign in ("+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=")),
    *(f"{name}(x)" for name in ("exp", "log", "sqrt", "floor", "ceiling", "Abs")),
    *("Min(x, y)", "Max(x, y, 1)", "round(x, 2)", "round(x, -1)", "x - y > 0", "1/(x - y)"),
    *("x^2", "x^-1", "x^0.5", "x^0", "0^x", "(-2)^x", "-x^3", "1e300*x", "x/1e300", "x*1e-300"),
    *("x > 1 and y > 1", "x > 1 or y > 1", "not x >= -1e308", "x == 1", "2.5 < x", "x - -y"),
]


def test_no_size_of_a_step_aborts_the_query_or_changes_a_result(database):
    numbers = [(a, m) for a in (1, -1.5) for m in (-1074, -1030, -600, -60, 0, 1, 10, 600, 1023)]
    numbers += [
        (a, 0) for a in (0, None, 1e300, -1e-300, 1 + 1e-13, 2.5, 2.675, 709, -740, 1e-30, 1e30)
    ]
    cases = [
        {"demo.a": a, "demo.m": m, "demo.b": b, "demo.n": n}
        for (a, m), (b, n) in itertools.product(numbers, repeat=2)
    ]
    query = exported(with_formulas(WIDE | {"c": {}}, [*OF_TWO, "given(c)"]))
    assert_agrees_with_the_kernels(database, query, [case | {"demo.c": 1} for case in cases])


def random_formula(draw, depth):
    if not depth:
        return draw.choice([*"abcdabcd", "0", "1", "2", "-3", "0.5", "tiny", "huge"])
    one = ["exp({})", "log({})", "sqrt({})", "Abs({})", "-({})", "({})^7", "({})^-6", "floor({})"]
    two = [f"({{}}) {sign} ({{}})" for sign in "+-**//^"] + ["Min({}, {})", "Max({}, {})"]
    parts = (random_formula(draw, draw.randint(max(depth - 2, 0), depth - 1)) for _ in range(2))
    return draw.choice(one + two + two).format(*parts)


@pytest.mark.parametrize("seed", range(2))
def test_the_bounds_that_spare_a_guard_hold_at_the_ends_of_the_ranges(database, seed):
    draw = random.Random(seed)
    ends = {
        "a": ({"range": {"min": -1e30}}, [0, 1e-30, -1e-30, 1e30, -1e30, 1, -2]),
        "b": ({"range": {"above": 0}}, [1e-30, 1.0000000000000003e-30, 1e30, 3]),
        "c": ({"range": {"min": -1, "max": 1}}, [-1, 1, 0, 1e-30, -0.9999999999999999]),
        "d": ({"range": {"min": 2, "max": 700}}, [2, 700]),
    }
    constants = {"tiny": {"value": 1e-200}, "huge": {"value": 1e200}}
    formulas = [random_formula(draw, 4) for _ in range(40)]
    query = exported(
        with_formulas({name: own for name, (own, _) in ends.items()} | constants, formulas)
    )
    rows = itertools.product(*(values for _, values in ends.values()))
    cases = [{f"demo.{name}": value for name, value in zip(ends, row, strict=True)} for row in rows]
    assert_agrees_with_the_kernels(database, query, cases)


SERIES = {
    **{name: {"axes": "row"} for name in ("s", "t", "w")},
    "c": {"axes": "bin"},
    "g": {"axes": ["row", "bin"]},
    "x": {},
    "p": {},
    "limit": {"axes": "grade"},
}
AXES = {"row": {}, "bin": {}, "grade": {"labels": ["A", "B", "C"]}}
ALONG_AXES = [
    *(
        "sum(s)",
        "sum(g, row, bin)",
        "cumsum(s): row",
        "cumsum(g, row): row bin",
        "cumsum(x, bin): bin",
        "g*c + s: bin row",
    ),
    *(f"{name}(s, where=t > 1)" for name in ("mean", "minimum", "maximum", "sum")),
    *(
        "mean(g, bin): row",
        "any(s > 2)",
        "first(s, t > 1)",
        "first(x, g > 1, row): bin",
        'at(limit, "B")',
    ),
    *("quantile(s, p, w)", "quantile(g, p, w, row): bin", "position(row)/length(row): row"),
    *("interp(x, s, t)", 'interp(t, s, w, ends="extend", order="any", where=w > 0): row'),
    *(
        'lookup(c, s, t, ends="hold", where=w < 3): bin',
        'interp(x, s, g, below="hold", axis=row): bin',
    ),
    *(
        'interp2(x, p, s, c, g, ends="hold")',
        "binned(w, s, c): bin",
        'binned(w, s, c, ends="drop"): bin',
    ),
    *('binned(1, s, c, t, limit, ends="hold", where=w > 0): bin grade', "classify(s, limit): row"),
    'classify(x, limit, otherwise="D")',
]


@pytest.mark.parametrize(("row", "bin"), [(4, 3), (1, 1)])
def test_series_agree_with_gaps_ties_and_disorder(database, row, bin):
    draw = random.Random(row)

    def series(length):
        values = [draw.choice([0, 0.5, 1, 1.5, 2, 2 - 1e-13, 3, 4, 5]) for _ in range(length)]
        values = sorted(values, reverse=draw.random() < 0.3) if draw.random() < 0.8 else values
        return [None if draw.random() < 0.04 else value for value in values]

    lengths = {"s": row, "t": row, "w": row, "c": bin, "limit": 3}
    cases = [
        {f"demo.{name}": series(length) for name, length in lengths.items()}
        | {"demo.g": [series(bin) for _ in range(row)], "demo.x": series(1)[0]}
        | {"demo.p": draw.choice([0, 0.25, 0.5, 1, 2, None])}
        for _ in range(200)
    ]
    query = exported(with_formulas(SERIES, ALONG_AXES, AXES), row=row, bin=bin)
    assert_agrees_with_the_kernels(database, query, cases)


def test_a_year_of_hours_takes_little_memory_in_duckdb():
    draw, hours = random.Random(0), range(8760)
    formulas = ["binned(w, s, c): bin", "maximum(cumsum(s*w))", "quantile(s, 0.5, w)"]
    formulas += ['mean(interp(s, c, c*c, ends="hold"))', 'sum(s, where=mode == "on")']
    quantities = SERIES | {"mode": {"axes": "row", "choices": ["on", "off"]}}
    query = exported(registry := with_formulas(quantities, formulas, AXES), row=len(hours), bin=3)
    case = {f"demo.{name}": [draw.uniform(0, 3) for _ in hours] for name in "sw"}
    case |= {"demo.c": [0, 1.5, 3], "demo.mode": draw.choices(["on", "off"], k=len(hours))}

    with databases.duckdb() as connection:
        # A copy of one series for each of its places would take 600 MB.
        connection.execute("SET memory_limit = '200MB'; SET temp_directory = ''")
        (row,) = answers(connection, query, [case])

    for id, value in registry.evaluate(list(query.results), case).items():
        assert row[id] == pytest.approx(value, rel=1e-11)


@pytest.mark.parametrize("axis", ["inputs", "accepted", "stage_1", "places", "i"])
def test_an_axis_may_be_named_like_a_part_of_the_query(database, axis):
    registry = with_formulas({"s": {"axes": axis}}, ["sum(cumsum(s))"], {axis: {"length": 2}})

    assert answers(database, exported(registry), [{"demo.s": [1, 2]}])[0]["demo.r0"] == 4


def test_a_constant_in_an_untaken_branch_aborts_nothing(database):
    faults = ["1/0", "log(0)", "sqrt(-1)", "big*big", "exp(1000)", "0^-1", "(-1)^0.5"]
    formulas = [f"Piecewise(({text}, a > 1), (1/4 + 1/big/big, True))" for text in faults]
    query = exported(with_formulas({"a": {}, "big": {"value": 1e300}}, formulas))

    low, high = answers(database, query, [{"demo.a": 0}, {"demo.a": 2}])

    assert [(low[id], high[id]) for id in query.results] == [(0.25, None)] * len(faults)


BOILER = """
    Q: {unit: kWh, range: {min: 0}}
    eta: {unit: "%", range: {above: 0, max: 1.1}, default: 50 %}
    T: {unit: degC, default: 20}
    fuel: {choices: [gas, oil], default: gas}
    is_on: {choices: [true, false], default: true}
    burns: {expr: is_on and fuel == "gas" and kelvin(T) >= 0}
    E: {expr: "Piecewise((Q/eta, burns), (0*Q, True))", unit: kWh}
"""


def boiler_rows(database, rows, types=("text",) * 5):
    names = [f"demo.{name}" for name in ("Q", "eta", "T", "fuel", "is_on")]
    fill(database, dict(zip(names, types, strict=True)), [[*row, *[None] * 5][:5] for row in rows])
    return [
        (r["demo.E"], r["refused"])
        for r in rows_of(database, exported(demo(BOILER), "demo.E").text)
    ]


def test_a_bad_row_is_refused_with_its_reasons_and_the_others_are_computed(database):
    odd = "demo.Q is not 0 or a number of a size from 1e-30 to 1e+30."
    expected = {
        ("3", "NaN", "", " GAS ", "yes"): (6, None),
        ("3", "1.1000000000001", None, "gas", "0"): (0, None),
        (None,): (None, "demo.Q is missing."),
        ("NaN",): (None, "demo.Q is missing."),
        ("-1", None, None, "coal"): (
            None,
            "demo.Q is outside its range (at least 0 kWh). "
            "demo.fuel is not one of its choices (gas or oil).",
        ),
        ("1", "92"): (
            None,
            "demo.eta is outside its range (above 0 % and at most 110 %). "
            "A percentage is given as its fraction.",
        ),
        ("1", None, "-300"): (None, "demo.T is outside its range (at least -273.15 degC)."),
        ("1", None, None, None, "2"): (
            None,
            "demo.is_on is not one of its choices (false or true).",
        ),
    }
    expected |= {(text,): (None, odd) for text in ("1,5", "inf", "1e999", "1e-31", "9" * 400, "x")}

    assert boiler_rows(database, expected) == list(expected.values())


@pytest.mark.parametrize("type", ["integer", "bigint", "decimal(12, 3)", "real", "float8"])
def test_any_type_of_column_is_computed_in_floats(database, type):
    rows = [(7, 0.3, 5, "gas", True)]
    types = (type, "real", "smallint", "varchar(9)", "boolean")

    assert boiler_rows(database, rows, types) == [(7 / 0.3, None)]


def test_a_missing_input_leaves_the_results_that_can_do_without_it(database):
    formulas = ["2*a", "Max(a, b)", "Piecewise((b, defined(b)), (0, True))", "given(b)"]
    query = exported(with_formulas({"a": {}, "b": {}}, formulas))

    (row,) = answers(database, query, [{"demo.a": 1, "demo.b": math.nan}])

    assert list(row.values()) == [2, None, None, False, None]


def test_a_series_is_checked_for_shape_range_and_order(database):
    quantities = {
        "s": {"axes": "row", "order": "ascending", "range": {"max": 9}},
        "g": {"axes": ["row", "bin"]},
    }
    registry = with_formulas(quantities, ["sum(s) + sum(g, row, bin)"], AXES)
    expected = {
        ("[1, 2]", "[[1, 1, 1], [2, 2, 2]]"): (12, None),
        ("{1,2}", "0.5"): (6, None),
        ("[1, null]", "1"): (None, None),
        ("[1, 2, 3]", "1"): (None, "demo.s needs 2 values along row."),
        ("[]", "1"): (None, "demo.s needs 2 values along row."),
        ("[1, NaN]", "1e300"): (None, None),
        ("[1, 2]", "1e999"): (None, "demo.g is not 0 or a number of a size from 1e-300 to 1e+300."),
        ("[1, 2 3]", "1"): (None, "demo.s is not 0 or a number of a size from 1e-30 to 1e+30."),
        ("1,2", "1"): (None, "demo.s needs 2 values along row."),
        ("[1, 2]", "[[1, 1], [1, 2], [2, 2]]"): (
            None,
            "demo.g needs 2 by 3 values along row and bin.",
        ),
        ("[2, 2]", "1"): (None, "demo.s is not ascending."),
        ("[1, 10]", "1"): (None, "demo.s is outside its range (at most 9)."),
        (None, "1"): (None, "demo.s is missing."),
    }
    fill(database, {"demo.s": "text", "demo.g": "text"}, list(expected))

    rows = rows_of(database, exported(registry, row=2, bin=3).text)

    assert [(row["demo.r0"], row["refused"]) for row in rows] == list(expected.values())


def test_series_of_choices_are_read_and_given(database):
    quantities = {
        "k": {"axes": "row", "choices": ["a, b", "[c]"]},
        "on": {"axes": ["row", "bin"], "choices": [True, False]},
    }
    formulas = ["sum(rank(k), where=any(on, bin))", 'first(k, k != "a, b")', "not on: row bin"]
    query = exported(with_formulas(quantities, formulas, AXES), row=2, bin=1)
    rows = [
        (["a, b", "[c]"], [[False], [True]]),
        (["c", "[c]"], None),
        (["[c]"], [[True, True]] * 2),
    ]

    good, unknown, short = answers(
        database, query, [{"demo.k": k, "demo.on": on} for k, on in rows]
    )

    assert list(good.values()) == [2, "[c]", [[True], [False]], None]
    assert unknown["refused"] == "demo.k is not one of its choices (a, b or [c])."
    assert short["refused"].count("needs") == 2


def test_other_columns_pass_through_in_the_order_of_the_rows(database):
    types = {"key": "text", "demo.a": "float8", "i": "integer", "places": "text"}
    fill(database, types, [("z", 1, 7, None), ("a", 1, None, "x"), ("a", 1, None, "x")])

    rows = rows_of(database, exported(with_formulas({"a": {}}, ["2*a"])).text)

    assert list(rows[0]) == ["case#", *types, "demo.r0", "refused"]
    assert [list(row.values()) for row in rows] == [
        [1, "z", 1, 7, None, 2, None],
        [2, "a", 1, None, "x", 2, None],
        [3, "a", 1, None, "x", 2, None],
    ]


def test_titles_names_and_choices_stay_text(database):
    odd = "*/ ' \" \\ {0} %s $$ ; --\nDROP TABLE cases;ü\\"
    choices, long = [odd, "Ü", "ü", "null"], "n" * 70
    quantities = {
        "select": {"choices": choices, "title": odd, "ref": odd},
        "q": {"title": odd, "axes": "order"},
        "Q": {"axes": "Order"},
        f"{long}1": {},
        f"{long}2": {"expr": f"sum(q*Q, order, Order) + {long}1", "title": odd, "ref": odd},
        "refused": {"expr": "select"},
    }
    axes = {"order": {"length": 2, "title": odd}, "Order": {"length": 1}}
    query = exported(loaded(title=odd, edition=odd, axes=axes, quantities=quantities))
    numbers = {"demo.q": [1, 2], "demo.Q": [10], f"demo.{long}1": 5}

    rows = answers(database, query, [numbers | {"demo.select": choice} for choice in choices])

    assert [list(row.values()) for row in rows] == [[35, choice, None] for choice in choices]
    assert (query.inputs["demo.Q"], query.inputs["demo.q"]) == ("demo.Q~1", "demo.q~2")


def doubling(depth):
    steps = {f"x{n + 1}": {"expr": f"Max(x{n}, Min(x{n}, 1))"} for n in range(depth)}
    return with_formulas({"x0": {}} | steps, [f"x{depth}"])


def test_the_deepest_query_runs_and_a_deeper_one_is_refused(database):
    (row,) = answers(
        database, exported(doubling(MOST_STAGES // 2 - 1), "demo.r0"), [{"demo.x0": 3}]
    )

    assert row["demo.r0"] == 3
    with pytest.raises(heatkpi.Error, match=r"(?s)stages deep.*--given"):
        exported(doubling(MOST_STAGES), "demo.r0")


def test_more_quantities_than_a_table_has_columns(database):
    steps = {f"x{k}_0": {"expr": f"a + {k}"} for k in range(80)}
    steps |= {f"x{k}_{n + 1}": {"expr": f"x{k}_{n} + a"} for k in range(80) for n in range(20)}
    registry = with_formulas({"a": {}} | steps, [" + ".join(f"x{k}_20" for k in range(80))])

    (row,) = answers(database, exported(registry, "demo.r0"), [{"demo.a": 1}])

    assert row["demo.r0"] == sum(range(80)) + 80 * 21
    with pytest.raises(heatkpi.Error, match="PostgreSQL allows 1600"):
        exported(registry)


def test_a_whole_method_says_what_it_leaves_out(cli):
    done = cli("export trihp --to sql --length year=5 --output trihp.sql")

    text = Path("trihp.sql").read_text("utf-8")
    note = "Left out: trihp.IRR needs root(), which the sql export does not have."
    assert (done.status, note in done.out, f"-- {note}" in text) == (0, True, True)
    assert text.startswith(f"-- {done.out.splitlines()[-1]}\n")
    assert "needs root()" in cli("export trihp.IRR --to sql --output irr.sql").err
    assert not Path("irr.sql").exists()


def test_the_example_in_the_manual(database, cli):
    page = (ROOT / "docs/plugging-in/export-sql.md").read_text("utf-8")
    table, shown = re.findall(r"```sql\n(.*?)```", page, re.DOTALL)[:2]
    cli(re.search(r"\$ heatkpi (.*)", page)[1])
    text = Path("tsm.sql").read_text("utf-8")
    database.execute("DROP TABLE IF EXISTS cases")
    database.execute(table)

    rows = rows_of(database, text)

    assert shown in text
    for row in rows:
        value = "NULL" if row["tsm.f_sol_wh"] is None else f"{row['tsm.f_sol_wh']:.3f}"
        assert f"| {row['house']} | {value} | {row['refused'] or 'NULL'} |" in page
    assert len(rows) == 3


def test_a_length_from_the_examples_needs_a_list_that_has_it(database):
    registry = demo(
        "P: {axes: pump}\nn: {axes: pump, default: 1}\ntotal: {expr: sum(n*P)}",
        "axes: {pump: {}}\nexamples: {a: {inputs: {P: [1, 2, 3]}, expect: {total: 6}}}",
    )
    cases = [["[4, 5, 6]", "2"], ["4", "{1,1,2}"], ["4", None], ["[4, 5]", None]]
    fill(database, {"demo.P": "text", "demo.n": "text"}, cases)
    rows = rows_of(database, exported(registry).text)
    assert [(row["demo.total"], row["refused"]) for row in rows] == [
        (30, None),
        (16, None),
        (None, "demo.P needs a list of 3 values, since no other input has one along pump."),
        (None, "demo.P needs 3 values along pump."),
    ]


def test_defaults_are_not_added_up_along_a_length_from_the_examples(database):
    registry = demo(
        "n: {axes: pump, default: 1}\nunits: {expr: sum(n)}\nusual: {expr: mean(n)}\n"
        "P: {axes: pump}\ntotal: {expr: sum(n*P)}",
        "axes: {pump: {}}\nexamples: {a: {inputs: {P: [1, 2, 3]}, expect: {total: 6}}}",
    )
    fill(database, {"demo.P": "text", "demo.n": "text"}, [["[4, 5, 6]", None], [None, None]])
    rows = rows_of(database, exported(registry).text)
    assert [(row["demo.units"], row["demo.usual"]) for row in rows] == [(3, 1), (None, 1)]
