"""Collects the C functions of one program, and compiles and loads them together."""

import ctypes
import os
import sys
import weakref
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from heatkpi.engine.plan import NOISE
from heatkpi.zig import EXACT, zig

VARIABLE = "HEATKPI_COMPILER"
# The code calls no library, so zig has nothing else to build.
_FLAGS = ("-O2", "-g0", "-mcpu=native", "-shared", "-fPIC", "-nostdlib", "-w", EXACT)


def may_compile() -> bool:
    """The compiled loops are tested on Linux alone."""
    return sys.platform == "linux" and os.environ.get(VARIABLE) != "off" and _has_zig()


@cache
def _has_zig() -> bool:
    return sys.maxsize > 2**32 and find_spec("ziglang") is not None


class Library:
    """The source holds only numbers and names of our own making, never a user's text."""

    def __init__(self) -> None:
        self._sources: list[str] = []
        self.functions: list[Callable[..., None]] = []

    def add(self, source_of: Callable[[str], str]) -> int:
        """`source_of` takes the function's name. The result is its place among the `functions`."""
        self._sources.append(source_of(f"f{len(self._sources)}"))
        return len(self._sources) - 1

    def load(self) -> None:
        """No file is left behind, so no later run can load code that someone else has changed."""
        if not self._sources:
            return
        runtime = Path(__file__).with_name("runtime.h").read_text("utf-8")
        with TemporaryDirectory(prefix="heatkpi-") as name:
            folder = Path(name)
            source = "\n".join([f"#define NOISE {NOISE.hex()}", runtime, *self._sources])
            (folder / "loops.c").write_text(source, "utf-8")
            zig(folder, "cc", *_FLAGS, "loops.c", "-o", "loops.so", needs_runtime=False)
            loaded = ctypes.CDLL(str(folder / "loops.so"))
        closing = weakref.finalize(self, ctypes.CDLL(None).dlclose, ctypes.c_void_p(loaded._handle))
        # Another thread may still be inside the code when Python ends.
        closing.atexit = False
        for number in range(len(self._sources)):
            function = loaded[f"f{number}"]
            function.argtypes = ctypes.c_void_p, ctypes.c_long, ctypes.c_long, ctypes.c_void_p
            function.restype = None
            self.functions.append(function)
