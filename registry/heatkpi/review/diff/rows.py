"""Reads the products to compare, from a table, a frame or plain values, and names them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.batches.named_inputs import by_name
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.errors import InputError
from heatkpi.inputs.options import TableOptions
from heatkpi.review.diff.products import candidates, products_of, readable
from heatkpi.review.diff.report import Products
from heatkpi.review.diff.sides import Side
from heatkpi.wording import one_line

_NAMING_COLUMNS = 2


def products_from(
    old: Side,
    new: Side,
    affected: Sequence[str],
    inputs: Any,
    table: Path | None,
    options: TableOptions,
) -> Products:
    """With a table, `inputs` are what all its rows share."""
    ids = tuple(candidates(old, new, affected))
    catalogues = readable(old, new), new.catalogue
    sides = [
        Calculation(catalogue, Request(ids, variants=side.variants), side.home, frozenset(ids))
        for side, catalogue in zip((old, new), catalogues, strict=True)
    ]
    if table:
        shared = by_name(inputs)
        batch = _read_table(table, sides, shared, options)
    else:
        batch = sides[0].read(inputs)
    if not batch.size:
        raise InputError("there are no rows to compare", "Give at least one product.")
    return products_of(old, new, affected, batch, _names(batch))


def _read_table(
    path: Path, sides: Sequence[Calculation], inputs: Mapping[str, Any], options: TableOptions
) -> Batch:
    from heatkpi.inputs.rows import needed_sources, open_rows

    rows = open_rows(path, sides[0], options)
    sources = needed_sources(rows.matcher, rows.sources, rows.sheet, sides, inputs)
    batch = rows.batch(rows.sheet.whole(), sources, inputs)
    of_inputs = {part.header for source in rows.sources for part in source.parts}
    passed = {header: cells for header, cells in batch.passed.items() if header not in of_inputs}
    return replace(batch, notes=(*rows.sheet.notes, *batch.notes), passed=passed)


def _names(batch: Batch) -> list[str]:
    """From the first columns that are no inputs. A later one counts only if it holds words."""
    columns = [[_text(cell) for cell in cells] for cells in batch.passed.values()]
    telling = [cells for cells in columns if len(set(cells)) > 1 or batch.size == 1]
    worded = [cells for cells in telling[1:] if any(map(str.isalpha, "".join(cells[:100])))]
    naming = [*telling[:1], *worded][:_NAMING_COLUMNS]
    names = []
    for case in range(batch.size):
        place = f"case {case}" if batch.lines is None else f"line {batch.lines[case]}"
        words = ", ".join(filter(None, (cells[case] for cells in naming)))
        names.append(f"{words} ({place})" if words else place)
    return names


def _text(cell: object) -> str:
    return "" if cell is None or cell != cell else one_line(str(cell))
