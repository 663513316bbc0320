import os
from pathlib import Path

import pytest
from filelock import FileLock
from support import program

import heatkpi
from heatkpi.workbench.build import workbench_files


@pytest.fixture(scope="session")
def built():
    """The workbench's files by path. The workers of a run fetch its libraries once."""
    program("npm")
    cache = Path(os.environ["HEATKPI_CACHE"])
    with FileLock(cache.with_name("workbench.lock")):
        try:
            return workbench_files()
        except heatkpi.Error as error:
            pytest.skip(f"needs the registries of npm and pip: {error.message}")
