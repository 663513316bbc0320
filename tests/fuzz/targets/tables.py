"""A user's file is refused, or is read alike in any encoding, with any line end, in any blocks.

The text of a worksheet is packed into a workbook first, since a damaged archive gets nowhere.
"""

import io
import re
import tempfile
import warnings
import zipfile
from itertools import pairwise
from pathlib import Path
from unittest import mock

import openpyxl
import polars as pl
from fuzz.seeds import blocks_in_manual, distinct, texts_in_tests
from support import demo

import heatkpi
from heatkpi.inputs import delimited

LONGEST = 1500
EDGES = [
    *',;\t|"\n\r#.:-+ \x1a\ufeff',
    *["sep=", "P", "E", "time", "date", "(W)", "[MWh]", "n/a", "Total", "1e308", "inf", "[1, 2]"],
    *["0001", "9999", "24:00", "02-29", "Z", "+14:00", " PM", "Mar", "1700000000", "45000.5"],
]

METHOD = demo(
    """
    GTY: {unit: kWh/a, range: {min: 0}}
    load_profile: {choices: [M, L, XL], default: M}
    y: {expr: GTY*rank(load_profile), unit: kWh/a}
    dt: {unit: h, axes: time, range: {above: 0}}
    P: {unit: kW, axes: time, headers: [T_air, Heating, sensor.grid]}
    E: {expr: sum(P*dt), unit: kWh}
    """,
    "axes: {time: {}}",
)
_SHEET = "xl/worksheets/sheet1.xml"
_LOG = "time,P\n{},1\n{},2.5\n"
_DWD = "MM DD HH t B D\n***\n1 1 1 2.5 0 0\n1 1 2 3.5 10 20\n"


def workbook_parts(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


_ROWS = [["GTY", "load_profile", "time", "P"], [1095, "M", 45000, 1.5], [1308, "L", 45001, "=1"]]
_PARTS = workbook_parts(_ROWS)


def seeds():
    texts = texts_in_tests("inputs/*.py")
    files = [text for text in texts if isinstance(text, str) and "\n" in text.strip()]
    stamps = [t for t in texts if isinstance(t, str) and re.match(r"\w+\W+\w+\W+\d\d[^\n]*$", t)]
    files += [_LOG.format(*pair) for pair in pairwise(each.split(",")[0] for each in stamps)]
    files += [block.partition("\n")[2] for block in blocks_in_manual("csv")]
    parquet = io.BytesIO()
    pl.DataFrame({"GTY": [1095.0]}).write_parquet(parquet, compression="uncompressed")
    return distinct([*files, _DWD, _PARTS[_SHEET], parquet.getvalue()], LONGEST)


def check(data):
    if data.startswith(b"<worksheet"):
        read(packed(data), "GTY" if len(data) % 2 else "P")
        return
    wanted = "GTY" if b"gty" in data.lower() else "P"
    options = [{}, {"by": "month"}, {"meters": {"P": "P:kWh"}}, {"stamp": "end"}][sum(data) % 4]
    first = read(data, wanted, **options)
    text = data.decode(errors="replace")
    if first is None or data.startswith(b"PAR1") or re.search("[\0\ufffd]|^\ufeff", text):
        return
    match len(data) % 4:
        case 0:
            again = read(text.encode("utf-16"), wanted, **options)
        case 1:
            again = read(re.sub(b"\r?\n|\r", b"\r\n", data), wanted, **options)
        case 2:
            with mock.patch.object(delimited, "_even_block", return_value=None):
                again = read(data, wanted, **options)
        case _:
            with mock.patch.object(delimited, "BLOCK_CHARACTERS", 16):
                again = read(data, wanted, **options)
    assert again == first


def packed(sheet):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, part in (_PARTS | {_SHEET: sheet}).items():
            archive.writestr(name, part)
    return file.getvalue()


def read(data, wanted, **options):
    """The results and the refused rows, or None for a file that is refused."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        path = Path(folder, "fuzzed.csv")
        path.write_bytes(data)
        try:
            if wanted == "GTY":
                result = METHOD.evaluate_rows("demo.y", path)
            else:
                result = METHOD.evaluate_series("demo.E", path, **options)
        except heatkpi.Error:
            return None
    return result.to_dict()["results"], list(result.refused)
