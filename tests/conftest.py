import os
import shlex
from types import SimpleNamespace

import pytest
from hypothesis import settings

import heatkpi
from heatkpi.cli import main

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
