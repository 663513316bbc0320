"""A plain `eval` takes a short way through the cache, which changes nothing but the time."""

import json
import os
import shlex
import subprocess
import sys
from functools import partial

import pytest
from random_methods import method_text, random_cases
from support import method

from heatkpi import cache
from heatkpi.cli import quick

README = 'eval tsm.f_sol_wh GTY="1095 kWh/a" climate=average load_profile=M'
OWN = method("""
    x: {unit: kWh/a, range: {min: 0}, typical: [500, 9000]}
    share: {unit: "%", default: 50 %}
    y:
      unit: kWh/a
      expr: x*share^2/share
      warnings: [{when: share > 2, message: That is much.}]
""")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HEATKPI_CACHE", str(tmp_path / "cache"))
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "demo.yaml").write_text(OWN, "utf-8")
    return tmp_path / "cache"


@pytest.fixture
def both_ways(cli, monkeypatch):
    """Checks that the long way prints the same, and tells whether the short one was taken."""
    has_answered = quick.has_answered

    def run(line):
        taken = []
        monkeypatch.setattr(
            quick, "has_answered", lambda w: taken.append(has_answered(w)) or taken[0]
        )
        short = cli(line)
        if taken[0]:
            monkeypatch.setattr(quick, "has_answered", lambda words: False)
            assert comparable(short) == comparable(cli(line)), line
        return taken[0]

    return run


def comparable(run):
    """NumPy adds up a series in another order, which may change the last bit."""
    if not run.out.startswith("{"):
        return run
    data = json.loads(run.out, parse_float=lambda text: f"{float(text):.12g}")
    return json.dumps(data), run.err, run.status


def test_a_second_run_with_other_values_loads_nothing_heavy(cli):
    assert "182 %" in cli(README).out
    words = shlex.split(README.replace("1095", "5370"))
    code = (
        "import sys, heatkpi.cli as c; c.main(); print({'numpy', 'pint', 'yaml'} & {*sys.modules})"
    )
    done = subprocess.run([sys.executable, "-c", code, *words], capture_output=True, text=True)
    assert (done.stdout.split()[1], done.stdout.split()[-1]) == ("450", "set()")


@pytest.mark.parametrize(
    ("rest", "is_short"),
    [
        ("x=1000", True),
        ('x="1,5 MWh/a" share="20 %" --digits 9', True),
        ("x=1000 --format json", True),
        ("x=-1", False),
        ("x=1.095", False),
        ("x=", False),
        ('x="1000 kWh"', False),
        ("x=1000 share=0", False),
        ("x=1000 share=3", True),
        ("x=1000 share=3 --format json", True),
        ("x=1000 share=30", False),
        ("x=1000 x=5", False),
        ("x=[1,2]", False),
        ("x=1000 --explain", False),
        ("share=1", False),
    ],
)
def test_whatever_has_more_to_tell_takes_the_long_way(both_ways, rest, is_short):
    assert both_ways("eval demo.y x=7 --formulas own")
    assert both_ways("eval demo.y x=7 share=1 --formulas own")
    assert both_ways(f"eval demo.y {rest} --formulas own") == is_short


WARNED = method(
    """
    x: {warnings: [{when: x > 5, message: That is much.}]}
    w: {warnings: [{when: w > 5, message: Only looked at.}]}
    s: {axes: row, expr: x*position(row), warnings: [{when: s > 20, message: A place.}]}
    low: {expr: x/2, warnings: [{when: low > 1, message: That is much.}]}
    high: {expr: 2*x, warnings: [{when: high > 1, message: Behind a branch.}]}
    y: {expr: "Piecewise((high, x > 7), (low + sum(s), True))"}
    z: {expr: "Piecewise((1, given(w)), (2, True))"}
    """,
    "axes: {row: {length: 3}}",
)


def test_declared_warnings_read_the_same_either_way(both_ways, cli, tmp_path):
    (tmp_path / "own" / "demo.yaml").write_text(WARNED, "utf-8")
    taken = [both_ways(f"eval demo.y x={x} --formulas own") for x in (1, 3, 6, 7, 8)]
    assert taken == [True, True, True, False, True]
    assert both_ways("eval demo.z w=6 --formulas own")
    assert (
        cli("eval demo.y x=6 --formulas own").err == "warning: demo.x and demo.low: That is much\n"
    )


