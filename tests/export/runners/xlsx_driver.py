"""Runs under LibreOffice's own Python, with tasks on standard input and answers on its output."""

import json
import subprocess
import sys
import time
import uuid

import uno

# #N/A, and #NUM! for an overflow.
UNDEFINED = (32767, 503)


def connect(office, pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while office.poll() is None:
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.1)
    raise RuntimeError("LibreOffice did not start")


def cells_of(document, sheet, column, row, count):
    return document.Sheets.getByName(sheet).getCellRangeByPosition(
        column, row, column, row + count - 1
    )


def write(cells, values):
    cells.setDataArray(
        [["" if v is None else v if isinstance(v, str) else float(v)] for v in values]
    )
    for row, value in enumerate(values):
        if isinstance(value, bool):
            cells.getCellByPosition(0, row).Formula = f"={str(value).upper()}()"


def read(cells):
    values = [value for (value,) in cells.getDataArray()]
    for row in (row for row, value in enumerate(values) if value is None):
        cell = cells.getCellByPosition(0, row)
        if cell.getError() not in UNDEFINED:
            values[row] = f"{cell.String} from {cell.Formula}"
    return values


def answers(desktop, task):
    hidden = uno.createUnoStruct("com.sun.star.beans.PropertyValue", "Hidden", 0, True, 0)
    document = desktop.loadComponentFromURL(task["url"], "_blank", 0, (hidden,))
    inputs, results = ([cells_of(document, *a) for a in task[key]] for key in ("inputs", "results"))
    # LibreOffice computes a stored #N/A anew when it is first read, but only while automatic.
    for cells in results:
        cells.getDataArray()
    document.enableAutomaticCalculation(False)
    document.UndoManager.lock()
    before = [None] * len(inputs)
    for case in task["cases"]:
        for cells, values, old in zip(inputs, case, before, strict=True):
            if repr(values) != repr(old):
                write(cells, values)
        before = case
        # Only what the change reaches, as for a user. The other cells keep their stored values.
        document.calculate()
        yield [read(cells) for cells in results]
    document.close(True)


def main(soffice, profile):
    tasks, pipe = json.load(sys.stdin), uuid.uuid4().hex
    options = [f"-env:UserInstallation={profile}", f"--accept=pipe,name={pipe};urp;"]
    office = subprocess.Popen([soffice, "--headless", *options], stdout=sys.stderr)
    desktop = connect(office, pipe)
    try:
        json.dump([list(answers(desktop, task)) for task in tasks], sys.stdout)
    finally:
        desktop.terminate()
        office.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
