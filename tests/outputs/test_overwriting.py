"""No command replaces one of its inputs, or a file that was neither named nor written by us."""

import json
from pathlib import Path

import docx
import pytest

import heatkpi

FORMULAS = json.dumps({"method": "demo", "quantities": {"x": {}, "y": {"expr": "2*x"}}})
COMPANIONS = [
    ("c", "out.c", "out.h"),
    ("c", "out.h", "out.c"),
    ("js", "out.js", "out.d.ts"),
    ("js", "out.mjs", "out.d.mts"),
]
WRITERS = {
    "f.json": ["export demo --to json --output", "eval demo.y x=1 --output"],
    "f.csv": ["export demo --to vectors --output", "eval demo.y x=1 --output"],
    "f.sql": ["export demo --to sql --output"],
    "f.py": ["export demo --to python --output"],
    "f.c": ["export demo --to c --output"],
    "f.js": ["export demo --to js --output"],
    "f.xlsx": ["export demo --to xlsx --output", "template demo --output"],
    "f.svg": ["eval demo.y x=1 --plot"],
    "f.html": ["eval demo.y x=1 --report"],
    "f.docx": ["check --comments", "diff demo demo --comments"],
}


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(cli, command, words):
    before = files()
    done = cli(command)
    assert (done.status, files()) == (2, before)
    assert words in done.err


def link(name, target):
    try:
        Path(name).symlink_to(target)
    except OSError:
        pytest.skip("needs the right to make links")


@pytest.mark.parametrize(("to", "named", "other"), COMPANIONS)
@pytest.mark.parametrize("text", ["", "/* Mine. */\n// Exported by heatkpi: see the other file\n"])
def test_a_companion_that_we_did_not_write_stays(cli, to, named, other, text):
    Path(other).write_text(text)

    assert_refused(cli, f"export tsm.k --to {to} --output {named}", f"{other} would be lost")


@pytest.mark.parametrize(("to", "named", "other"), COMPANIONS)
def test_our_companion_and_the_named_file_are_replaced(cli, to, named, other):
    cli(f"export tsm.k --to {to} --output {named}")
    Path(named).write_text("old")
    # git on Windows changes the line ends.
    Path(other).write_bytes(Path(other).read_bytes().replace(b"\n", b"\r\n"))

    assert cli(f"export tsm.Q_load --to {to} --output {named}").status == 0
    assert all("tsm.Q_load" in Path(name).read_text("utf-8") for name in (named, other))


@pytest.mark.parametrize("is_link", [False, True])
@pytest.mark.parametrize(
    ("name", "command"), [(name, each) for name, commands in WRITERS.items() for each in commands]
)
def test_a_formula_file_is_never_written_over(cli, name, command, is_link):
    Path("own").mkdir()
    Path("own/demo.yaml" if is_link else name).write_text(FORMULAS)
    if is_link:
        link(name, "own/demo.yaml")

    formulas = "own" if is_link else f"own/../{name}"
    assert_refused(cli, f"{command} {name} --formulas {formulas}", f"{name} is an input")


def test_diff_keeps_the_files_that_it_compares(cli):
    Path("old.yaml").write_text(FORMULAS)
    Path("new.docx").write_text(FORMULAS)

    assert_refused(cli, "diff old.yaml new.docx --comments new.docx", "new.docx is an input")


def test_an_export_beside_its_formulas_can_be_repeated(cli):
    Path("demo.yaml").write_text(FORMULAS)

    for _ in range(2):
        assert cli("export demo --to json --output demo.json --formulas .").status == 0


def test_python_keeps_a_formula_file_after_a_change_of_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("demo.json").write_text(FORMULAS)
    registry = heatkpi.load("demo.json")
    monkeypatch.chdir(tmp_path.parent)

    with pytest.raises(heatkpi.InputError, match="is an input"):
        registry.export("demo", "json", tmp_path / "demo.json")
    assert (tmp_path / "demo.json").read_text() == FORMULAS


@pytest.mark.parametrize("command", ["check --formulas f.json", "diff f.json f.json"])
@pytest.mark.parametrize("key", ["author", "last_modified_by"])
def test_a_comment_table_replaces_only_our_own_unedited_one(cli, command, key):
    Path("f.json").write_text(FORMULAS, "utf-8")
    assert [cli(f"{command} --comments c.docx").status for _ in range(2)] == [0, 0]
    document = docx.Document("c.docx")
    setattr(document.core_properties, key, "A member")
    document.save("c.docx")
    before, run = Path("c.docx").read_bytes(), cli(f"{command} --comments c.docx")
    assert (run.status, "would be lost" in run.err) == (2, True)
    assert Path("c.docx").read_bytes() == before