@pytest.mark.parametrize(("length", "is_short"), [(100, True), (100_000, False)])
def test_a_long_series_is_left_to_numpy(both_ways, tmp_path, length, is_short):
    text = method("x: {}\ny: {expr: sum(x*position(row))}", f"axes: {{row: {{length: {length}}}}}")
    (tmp_path / "own" / "demo.yaml").write_text(text, "utf-8")
    assert both_ways("eval demo.y x=2 --formulas own") == is_short


def test_the_shipped_examples_print_the_same_either_way(both_ways, registry):
    short = 0
    for name in registry.methods:
        examples = registry.method(name).examples.values()
        single = [e for e in examples if "[" not in str(e.inputs) and len(e.expectations) < 4]
        for example in single[:: len(single) // 3 or 1]:
            words = [each.quantity for each in example.expectations]
            words += [f"{id}={value}" for id, value in example.inputs.items()]
            words += [word for id in example.variants for word in ("--variant", id)]
            short += both_ways(shlex.join(["eval", *words]))
    assert short >= 5


def test_random_methods_print_the_same_either_way(both_ways, cli, tmp_path):
    short = 0
    for seed in range(4):
        text = method_text(seed).replace('"row": {}', '"row": {"length": 5}')
        (tmp_path / "own" / "demo.yaml").write_text(text, "utf-8")
        quantities = json.loads(text)["quantities"]
        for target in [name for name in list(quantities)[-14:] if "axes" not in quantities[name]]:
            for case in random_cases(seed, 2):
                singles = {id: v[0] if isinstance(v, list) else v for id, v in case.items()}
                singles |= {"demo.m": 2, "demo.t": None, "demo.flag": "true"}
                words = [f"{id}={value}" for id, value in singles.items() if value is not None]
                line = f"eval demo.{target} --formulas own --format json "
                unused = cli(line + shlex.join(words)).err.partition("not used")[2].split("\n")[0]
                used = [
                    word
                    for word in words
                    if word.partition("=")[0] not in unused.replace(",", "").split()
                ]
                short += both_ways(line + shlex.join(used))
    assert short >= 15


def test_an_edit_counts_at_once_even_with_the_same_size_and_time(cli, tmp_path):
    file, line = tmp_path / "own" / "demo.yaml", "eval demo.y x=1000 --formulas own"
    assert " 500 kWh/a" in cli(line).out
    before = file.stat()
    file.write_text(OWN.replace("50 %", "70 %"), "utf-8")
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert " 700 kWh/a" in cli(line).out
    (tmp_path / "own" / "more.yaml").write_text("method: demo\nquantities: {y: {}}", "utf-8")
    assert cli(line).status == 2


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:-9], lambda data: data.replace(b"0.5", b"0.9")],
    ids=["empty", "cut short", "another number"],
)
def test_a_damaged_entry_is_not_used(cli, folder, damage):
    first = cli("eval demo.y x=1000 --formulas own")
    (entry,) = folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    assert cli("eval demo.y x=1000 --formulas own") == first


def test_a_cache_that_cannot_be_written_only_costs_time(cli, folder):
    folder.write_text("a file stands in its place", "utf-8")
    assert vars(cli("eval demo.y x=1000 share=1 --formulas own"))["err"] == ""
    assert "182 %" in cli(README).out


def test_an_entry_of_another_key_or_that_others_can_write_is_not_used(folder):
    cache.store("a", [1])
    assert cache.stored("a") == [1]
    (entry,) = folder.iterdir()
    entry.with_stem("b").write_bytes(entry.read_bytes())
    assert cache.stored("b") is None
    entry.chmod(0o666)
    assert cache.stored("a") is None or os.name == "nt"


def test_the_cache_stays_small_and_leaves_other_files_alone(folder, monkeypatch):
    monkeypatch.setattr(cache, "store", partial(cache.store, most=3))
    folder.mkdir()
    (folder / "mine.json").write_text("{}", "utf-8")
    for number in range(6):
        cache.store(str(number), number)
    assert sorted(path.suffix for path in folder.iterdir()) == [".heatkpi"] * 3 + [".json"]
