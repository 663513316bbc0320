"""What users can count on in the fast ways. tests/properties shows that they change no answer."""

import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from types import MappingProxyType

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from benchmarks import speed_by_hand, speed_jobs, speed_series
from benchmarks.speed_timing import working_memory
from support import demo, shared

import heatkpi

WORDS = ["M", "XL", "XXL", "3XL", "Wärme", "L"]
COLUMNS = {
    "numpy": lambda texts: np.array([text or "" for text in texts]),
    "numpy, strided": lambda texts: np.repeat([text or "" for text in texts], 2)[::2],
    "numpy, other byte order": lambda texts: np.array([text or "" for text in texts], ">U9"),
    "pandas text": lambda texts: pd.Series(texts, dtype="string"),
    "pandas objects": lambda texts: pd.Series(texts, dtype=object),
    "pandas categories": lambda texts: pd.Series(texts, dtype="category"),
    "pandas, an unused category": lambda texts: pd.Categorical(texts).add_categories("other"),
    "arrow text": lambda texts: pa.array(texts, pa.string()),
    "arrow dictionary": lambda texts: pa.chunked_array([texts], pa.string()).dictionary_encode(),
    "polars text": lambda texts: pl.Series(texts, dtype=pl.String),
    "polars categories": lambda texts: pl.Series(texts, dtype=pl.Categorical),
    "polars enum": lambda texts: pl.Series(texts, dtype=pl.Enum(sorted({*texts} - {None}))),
}
TEXTS = {
    "all choices": WORDS,
    "only short ones": ["M", "L"],
    "absent and wrong ones": [*WORDS, None, "XXXL", "3XM", " M ", "Wärmer"],
    "none": [None],
}
CASE = {"GTY": 5370.0, "climate": "colder", "load_profile": "M", "tank_class": "D", "eta_wh": 0.68}


@pytest.fixture(scope="module")
def sized():
    cells = ", ".join(f"{word}: {n}" for n, word in enumerate(WORDS))
    return demo(f"size: {{choices: [{', '.join(WORDS)}]}}\ny: {{by: size, values: {{{cells}}}}}")


@pytest.fixture(scope="module")
def rate():
    """It has met the case often enough to take it the fast way."""
    evaluator = speed_jobs.evaluator()
    assert [type(evaluator(CASE)) for _ in range(10)][-1] is not heatkpi.Result
    return evaluator


@pytest.mark.parametrize("texts", TEXTS)
@pytest.mark.parametrize("kind", COLUMNS)
def test_a_column_of_choices_reads_as_its_list_does(sized, kind, texts):
    column = np.random.default_rng(0).choice(np.array(TEXTS[texts], object), 25_000).tolist()

    result = sized.evaluate("y", {"size": COLUMNS[kind](column)})

    places = {word: n for n, word in enumerate(WORDS)}
    np.testing.assert_equal(
        result["y"], np.array([places.get(str(t).strip()) for t in column], float)
    )
    assert result.warnings == sized.evaluate("y", {"size": column}).warnings


@pytest.mark.parametrize("limit", [0.0, -0.3, 1.7e308])
@pytest.mark.parametrize("sign", ["<", "<=", "==", "!=", ">=", ">"])
def test_a_large_batch_draws_the_line_of_noise_where_a_small_one_does(sign, limit):
    registry = demo(f"a: {{}}\nb: {{}}\nleft: {{expr: a {sign} b}}\nright: {{expr: b {sign} a}}")
    edges = [limit * (1 + side * 1e-12) for side in (-1, 0, 1)]
    near = [edge + steps * math.ulp(edge) for edge in edges for steps in range(-3, 4)]
    small = registry.evaluate(["left", "right"], {"a": near, "b": limit})

    for b in (limit, np.full(len(near) * 300, limit)):
        large = registry.evaluate(["left", "right"], {"a": near * 300, "b": b})
        assert [list(v) for v in large.values()] == [list(v) * 300 for v in small.values()]


def test_a_later_call_changes_no_earlier_result_and_gets_its_own():
    rate = demo("x: {}\nk: {}\ny: {expr: k*x + 1}").compile(["demo.y"], ["x", "k"])
    x = np.arange(5_000.0)

    results = [rate({"x": x + n, "k": k})["y"] for n, k in enumerate([1.0, 2.0, 3.0, 1.0])]

    np.testing.assert_equal(results, [x + 1, 2 * x + 3, 3 * x + 7, x + 4])


def test_a_ragged_list_with_a_unit_is_refused():
    with pytest.raises(heatkpi.InputError, match="rows differ in length"):
        demo("x: {unit: kW}\ny: {expr: x, unit: kW}").evaluate(
            "y", {"x": [{"value": [1, [2]], "unit": "kW"}]}
        )


