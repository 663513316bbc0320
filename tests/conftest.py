import os
import shlex
from types import SimpleNamespace

import pytest
from hypothesis import settings

import heatkpi
from heatkpi.cli import main
from heatkpi.language.faults import Faults
from heatkpi.model import library
from heatkpi.resources import data_folder

# Only LibreOffice's own Python can import it.
collect_ignore = ["export/runners/xlsx_driver.py"]

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    """The workers of one run share it, so that each shipped claim is tried once."""
    base = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    os.environ["HEATKPI_CACHE"] = str((base.parent if is_worker else base) / "cache")
    if is_worker:
        # The other workers keep the other cores busy already.
        os.environ["LOKY_MAX_CPU_COUNT"] = "1"


@pytest.fixture(scope="session", autouse=True)
def _shipped_files_read_once():
    """Reading their YAML is half of a load, and a thousand tests load them. None edits them."""
    read, shipped, known = library.read_formulas, data_folder("formulas"), {}

    def read_once(path, faults):
        if path.parent != shipped or faults.language != "en":
            return read(path, faults)
        if path not in known:
            known[path] = read(path, own := Faults()), own
        faults.absorb(known[path][1])
        return known[path][0]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(library, "read_formulas", read_once)
        yield


@pytest.fixture
def empty_cache(tmp_path_factory, monkeypatch):
    """For a test that alters a prover, or that looks at the cache."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("HEATKPI_CACHE", str(folder))
    return folder


@pytest.fixture(scope="session")
def registry():
    return heatkpi.load()


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs a command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "101")

    def run(line):
        status = main(shlex.split(line))
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


def _fail_if_skipped(report):
    if report.skipped and os.environ.get("HEATKPI_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"skipped, though HEATKPI_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))
