"""A redline is the new annex with all changes accepted, and the old with all rejected."""

import json
import random
import re
import subprocess
from pathlib import Path

import pytest
from ooxml import W, assert_valid
from random_methods import method_text
from revisions import M, body_of, canonical, marked, resolved
from support import program, shared

import heatkpi
from heatkpi.registry import write_redline

# Most amendments here break the example.
pytestmark = pytest.mark.filterwarnings("ignore::heatkpi.Notice")

OLD = """
method: pump
title: {en: Seasonal performance, de: Jahresarbeitszahl}
axes:
  size: {labels: [S, M, L]}
clauses:
  - title: General
    text: |
      The factor shall be calculated by {SPF}, where

      - heat is measured at the outlet;
      - all pumps are included.
quantities:
  Q:     {title: Heat delivered, unit: kWh/a}
  W:     {title: Electricity used, unit: kWh/a}
  W_aux: {title: Auxiliary energy, unit: kWh/a, value: 500}
  limit: {title: Limits, axes: size, value: {S: 2.5, M: 3.5, L: 4.5}}
  SPF:   {title: Seasonal performance factor, expr: 0.95*Q/(W + W_aux)}
  loss:  {title: Loss, expr: 1 - W/Q}
variants:
  strict: {set: {SPF: 0.9*Q/(W + W_aux)}}
examples:
  house: {inputs: {Q: 10000, W: 2000}, expect: {SPF: 3.8}}
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def amended(*changes, text=OLD):
    Path("old.yaml").write_text(text, "utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    Path("new.yaml").write_text(text, "utf-8")


def annex(path, method, **options):
    (file,) = heatkpi.load(path).docs("annex", method, "docx", **{"annex": "A", **options})
    return canonical(body_of(file))


def assert_is_redline(file, old, new, method, **options):
    assert_valid(file)
    body = body_of(file)
    ids = [each.get(f"{W}id") for each in body.iter() if each.tag != f"{W}bookmarkEnd"]
    assert len({*ids} - {None}) == len(ids) - ids.count(None)
    assert f"{W}tbl{W}tbl" not in "".join(block.tag for block in body), "Word would join them"
    assert canonical(resolved(body_of(file), accept=True)) == annex(new, method, **options)
    assert canonical(resolved(body_of(file), accept=False)) == annex(old, method, **options)


def redline(*changes, **options):
    amended(*changes)
    write_redline("old.yaml", "new.yaml", "red.docx", **options)
    assert_is_redline("red.docx", "old.yaml", "new.yaml", "pump", **options)
    return body_of("red.docx")


def test_a_changed_factor_is_tracked_alone_inside_its_equation():
    body = redline(("1 - W/Q", "1.5 - W/Q"))

    assert (marked(body, "del"), marked(body, "ins")) == (["1"], ["1.5"])
    assert body.find(f".//{M}oMath/{W}ins/{M}r") is not None


def test_a_change_in_a_denominator_keeps_the_fraction_and_replaces_a_symbol_whole():
    body = redline(("1 - W/Q", "1 - W/(Q + W_aux)"))

    (fraction,) = (each for each in body.iter(f"{M}f") if each.find(f".//{W}ins") is not None)
    assert (marked(fraction, "del"), marked(fraction, "ins")) == ([], ["+Waux"])
    assert fraction.find(f"{M}fPr/{M}ctrlPr") is None
    assert fraction.find(f"{M}den/{M}sSub/{M}sSubPr/{M}ctrlPr/{W}ins/{W}rPr") is not None


def test_text_is_tracked_by_words_and_a_new_phrase_is_one_change():
    body = redline(("measured at the outlet", "measured behind each outlet"))

    assert (marked(body, "del"), marked(body, "ins")) == (["at the"], ["behind each"])


def test_a_table_is_tracked_by_rows_and_by_the_values_in_them():
    body = redline(("[S, M, L]", "[S, L, XL]"), ("M: 3.5, L: 4.5", "L: 4.7, XL: 6.5"))

    rows = {tag: body.findall(f".//{W}trPr/{W}{tag}/../..") for tag in ("del", "ins")}
    assert [marked(row, tag) for tag in rows for row in rows[tag]] == [["M", "3.5"], ["XL", "6.5"]]
    assert "4.7" in marked(body, "ins")


def test_a_new_formula_moves_the_numbers_of_the_later_ones_and_nothing_else_of_them():
    body = redline(("  SPF:  ", "  total: {title: Total, expr: W + W_aux, unit: kWh/a}\n  SPF:  "))

    assert all(re.fullmatch(r"[AB.\d]+", text) for text in marked(body, "del"))


def test_the_options_of_an_annex_apply_to_both_sides():
    body = redline(("0.95*Q", "0.9*Q"), annex="C", informative=True, lang="de")

    assert "0,95" in marked(body, "del")
    assert {"Jahresarbeitszahl", "(informativ)"} <= {each.text for each in body.iter(f"{W}t")}


def test_a_template_gives_the_redline_its_styles():
    amended()
    (template,) = heatkpi.load("old.yaml").docs("template", "pump", "docx", annex="B")

    assert marked(redline(("0.95*Q", "0.9*Q"), template=template, decimal=","), "ins")[0] == "0,9"


def test_the_outside_pairs():
    pairs = sorted(shared("next", "pairs").iterdir())
    for pair in pairs:
        write_redline(pair / "old", pair / "new", "red.docx")
        assert_is_redline("red.docx", pair / "old", pair / "new", "m")
    assert pairs


def _random_amendment(seed):
    """Swaps numbers, signs and words, deletes and moves formulas, and takes over another's."""
    rng, method = random.Random(seed), json.loads(method_text(seed, formulas=6))
    quantities = method["quantities"]
    drawn = list(quantities)[-6:]
    for name in rng.sample(drawn, 3):
        text = str(quantities[name]["expr"])
        edits = [
            re.sub(r"(?<= )\d\b(?!\[)", lambda m: str(rng.randint(2, 9)), text, count=1),
            text.replace(" + ", " - ", 1),
            text.replace("Min(", "Max(", 1),
        ]
        quantities[name]["expr"] = rng.choice([each for each in edits if each != text] or [text])
    quantities[rng.choice(drawn)]["title"] += " in winter"
    moved = rng.choice(drawn)
    if rng.random() < 0.5:
        del quantities[drawn[-1]]
    if moved in quantities:
        quantities[moved] = quantities.pop(moved)
    method["quantities"] = {"added": {"title": "Added", "expr": "sqrt(a^2 + 1)/2"}} | quantities
    return json.dumps(method)


