"""The names and the permissions of what we write."""

import os
import stat
import sys
from pathlib import Path, PureWindowsPath

import pytest

DEVICES = "method: {}\nquantities:\n  con: {{}}\n  nul: {{expr: 2*con}}\n  LPT1: {{expr: nul}}"


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("name", "to"), [("aux", "docx"), ("Com1", "md"), ("PRN", "pdf"), ("aux", "html")]
)
def test_a_method_named_like_a_device_gets_files_that_windows_allows(cli, name, to):
    Path("m.yaml").write_text(DEVICES.format(name), "utf-8")
    run = cli(f"docs --formulas m.yaml --to {to} --output out")
    assert run.out.strip() == str(Path("out", "index.html" if to == "html" else f"{name}-0.{to}"))
    assert Path(run.out.strip()).is_file()
    assert [p for p in Path("out").rglob("*") if PureWindowsPath(p.name).is_reserved()] == []


@pytest.mark.parametrize(
    "line",
    [
        "new aux",
        "new LPT1 --output plants",
        "new plant --output con/plants",
        "eval tsm.k eta_sol=2 --output NUL.csv",
        "eval tsm.k eta_sol=2 --plot prn.2025.svg",
        "eval tsm.k eta_sol=2 --report com3.html",
        "template tsm.k --output 'aux .xlsx'",
        "export tsm.k --to c --output aux.c",
        "export tsm.k --to vectors --output con.csv",
        "docs tsm --to md --output aux/pages",
        "check tsm --comments aux.docx",
    ],
)
def test_a_reserved_name_that_the_user_chose_is_refused(cli, line):
    run = cli(line)
    assert (run.status, "Windows allows no file" in run.err, os.listdir()) == (2, True, [])


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes")
@pytest.mark.parametrize("mode", [0o600, 0o664])
@pytest.mark.parametrize(
    "line",
    [
        "eval plant.nul con=1 --output out/a.xlsx",
        "export plant.nul --to c --output out/a.c",
        "docs --to md --output out/pages",
    ],
)
def test_what_is_replaced_keeps_its_mode(cli, line, mode):
    Path("m.yaml").write_text(DEVICES.format("plant"), "utf-8")
    Path("out").mkdir()
    cli(f"{line} --formulas m.yaml")
    modes = {path: 0o700 if path.is_dir() else mode for path in Path("out").rglob("*")}
    for path, own in modes.items():
        path.chmod(own)
    assert modes
    assert cli(f"{line} --formulas m.yaml").status == 0
    assert {path: stat.S_IMODE(path.stat().st_mode) for path in Path("out").rglob("*")} == modes
