"""An import gives what LibreOffice computes, also for inputs that the workbook never held."""

import math
import os

import pytest
from importing import random_workbooks
from importing.workbooks import ERROR, Method, recalculated, stored, write

# For a longer search: HEATKPI_WORKBOOKS=100:200 pytest tests/importing/test_random_workbooks.py
SEEDS = range(*map(int, os.environ.get("HEATKPI_WORKBOOKS", "0:12").split(":")))
CHANGES = 3


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """For each seed, pairs of changes and the recalculated file. The first has no changes."""
    folder, paths, changes = tmp_path_factory.mktemp("random"), [], []
    for seed in SEEDS:
        book = random_workbooks.Workbook(seed)
        for number, own in enumerate([{}, *(book.changes() for _ in range(CHANGES))]):
            options = {"names": random_workbooks.NAMES, "lists": random_workbooks.LISTS}
            cells = random_workbooks.guarded(book.cells | own)
            paths.append(write(folder / f"b{seed}_{number}.xlsx", cells, **options))
            changes.append(own)
    pairs = iter(zip(changes, recalculated(paths, folder), strict=True))
    return {seed: [next(pairs) for _ in range(CHANGES + 1)] for seed in SEEDS}


def agrees(got, wanted):
    if isinstance(wanted, int | float):
        return isinstance(got, float) and math.isclose(got, wanted, rel_tol=1e-9, abs_tol=1e-9)
    # Where a cell that can hold a number holds a text, its number is undefined.
    return got is None or (wanted != ERROR and got == (wanted or "(no text)"))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_import_agrees_for_changed_inputs(books, seed):
    (_, saved), *others = books[seed]
    method = Method(random_workbooks.unguarded(saved))
    formulas = random_workbooks.Workbook(seed).cells
    left = method.imported.left
    assert [(c, formulas[c], why) for c, why in left.items() if "depends on" not in why] == []
    cells = [cell for cell, content in formulas.items() if "=" in str(content)]
    for changes, path in others:
        known = {cell: value for cell, value in changes.items() if cell in method.imported.cells}
        wanted = stored(path)
        found = zip(cells, method.values(cells, known), strict=True)
        wrong = [(c, formulas[c], got, wanted[c]) for c, got in found if not agrees(got, wanted[c])]
        assert wrong == [], path