@pytest.mark.parametrize("seed", range(3))
def test_random_amendments(seed):
    Path("old.yaml").write_text(method_text(seed, formulas=6), "utf-8")
    # The last seed compares two methods that have no formula in common.
    new = method_text(99, formulas=6) if seed == 2 else _random_amendment(seed)
    Path("new.yaml").write_text(new, "utf-8")

    write_redline("old.yaml", "new.yaml", "red.docx")

    assert_is_redline("red.docx", "old.yaml", "new.yaml", "demo")


def test_a_variant_is_shown_as_an_amendment_of_the_formulas_that_it_sets(cli):
    amended(("0.95*Q", "0.9*Q"))

    run = cli("diff pump strict --formulas old.yaml --redline red.docx")

    assert run.status == 1
    assert_is_redline("red.docx", "old.yaml", "new.yaml", "pump")


def test_a_git_revision_with_two_changed_methods_and_a_new_one(cli):
    git = [program("git"), "-c", "user.name=a", "-c", "user.email=a@example.org"]
    Path("my").mkdir()
    for name in ("fan", "pump", "valve"):
        Path(f"my/{name}.yaml").write_text(OLD.replace("pump\n", f"{name}\n"), "utf-8")
    for words in (["init"], ["add", "."], ["commit", "-m", "first"]):
        subprocess.run([*git, *words], check=True, capture_output=True)
    amended(("0.95*Q", "0.9*Q"))
    Path("my/pump.yaml").write_text(Path("new.yaml").read_text("utf-8"), "utf-8")
    Path("my/tank.yaml").write_text(OLD.replace("pump\n", "tank\n"), "utf-8")

    run = cli("diff HEAD my --redline red.docx")

    assert "the annex of tank changes too. Its redline is red-tank.docx" in run.err
    assert sorted(map(str, Path().glob("*.docx"))) == ["red-tank.docx", "red.docx"]
    assert_is_redline("red.docx", "old.yaml", "new.yaml", "pump")
    assert canonical(resolved(body_of("red-tank.docx"), accept=True)) == annex("my", "tank")
    assert resolved(body_of("red-tank.docx"), accept=False).find(f".//{M}oMath") is None


def test_a_change_that_the_annex_does_not_show_gets_a_notice(cli):
    amended(("{SPF: 0.9*Q", "{SPF: 0.8*Q"))

    assert "has no tracked changes" in cli("diff old.yaml new.yaml --redline red.docx").err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--annex B", "--annex needs --redline"),
        ("--redline red.pdf", "Let its name end in .docx"),
        ("--redline red.docx --annex 12", "letter"),
        ("--redline red.docx --decimal x", "--decimal cannot be 'x'"),
        ("--redline red.docx --template none.docx", "cannot read the file"),
        ("--redline red.docx --comments red.docx", "name the same file"),
        ("--redline red.docx --decimal , --input rows.csv", "for the table or for the redline"),
        ("--redline annex/pump.docx", "would be lost"),
    ],
)
def test_bad_flags_are_refused_and_nothing_is_written(cli, flags, message):
    amended(("0.95*Q", "0.9*Q"))
    Path("rows.csv").write_text("Q,W\n1,2\n", "utf-8")
    if "annex/" in flags:
        annex("old.yaml", "pump")

    run = cli(f"diff old.yaml new.yaml {flags}")

    assert (run.status, message in run.err) == (2, True), run.err
    assert not list(Path().glob("red*"))
