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
    os.environ["HEATKPI_CACHE"] = str(tmp_path_factory.mktemp("cache"))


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
