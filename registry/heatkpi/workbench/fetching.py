"""Fetches Pyodide, the editor and the wheels through npm and pip, as `pins/` names them.

Both programs check each file against its hash. What they fetched stays in the user's cache.
"""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from heatkpi import cache
from heatkpi.errors import Error

PINS = Path(__file__).with_name("pins")
BUNDLES = ("core", "tools", "z3", "pdf")

# PyYAML and MarkupSafe have no wheel for WebAssembly, so their Python files come from another.
_PLATFORMS = ("pyemscripten_2026_0_wasm32", "manylinux_2_28_x86_64")
_PYTHON = "3.14"
_LINES_SHOWN = 8


def fetched(tell: Callable[[str], None]) -> Path:
    """A folder with `node_modules`, and with one folder of wheels for each bundle."""
    key = cache.digest(path.read_bytes() for path in sorted(PINS.iterdir()))
    folder = cache.folder() / "workbench" / key
    if folder.is_dir():
        return folder
    if not (npm := shutil.which("npm")):
        mend = "Install Node.js, which has it. Those who only use the workbench need nothing."
        raise Error("building the workbench needs the program npm, which is not installed", mend)
    tell("fetching Python for the browser and the editor. This happens once")
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            _fetch(npm, draft := Path(scratch, key))
            # Another process may have finished first, with the same files.
            with suppress(OSError):
                draft.rename(folder)
    except OSError as error:
        mend = "Let the variable HEATKPI_CACHE name a folder that you can write."
        raise Error(f"cannot write {folder.parent}: {error.strerror}", mend) from None
    return folder


def _fetch(npm: str, folder: Path) -> None:
    folder.mkdir()
    for name in ("package.json", "package-lock.json"):
        shutil.copyfile(PINS / name, folder / name)
    _run("npm", [npm, "ci", "--ignore-scripts", "--no-audit", "--no-fund"], folder)
    command = [sys.executable, "-m", "pip", "download", "--no-deps", "--require-hashes"]
    command += ["--only-binary=:all:", f"--python-version={_PYTHON}"]
    command += (f"--platform={platform}" for platform in _PLATFORMS)
    for bundle in BUNDLES:
        _run("pip", [*command, f"--dest={bundle}", f"--requirement={PINS / bundle}.txt"], folder)


def _run(name: str, command: list[str], folder: Path) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = "\n".join(done.stderr.strip().splitlines()[-_LINES_SHOWN:])
        mend = f"Check that {name} reaches its registry. It takes its usual settings for a proxy."
        raise Error(f"{name} could not fetch what the workbench needs:\n{said}", mend)