@pytest.mark.parametrize("compiler", ["off", ""])
def test_working_memory_does_not_grow_with_the_cases(compiler, monkeypatch):
    monkeypatch.setenv("HEATKPI_COMPILER", compiler)
    monkeypatch.setenv("HEATKPI_THREADS", "1")
    rate, sizes = speed_jobs.evaluator(), (1_600_000, 4_000_000)
    frames = [speed_jobs.as_categories(speed_jobs.drawn(size)) for size in sizes]
    rate(frames[0])

    few, many = (working_memory(lambda frame=frame: rate(frame)) for frame in frames)

    assert many < 1.1 * few


def test_long_inputs_are_left_as_they_were_and_results_are_the_users_own():
    registry, given = demo("x: {}\ny: {expr: x}\nz: {expr: -(x*2 + 1)}"), np.arange(50_000.0)

    result = registry.evaluate(["y", "z"], {"x": given})
    result["y"][:] = 0

    np.testing.assert_equal(given, np.arange(50_000.0))


def test_a_result_does_not_explain_itself_by_inputs_that_were_changed_since():
    given = np.arange(60_000.0)
    result = demo("x: {}\ny: {expr: 2*x}").evaluate("y", {"x": given})
    assert result.steps(7)[-1]["value"] == 14

    given += 1

    with pytest.raises(heatkpi.InputError, match="an input array was changed"):
        result.explain(7)


FRAMES = {
    "from columns": lambda x, y: pd.DataFrame({"x": x, "name": "a", "y": y}),
    "from rows": lambda x, y: pd.DataFrame(np.stack([y, x], axis=1), columns=["y", "x"]),
    "column by column": lambda x, y: pd.DataFrame({"y": y}).assign(name=1, x=x),
    "reordered": lambda x, y: pd.DataFrame({"y": y, "other": 0.5, "x": x}).iloc[:, ::-1],
    "with whole numbers": lambda x, y: pd.DataFrame({"x": x, "y": y.astype(int)}),
    "with a column that has no name": lambda x, y: pd.DataFrame({"x": x, np.nan: x, "y": y}),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_a_result_explains_itself_by_the_frame_as_it_was(kind):
    x = np.arange(5_000.0)
    frame = FRAMES[kind](x.copy(), 3 * x)
    result = demo("x: {}\ny: {}\nz: {expr: y - x}").evaluate("demo.z", frame)

    frame.loc[7, "x"] = -1.0
    frame *= 2

    assert np.array_equal(result["demo.z"], 2 * x)
    for each in (result, pickle.loads(pickle.dumps(result))):
        assert each.steps(7)[-1]["value"] == 14


def test_an_arrow_table_reads_as_a_frame_does(sized):
    table = pa.table({"size": pa.array(["XL", None, "L"]).dictionary_encode(), "name": [*"pqr"]})

    result = sized.evaluate("y", table)

    assert result.refused == {1: "demo.size is missing."}
    assert result.to_polars()["name"].to_list() == result.to_pandas()["name"].tolist() == [*"pqr"]
    assert result["demo.y"][::2].tolist() == [1, 5]


def test_a_column_with_several_levels_of_names_is_no_quantity():
    frame = pd.DataFrame({("x", "mean"): [3.0, 4.0]})

    result = demo("x: {default: 1}\ny: {expr: 2*x}").evaluate("demo.y", frame)

    assert result["demo.y"] == 2
    assert "('x', 'mean') is no quantity" in result.warnings[0]


@pytest.mark.parametrize("formula", ["sum(P*dt)", "sum(dt)", "mean(dt)", "P/dt, axes: t"])
@pytest.mark.parametrize("shape", [(250_001,), (3, 60_000), (20_000, 3)])
def test_a_long_series_of_one_number_gives_what_other_series_do(formula, shape, monkeypatch):
    quantities = f"P: {{axes: t}}\ndt: {{axes: t, range: {{above: 0}}}}\ny: {{expr: {formula}}}"
    registry = demo(quantities, "axes: {t: {}}")
    inputs = {"P": np.random.default_rng(0).random(shape[-1]), "dt": np.full(shape, 1 / 60)}

    result = registry.evaluate("demo.y", inputs)["demo.y"]

    monkeypatch.setattr("heatkpi.engine.batches.batch.BLOCK_CASES", math.inf)
    assert np.array_equal(result, registry.evaluate("demo.y", inputs)["demo.y"])


@pytest.mark.parametrize("odd", [-1e-9, 1.5, math.inf, math.nan, -0.0])
def test_one_odd_value_in_a_long_column_is_found(odd):
    registry, x = demo("x: {range: {min: 0, max: 1}}\ny: {expr: x}"), np.full(50_000, 0.5)
    x[1] = odd

    assert list(registry.evaluate("demo.y", {"x": x}).refused) == ([] if odd == 0 else [1])


@pytest.mark.parametrize(
    "change",
    [
        {"GTY": "5.37 MWh/a"},
        {"eta_wh": "68 %"},
        {"GTY": " 5370"},
        {"f_tank": None},
        {"f_tank": math.nan},
    ],
)
def test_a_single_case_with_a_text_or_a_gap_is_fast_too(rate, change):
    results = [rate(CASE | change) for _ in range(6)]

    assert type(results[-1]) is not heatkpi.Result
    plain = rate(MappingProxyType(CASE | change))
    assert (results[-1].to_dict(), results[-1].explain()) == (plain.to_dict(), plain.explain())


@pytest.mark.parametrize("text", ["5370 kWh", "5.370", "5370 m", "-1 MWh/a", "1e999", "many", ""])
def test_a_fast_single_case_has_the_same_to_say_of_an_odd_text(rate, text):
    def told(case):
        try:
            return rate(case).to_dict()
        except heatkpi.InputError as error:
            return str(error)

    assert told(CASE | {"GTY": text}) == told(MappingProxyType(CASE | {"GTY": text}))


def test_a_fast_single_result_has_all_that_a_plain_one_has(rate):
    case = CASE | {"GTY": 9000}
    fast, plain = rate(case), speed_jobs.evaluator()(case)
    case["GTY"] = 1

    for result in (fast, pickle.loads(pickle.dumps(fast))):
        assert (result.to_dict(), result.explain()) == (plain.to_dict(), plain.explain())
        assert (result.shape, result["eta_wh_pack"], len(result)) == ((), plain["eta_wh_pack"], 1)
        assert result.to_pandas().equals(plain.to_pandas())
    fast.warnings.clear()
    assert rate(CASE | {"GTY": 9000}).warnings == plain.warnings != []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"eta_wh": 68.0}, "outside its range"),
        ({"GTY": math.inf}, "infinite"),
        ({"GTY": 10**400}, "infinite"),
        ({"GTY": math.nan}, "missing"),
        ({"GTY": True}, "not a number"),
        ({"climate": "Colder"}, "not one of its choices"),
        ({"climate": None}, "missing"),
    ],
)
def test_a_fast_single_case_is_checked_as_ever(rate, change, message):
    with pytest.raises(heatkpi.InputError, match=message):
        rate(CASE | change)


