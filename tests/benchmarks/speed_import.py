"""`heatkpi import` on workbooks of growing size, each in a process of its own.

A "table" is ten filled columns. In a "form", all formulas differ.
"""

import random
import subprocess
import sys

import xlsxwriter
from benchmarks.speed_timing import Figure

_MOST_SECONDS, _MOST_BYTES = 60, 1e9


def write_table(book, cells):
    sheet, before, rows = book.add_worksheet("Hours"), 0.0, cells // 10
    sheet.write_row(0, 0, ["Load [kW]", *(f"Step {n} [kW]" for n in range(1, 11)), "Limit", 50])
    for row in range(1, rows + 1):
        sheet.write(row, 0, value := row % 97)
        for column, letter in enumerate("ABCDEFGHI", 1):
            cell = f"{letter}{row + 1}"
            formula = f"=IF({cell}>$M$1,{cell}/2,{cell}+{column})"
            value = value / 2 if value > 50 else value + column
            sheet.write_formula(row, column, formula, None, value)
        before = 0.5 * before + value
        sheet.write_formula(row, 10, f"=0.5*K{row}+J{row + 1}" if row > 1 else "=J2", None, before)


def write_form(book, cells):
    draw = random.Random(0)
    for number in range(max(1, cells // 500)):
        sheet, values = book.add_worksheet(f"Room {number}"), [1.0, 2.0]
        sheet.write_column(0, 0, [f"Value {row}" for row in range(502)])
        sheet.write_column(0, 1, values)
        for row in range(2, 502):
            one, other = draw.randrange(row), draw.randrange(row)
            values.append(max(values[one], 1) / 2 + values[other] / 3 + row % 7)
            formula = f"=MAX(B{one + 1},1)/2+B{other + 1}/3+{row % 7}"
            sheet.write_formula(row, 1, formula, None, values[-1])


# A process starts with its parent's peak memory as its own, so a small one stands between.
_STARTER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss)
"""


def _measured(folder, write, cells):
    """Seconds of processor time, and the most bytes in memory."""
    path = folder / f"{write.__name__}_{cells}.xlsx"
    with xlsxwriter.Workbook(path) as book:
        write(book, cells)
    command = [sys.executable, "-m", "heatkpi", "import", path, "--output", path.with_suffix("")]
    seconds, kilobytes = subprocess.check_output([sys.executable, "-c", _STARTER, *command]).split()
    return float(seconds), int(kilobytes) * 1024


def workbooks(bench):
    # A form of 100,000 cells has more quantities than a method may have.
    for name, write, fewer in (("table", write_table, 10_000), ("form", write_form, 1000)):
        found = {n: _measured(bench.folder, write, n) for n in (fewer, 10 * fewer)}
        (seconds, memory), work = found[10_000], f"import of a {name} with 10,000 formulas"
        yield Figure(work, seconds, "a minute", _MOST_SECONDS, 1, is_cost=True)
        yield Figure("its memory", memory, "1 GB", _MOST_BYTES, 1, is_cost=True, is_memory=True)
        work, (less, _), (more, _) = f"a {name} with {10 * fewer:,} formulas", *found.values()
        yield Figure(work, more, f"{fewer:,} formulas", less, 12, is_cost=True)
