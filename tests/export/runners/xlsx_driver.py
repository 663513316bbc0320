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


class Block:
    """The results on one sheet. They are read at once, since each call to LibreOffice is slow."""

    def __init__(self, document, sheet, areas, counter):
        self.left, self.top = (min(area[n] for area in areas) for n in (1, 2))
        right = max(column for _, column, _, _ in areas)
        bottom = max(row + count - 1 for _, _, row, count in areas)
        own = document.Sheets.getByName(sheet)
        self.cells = own.getCellRangeByPosition(self.left, self.top, right, bottom)
        self.counter = counter
        counter.Formula = f"=SUMPRODUCT(ISNA({self.cells.AbsoluteName})*1)"

    def fetch(self):
        self.rows = self.cells.getDataArray()
        self.has_only_na = sum(row.count(None) for row in self.rows) == self.counter.Value

    def read(self, column, first, count):
        column, first = column - self.left, first - self.top
        return [self._value(column, row) for row in range(first, first + count)]

    def _value(self, column, row):
        if self.rows[row][column] is None and not self.has_only_na:
            cell = self.cells.getCellByPosition(column, row)
            if cell.getError() not in UNDEFINED:
                return f"{cell.String} from {cell.Formula}"
        return self.rows[row][column]


def blocks_of(document, areas):
    document.Sheets.insertNewByName("counters", document.Sheets.Count)
    counter = document.Sheets.getByName("counters").getCellByPosition
    return {
        sheet: Block(document, sheet, [a for a in areas if a[0] == sheet], counter(0, number))
        for number, sheet in enumerate(dict.fromkeys(area[0] for area in areas))
    }


def answers(desktop, task):
    hidden = uno.createUnoStruct("com.sun.star.beans.PropertyValue", "Hidden", 0, True, 0)
    document = desktop.loadComponentFromURL(task["url"], "_blank", 0, (hidden,))
    inputs = [cells_of(document, *area) for area in task["inputs"]]
    blocks = blocks_of(document, task["results"])
    # LibreOffice computes a stored #N/A anew when it is first read, but only while automatic.
    for block in blocks.values():
        block.fetch()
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
        for block in blocks.values():
            block.fetch()
        yield [blocks[sheet].read(*area) for sheet, *area in task["results"]]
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
