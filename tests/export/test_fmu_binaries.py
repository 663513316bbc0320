"""The binaries that zig builds. FMPy runs the one for Linux, and Wine the one for Windows."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest
from export.fmus import Fmu, Instance
from support import demo, program

import heatkpi
from heatkpi.export.fmu.binaries import zig
from heatkpi.operations import ELEMENTARY

# These formulas call every function of the C library that a unit can call.
FORMULAS = [
    *(f"{name}(x)/{name}(x/2)" for name in ELEMENTARY),
    "sin(x)*cos(x) + x^x + 2^x + 10^x + 2^floor(9*x) + ceiling(x) + round(x, 1) + Abs(x)",
    'root(k^3 + k - x, k, -0.5, 9*x, scan="growth")',
    "quantile(x*position(part), 0.5, position(part), part)",
    'interp(x, position(part)/4, position(part)^2, order="any", ends="extend")',
    "previous(x, 0, time) + cumsum(x, time)",
]
QUANTITIES = """
    x: {axes: time, range: {above: 0, below: 1}, warnings: [{when: x > 0.6, message: 'Over 60 %'}]}
    k: {axes: time, default: 1}
"""
DEBIANS_LIBRARIES = Path("/usr/lib/x86_64-linux-gnu/wine/x86_64-windows")
ROWS = [0.25, 0.7, 0.5]


@pytest.fixture(scope="module")
def method():
    lines = (f"    y{n}: {{axes: time, expr: {json.dumps(f)}}}\n" for n, f in enumerate(FORMULAS))
    return demo(QUANTITIES + "".join(lines), "axes: {time: {}, part: {length: 4}}")


@pytest.fixture(scope="module")
def expected(method):
    ids = [f"demo.y{n}" for n in range(len(FORMULAS))]
    result = method.evaluate(ids, {"demo.x": ROWS})
    return {id: result[id] for id in ids}


@pytest.fixture(params=["usual", "as a very large method"])
def fmu(request, method, tmp_path_factory, monkeypatch):
    pytest.importorskip("ziglang")
    if request.param != "usual":
        monkeypatch.setattr("heatkpi.export.code.c_formulas.LONGEST_FUNCTION", 100)
        monkeypatch.setattr("heatkpi.export.fmu.binaries.LONGEST_OPTIMISED", 100)
    path = tmp_path_factory.mktemp("fmu") / "unit.fmu"
    method.export("demo", "fmu", path)
    is_split = b"calculate_2(q);" in zipfile.ZipFile(path).read("sources/unit.c")
    assert is_split == (request.param != "usual")
    return Fmu(path)


def test_both_binaries_give_the_engines_results(fmu, expected, tmp_path):
    """This is one test, so that parallel workers do not each build the unit."""
    assert zipfile.ZipFile(fmu.path).namelist() == [
        "modelDescription.xml",
        "sources/unit.c",
        "binaries/linux64/unit.so",
        "binaries/win64/unit.dll",
    ]
    wanted, instance = np.transpose([*expected.values()]), Instance(fmu)
    for x, row in zip(ROWS, wanted, strict=True):
        instance.step({"demo.x": x})
        assert [*map(instance.get, expected)] == pytest.approx(row, rel=1e-12)

    log, results = under_wine(fmu, expected, [*ROWS, 1.5], tmp_path)
    assert results[:-1] == pytest.approx(wanted, rel=1e-12)
    assert np.isnan(results[-1]).all()
    assert log == ["demo.x: Over 60 %%", "demo.x: 1.5 is outside its range (above 0 and below 1)"]


def under_wine(fmu, outputs, rows, prefix):
    wine = program("wine64", "wine", "/usr/lib/wine/wine64")
    folder = prefix / "drive_c"
    folder.mkdir()
    shutil.copy(fmu.folder / "binaries/win64/unit.dll", folder)
    shutil.copy(Path(__file__).with_name("windows_driver.c"), folder)
    references = ", ".join(str(fmu.variables[id].valueReference) for id in outputs)
    (folder / "script.h").write_text(f"""
        #define GUID "{fmu.description.guid}"
        static const unsigned inputs[] = {{{fmu.variables["demo.x"].valueReference}}};
        static const unsigned outputs[] = {{{references}}};
        static const double rows[][1] = {{{", ".join(f"{{{x}}}" for x in rows)}}};
    """)
    calls = "LoadLibraryA GetProcAddress GetStdHandle WriteFile lstrlenA ExitProcess"
    (folder / "k.def").write_text("\n".join(["LIBRARY kernel32.dll", "EXPORTS", *calls.split()]))
    zig(
        folder,
        "cc",
        "-target",
        "x86_64-windows-gnu",
        "-O1",
        "-c",
        "windows_driver.c",
        "-o",
        "d.obj",
    )
    zig(folder, "dlltool", "-m", "i386:x86-64", "-d", "k.def", "-l", "k.lib")
    zig(
        folder,
        "lld-link",
        "-entry:start",
        "-subsystem:console",
        "-lldmingw",
        "d.obj",
        "k.lib",
        "-out:d.exe",
    )
    settings = {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all"}
    # Wine's first start copies its libraries into the prefix. A link does for a console program.
    if DEBIANS_LIBRARIES.is_dir():
        (folder / "windows").mkdir()
        (folder / "windows/system32").symlink_to(DEBIANS_LIBRARIES)
        (prefix / "dosdevices").mkdir()
        (prefix / "dosdevices/c:").symlink_to(folder)
        settings["WINEDLLOVERRIDES"] = "wineboot.exe=d"
    done = subprocess.run(
        [wine, "d.exe"], cwd=folder, env=os.environ | settings, capture_output=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    log, _, numbers = done.stdout.partition(b"\0")
    return log.decode().splitlines(), np.frombuffer(numbers).reshape(len(rows), -1)


def test_without_the_compiler_the_error_names_the_extra(method, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "ziglang", None)
    with pytest.raises(heatkpi.Error, match=r"ziglang[^\0]*heatkpi\[fmu\]"):
        method.export("demo.y0", "fmu", tmp_path / "unit.fmu")
    assert not (tmp_path / "unit.fmu").exists()