def test_single_cases_may_change_their_names_from_call_to_call():
    rate = demo(
        "a: {default: 1}\nb: {default: 2}\nc: {default: 3}\ny: {expr: a + 10*b + 100*c}"
    ).compile("y", [])
    cases = [
        ({"a": 4.0, "b": 5.0}, 354),
        ({"b": 4.0, "a": 5.0}, 345),
        ({"a": 4.0, "c": 5.0}, 524),
        ({"a": 4.0, "c": 5.0, "b": 6.0}, 564),
        ({"a": 4.0, "c": None, "b": 6.0}, 364),
        ({"a": 4.0}, 324),
    ]

    for (first, one), (second, other) in [*itertools.product(cases, repeat=2)] * 2:
        assert (rate(first)["y"], rate(second)["y"]) == (one, other)
        with pytest.raises(heatkpi.InputError, match="typo"):
            rate({"a": 4.0, "typo": 5.0})


def test_a_used_evaluator_can_be_pickled_and_shared_by_threads(rate):
    cases = speed_jobs.drawn(40_000)
    expected, frame = speed_by_hand.package_efficiency(**cases), speed_jobs.as_categories(cases)
    singles = speed_jobs.one_by_one(speed_jobs.drawn(200))
    copy = pickle.loads(pickle.dumps(rate))

    with ThreadPoolExecutor(4) as pool:
        results = [r[speed_jobs.TARGET] for r in pool.map(copy, [frame] * 8 + singles)]

    np.testing.assert_allclose(results[:8], [expected] * 8, rtol=1e-12)
    expected = speed_by_hand.package_efficiency(**speed_jobs.drawn(200))
    np.testing.assert_allclose(results[8:], expected, rtol=1e-12)


def test_the_benchmarks_hand_written_scop_agrees_on_every_certificate(registry):
    shared("data", "keymark", "certificates.csv")
    rows = speed_series.certificates(registry)

    result = registry.evaluate("ecodesign.SCOP", rows)

    np.testing.assert_allclose(
        result["SCOP"], speed_series.scop_by_hand(registry)(rows), rtol=1e-12
    )
