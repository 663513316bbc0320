"""What differs on Windows, as far as another system can simulate it."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import heatkpi

PROGRAM = """
import sys
from heatkpi.cli import main
sys.modules["tzdata"] = None
sys.exit(max(main(line.split()) for line in sys.argv[1:]))
"""
LOG = "time,P_grid (kW),Größe\r\n2025-03-30 01:00,1,\r\n2025-03-30 03:00,2,\r\n"


def test_no_command_leans_on_the_systems_encoding_or_time_zones(tmp_path):
    (tmp_path / "log.csv").write_bytes(LOG.encode("cp1252"))
    lines = [
        "new demo",
        "check --formulas demo",
        "template tsm.k --output inputs.csv",
        "eval tsm.k Q_sol=1 Q_nonsol=3 --output k.json",
        "eval trihp.El_grid --series log.csv --time-zone Europe/Berlin --by day",
    ]
    run = subprocess.run(
        [sys.executable, "-X", "warn_default_encoding", "-c", PROGRAM, *lines],
        cwd=tmp_path,
        env=os.environ | {"PYTHONTZPATH": "", "PYTHONIOENCODING": "cp437"},
        capture_output=True,
        encoding="cp437",
    )
    package = str(Path(heatkpi.__file__).parent)
    assert run.returncode == 0, run.stderr
    assert [line for line in run.stderr.splitlines() if line.startswith(package)] == []
    # The clock skips an hour, so each of the two rows lasts one.
    assert "trihp.El_grid  3 kWh " in run.stdout


@pytest.mark.filterwarnings("ignore::heatkpi.Notice")
def test_a_checkout_with_crlf_has_the_same_fingerprint(registry, tmp_path):
    for file in (ROOT / "formulas/tsm").iterdir():
        (tmp_path / file.name).write_text(file.read_text("utf-8"), "utf-8-sig", newline="\r\n")
    assert heatkpi.load(tmp_path).fingerprint("tsm") == registry.fingerprint("tsm")


def test_a_quote_that_a_backslash_took_into_a_path_is_explained(cli):
    assert "Leave out the backslash" in cli("""check --formulas 'my folder"'""").err


def test_a_path_that_the_system_refuses_gets_a_message(cli):
    run = cli(f"check --formulas {'x' * 300}")
    assert (run.status, "mend: Check" in run.err) == (2, True)


def test_a_method_is_not_named_after_a_device(cli):
    assert cli("new auxiliary").status == 0
    assert "Windows allows no file" in cli("new Aux").err
    assert os.listdir() == ["auxiliary"]


@pytest.mark.parametrize("line", ["eval tsm.k Q_sol=1 Q_nonsol=3", "template tsm", "new demo"])
def test_an_output_that_the_system_refuses_gets_a_message(cli, line):
    assert "cannot write" in cli(f"{line} --output {'x' * 300}.csv").err


def test_redirected_csv_keeps_names_that_the_code_page_lacks(cli, monkeypatch):
    Path("in.csv").write_text("Name,Q_sol\nŁódź,1\n", "utf-8")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), "cp1252"))
    cli("eval tsm.k --input in.csv Q_nonsol=3 --format csv")
    assert "Łódź,1,0.25" in file.getvalue().decode()


def test_a_reader_that_has_seen_enough_causes_no_traceback(cli, monkeypatch):
    def closed(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    with open("out.txt", "w", encoding="utf-8") as file:
        monkeypatch.setattr(file, "write", closed)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", file)
            assert cli("schema").status == 0
