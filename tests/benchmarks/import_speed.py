"""Measures `heatkpi import` on workbooks of growing size, each in a process of its own.

    python tests/benchmarks/import_speed.py [--cells 1000 10000 100000]

The goal is 10,000 formula cells in under a minute and 1 GB, and ten times the cells in at most
twelve times the time. A "table" is ten filled columns. In a "form", all formulas differ.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import xlsxwriter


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


def measured(write, cells):
    """Seconds of CPU time, and the largest memory in MB."""
    with tempfile.TemporaryDirectory() as folder:
        with xlsxwriter.Workbook(path := Path(folder, "book.xlsx")) as book:
            write(book, cells)
        command = [sys.executable, "-m", "heatkpi", "import", path, "--output", f"{folder}/out"]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"the import of {cells:,} cells failed")
    return used.ru_utime + used.ru_stime, used.ru_maxrss / 1024


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cells", type=int, nargs="+", default=[1000, 10_000, 100_000])
    sizes = parser.parse_args().cells
    print("| workbook | formula cells | CPU time | against the row before | memory |")
    print("|---|--:|--:|--:|--:|")
    # A form of 100,000 cells has more quantities than a method may have.
    for name, write, most in (("table", write_table, 200_000), ("form", write_form, 20_000)):
        before = None
        for cells in (size for size in sizes if size <= most):
            seconds, memory = measured(write, cells)
            ratio = f"{seconds / before:.1f}" if before else ""
            print(
                f"| {name} | {cells:,} | {seconds:.1f} s | {ratio} | {memory:.0f} MB |", flush=True
            )
            before = seconds


if __name__ == "__main__":
    main()
