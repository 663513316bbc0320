"""Fills exported workbooks in LibreOffice, case by case, and reads what it computes."""

import json
import re
import shutil
import subprocess
import zipfile
from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import heatkpi
from heatkpi.export.formats import export
from heatkpi.export.xlsx.formulas import DOES_NOT_APPLY
from heatkpi.model.objects import TRUTH

DRIVER = Path(__file__).with_name("xlsx_driver.py")
SERIES_HEAD = 5


def soffice():
    return shutil.which("soffice") or pytest.skip("needs LibreOffice")


@cache
def python_with_uno():
    beside = Path(soffice()).resolve().with_name("python")
    for python in filter(None, map(shutil.which, (beside, "/usr/bin/python3"))):
        if not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
            return python
    return pytest.skip("needs LibreOffice's Python bridge (python3-uno)")


def drop_print_titles(path):
    """LibreOffice 7.4 takes 0.1 s for each sheet that repeats rows in print, whatever it holds."""
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    titles = rb'<definedName name="_xlnm.Print_Titles".*?</definedName>'
    parts["xl/workbook.xml"] = re.sub(titles, b"", parts["xl/workbook.xml"])
    with zipfile.ZipFile(path, "w") as book:
        for name, data in parts.items():
            book.writestr(name, data)


def areas(book, selection, ids, sheet):
    """For each id: its sheet, column, first row and number of rows, all counted from 0."""
    found = {
        id: [sheet, 1, row, 1]
        for row, (id,) in enumerate(book[sheet].iter_rows(max_col=1, values_only=True))
    }
    for name in (name for name in book.sheetnames if name.startswith(f"{sheet} ")):
        for column, id in enumerate(next(book[name].values)):
            if id in ids:
                found[id] = [name, column, SERIES_HEAD, int(np.prod(shape_of(selection, id)))]
    return {id: found[id] for id in ids}


def shape_of(selection, id):
    return [selection.lengths[axis] for axis in selection.catalogue.quantity(id).axes]


def run(jobs, folder):
    python, tasks, results = python_with_uno(), [], {}
    for number, (selection, cases) in enumerate(jobs):
        path = Path(folder, f"{number}.xlsx")
        try:
            facts = export(selection, "xlsx", path).facts
        except heatkpi.Error:
            continue
        results[number] = facts["results"]
        drop_print_titles(path)
        with closing(openpyxl.load_workbook(path, read_only=True)) as book:
            inputs = areas(book, selection, facts["inputs"], "Inputs")
            outputs = areas(book, selection, facts["results"], "Results")
        tasks.append(
            {
                "url": path.resolve().as_uri(),
                "inputs": list(inputs.values()),
                "results": list(outputs.values()),
                "cases": [[_flat(selection, id, case.get(id)) for id in inputs] for case in cases],
            }
        )
    profile = Path(folder, "profile").resolve().as_uri()
    done = subprocess.run(
        [python, "-I", DRIVER, soffice(), profile],
        input=json.dumps(tasks),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    answers = [None] * len(jobs)
    for (number, ids), cases in zip(results.items(), json.loads(done.stdout), strict=True):
        selection = jobs[number][0]
        answers[number] = [
            {id: _shaped(selection, id, cells) for id, cells in zip(ids, case, strict=True)}
            for case in cases
        ]
    return answers


def _flat(selection, id, value):
    return np.broadcast_to(np.array(value, dtype=object), shape_of(selection, id)).ravel().tolist()


def _shaped(selection, id, cells):
    if selection.catalogue.quantity(id).choices == TRUTH:
        cells = [
            cell if cell in (None, DOES_NOT_APPLY) else {0: False, 1: True}[cell] for cell in cells
        ]
    return np.array(cells, dtype=object).reshape(shape_of(selection, id)).tolist()
