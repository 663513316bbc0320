"""Runs the C compiler of the package `ziglang`, which the extra `fmu` installs."""

import os
import subprocess
from pathlib import Path

from heatkpi import extras
from heatkpi.errors import Error

# A fused multiplication and addition would round otherwise than the engine does.
EXACT = "-ffp-contract=off"


def zig(folder: Path, *arguments: str, needs_runtime: bool = True) -> None:
    # Where Python is embedded in another program, `sys.executable -m` would start that program.
    program = Path(extras.optional("ziglang", "fmu").__file__).with_name("zig")
    # zig keeps the C runtime in its global cache. What it makes of our source is of no later use.
    caches = ["ZIG_LOCAL_CACHE_DIR", *["ZIG_GLOBAL_CACHE_DIR"] * (not needs_runtime)]
    environment = os.environ | dict.fromkeys(caches, str(folder / "cache"))
    command = [str(program), *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
    if done.returncode:
        last_lines = done.stderr.decode(errors="replace").strip().splitlines()[-10:]
        raise Error(
            "\n".join(["zig could not compile the C code:", *last_lines]),
            "If it cannot write its cache, set ZIG_GLOBAL_CACHE_DIR to a folder of your own.",
        )
