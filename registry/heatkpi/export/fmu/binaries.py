"""Compiles the source of an FMU with the C compiler of the package `ziglang`."""

import shutil
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

from heatkpi.operations import ELEMENTARY
from heatkpi.zig import EXACT, zig

_FLAGS = ("-std=c99", "-g0", EXACT)
# In bytes. To optimise a longer source, such as that of a large workbook, would take minutes.
LONGEST_OPTIMISED = 500_000
# With -O0, zig would add checks that need a library of its own.
_NOT_OPTIMISED = ("-O0", "-fno-sanitize=undefined", "-fno-stack-protector")
# What a unit may call in the C runtime of Windows, besides the elementary functions.
_RUNTIME = """
    __stdio_common_vsprintf calloc ceil copysign exp2 expm1 fabs floor fmax fmin free ldexp log1p
    malloc memcmp memcpy memmove memset pow rint sqrt strcmp strlen
"""


def _compile(folder: Path, target: str, *arguments: str) -> None:
    is_long = (folder / "unit.c").stat().st_size > LONGEST_OPTIMISED
    level = _NOT_OPTIMISED if is_long else ("-O2",)
    zig(folder, "cc", "-target", target, *_FLAGS, *level, *arguments)


def _for_linux(folder: Path, identifier: str) -> str:
    """It runs with glibc from version 2.17, which is of 2012."""
    library = f"{identifier}.so"
    _compile(folder, "x86_64-linux-gnu.2.17", "-shared", "-fPIC", "-s", "unit.c", "-o", library)
    return library


def _for_windows(folder: Path, identifier: str) -> str:
    """It links to ucrtbase.dll, a part of Windows from version 10, and has no start-up code.

    Left to itself, zig would first compile MinGW's runtime, which takes minutes.
    """
    shutil.copyfile(Path(__file__).with_name("windows.c"), folder / "windows.c")
    # Else the compiler may join sin() and cos() to sincos(), which Windows lacks.
    options = ("-D__USE_MINGW_ANSI_STDIO=0", "-fno-builtin-sin", "-fno-builtin-cos")
    library = f"{identifier}.dll"
    _compile(folder, "x86_64-windows-gnu", *options, "-c", "windows.c", "-o", "unit.obj")
    names = sorted({*_RUNTIME.split(), *(each.libm for each in ELEMENTARY.values())})
    (folder / "c.def").write_text(
        "\n".join(["LIBRARY ucrtbase.dll", "EXPORTS", *names, ""]), "ascii"
    )
    zig(folder, "dlltool", "-m", "i386:x86-64", "-d", "c.def", "-l", "c.imports")
    linking = ("-dll", "-noentry", "-nodefaultlib", "-noimplib", "-timestamp:0", "-lldmingw")
    zig(folder, "lld-link", *linking, "unit.obj", "c.imports", f"-out:{library}")
    return library


# For each of FMI's platforms, the function that builds the library and returns its file name.
PLATFORMS: dict[str, Callable[[Path, str], str]] = {"linux64": _for_linux, "win64": _for_windows}


def binaries(source: str, identifier: str, platforms: Iterable[str]) -> dict[str, bytes]:
    """The libraries by their paths in the FMU."""

    def built(platform: str) -> tuple[str, bytes]:
        with TemporaryDirectory(prefix="heatkpi-") as name:
            folder = Path(name)
            (folder / "unit.c").write_text(source, "utf-8")
            library = PLATFORMS[platform](folder, identifier)
            return f"binaries/{platform}/{library}", (folder / library).read_bytes()

    with ThreadPoolExecutor() as pool:
        return dict(pool.map(built, platforms))
