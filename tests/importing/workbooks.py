"""Short ways to write a workbook in a test, to recalculate it, and to run its import."""

import math
import subprocess
from pathlib import Path

import numpy as np
import openpyxl
import xlsxwriter
from support import program

import heatkpi

ERROR = "#VALUE!"


def write(path, cells, *, names=(), lists=(), prepare=None):
    """A key of `cells` is A1 or Sheet!A1. A formula is a pair of its text and its stored result."""
    with xlsxwriter.Workbook(path) as book:

        def place(key):
            name, _, address = key.rpartition("!")
            name = name or "S"
            return book.get_worksheet_by_name(name) or book.add_worksheet(name), address

        for key, content in cells.items():
            sheet, address = place(key)
            if isinstance(content, tuple) and ":" in address:
                sheet.write_array_formula(address, content[0], None, content[1])
            elif isinstance(content, tuple):
                sheet.write_formula(address, content[0], None, content[1])
            elif isinstance(content, str) and content.startswith(("=", "{=")):
                sheet.write_formula(address, content, None, "")
            elif content is not None:
                sheet.write(address, content)
        for name, text in dict(names).items():
            book.define_name(name, text)
        for key, source in dict(lists).items():
            sheet, address = place(key)
            sheet.data_validation(address, {"validate": "list", "source": source})
        if prepare:
            prepare(book)
    return Path(path)


def column(letter, values, top=1):
    return {f"{letter}{row}": value for row, value in enumerate(values, top)}


def recalculated(paths, folder):
    """Copies in which LibreOffice has stored its results. Starting it once takes seconds."""
    profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
    settings = Path(folder, "profile/user/registrymodifications.xcu")
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(
        '<oor:items xmlns:oor="http://openoffice.org/2001/registry">'
        '<item oor:path="/org.openoffice.Office.Calc/Formula/Load">'
        '<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item></oor:items>'
    )
    done = Path(folder, "recalculated")
    command = [program("soffice"), profile, "--headless", "--convert-to", "xlsx", "--outdir", done]
    # LibreOffice silently drops the arguments after about 250.
    for start in range(0, len(paths), 200):
        subprocess.run([*command, *paths[start : start + 200]], check=True, capture_output=True)
    return [done / Path(path).name for path in paths]


def stored(path):
    """The value of each cell, with ERROR for any error."""
    book = openpyxl.load_workbook(path, data_only=True)
    return {
        f"{sheet.title}!{cell.coordinate}": ERROR if cell.data_type == "e" else cell.value
        for sheet in book
        for row in sheet.iter_rows()
        for cell in row
    }


class Method:
    """An imported workbook, which is asked by cells."""

    def __init__(self, path, **options):
        self.folder = Path(path).with_suffix("")
        self.imported = heatkpi.import_workbook(path, self.folder, method="book", **options)
        self.registry = heatkpi.load(self.folder) if self.imported.files else None

    @property
    def text(self):
        return "".join(file.read_text("utf-8") for file in self.imported.files)

    def entry(self, cell):
        return self.imported.cells[cell if "!" in cell else f"S!{cell}"]

    def quantity(self, cell):
        return self.registry[self.entry(cell)["id"]]

    def result(self, cells, changes=()):
        inputs = {}
        for cell, value in dict(changes).items():
            id, index = self.entry(cell)["id"], self.entry(cell).get("index")
            if index is None:
                inputs[id] = value
                continue
            if id not in inputs:
                inputs[id] = self.registry.evaluate(id)[id].tolist()
            inputs[id][index[0]] = value
        return self.registry.evaluate(sorted({self.entry(cell)["id"] for cell in cells}), inputs)

    def values(self, cells, changes=()):
        """None stands for an undefined value."""
        result, found = self.result(cells, changes), []
        for entry in map(self.entry, cells):
            value = np.asarray(result[entry["id"]], object)[tuple(entry.get("index", ()))]
            found.append(None if isinstance(value, float) and math.isnan(value) else value)
        return found

    def value(self, cell, **changes):
        return self.values([cell], changes)[0]
