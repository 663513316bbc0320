"""Columns of numbers, and the tables that they make."""

from collections.abc import Mapping, Sequence

import numpy as np

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.calculation import Calculation
from heatkpi.engine.planning.origins import Request
from heatkpi.errors import Error
from heatkpi.locales import _
from heatkpi.model.objects import Catalogue, Quantity
from heatkpi.publish.documents.blocks import Inline, Table, Text
from heatkpi.publish.documents.phrases import bare, in_unit, index_name, padded
from heatkpi.typeset.notation import Notation
from heatkpi.typeset.standard import choice_name

# A head, and the cells below it.
Column = tuple[Text, Sequence[Text]]

_MOST_COLUMNS = 7
_MOST_ROWS_UNFOLDED = 14
_EXACT_DIGITS = 12


def is_as_typed(values: Floats) -> bool:
    """A value that came through a conversion, such as 52 kWh in 24 h, has digits without end."""
    return all(f"{value:.10g}" == f"{value:.{_EXACT_DIGITS}g}" for value in values.flat)


def column(
    quantity: Quantity, values: Floats, is_exact: bool = False, digits: int = 5
) -> list[Text]:
    """Computed values get the decimals that give the largest its `digits`, but two at least."""
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if is_exact or quantity.choices or not sizes.size:
        texts = [bare(quantity, value, _EXACT_DIGITS) for value in values]
    else:
        top = np.floor(np.log10(sizes.max()))
        lost = top - np.floor(np.log10(np.where(np.abs(values) > 0, np.abs(values), sizes.max())))
        pairs = zip(values, lost, strict=True)
        texts = [bare(quantity, value, max(2, digits - int(n))) for value, n in pairs]
    return [(text,) for text in padded(texts)]


def counting(name: Inline, count: int, labels: Sequence[str] = ()) -> Column:
    return (name,), [(label,) for label in labels or map(str, range(1, count + 1))]


def places(catalogue: Catalogue, axis: str, count: int) -> Column:
    return counting(index_name(axis), count, [*map(choice_name, catalogue.axis(axis).labels)])


def place_names(
    notation: Notation, axis: str, count: int, inputs: Mapping[str, object] | None = None
) -> list[Column]:
    """The column of the axis's `named_by`. There is none if the inputs do not determine it."""
    catalogue = notation.catalogue
    if not (id := catalogue.axis(axis).named_by):
        return []
    calculation = Calculation(catalogue, Request((id,)), ())
    try:
        ((_step, values),) = calculation.outcome(calculation.read(inputs or {})).outputs
    except Error:
        return []
    if values.size != count or np.isnan(values).all():
        return []
    quantity = catalogue.quantity(id)
    cells = column(quantity, values.ravel(), is_as_typed(values))
    return [((notation.symbol(id), *in_unit(quantity)), cells)]


def from_columns(
    keys: Sequence[Column], groups: Sequence[Sequence[Column]], caption: Text = ()
) -> list[Table]:
    """As many tables as a page's width needs. Each begins with the keys, and parts no group."""
    most, total = max(1, _MOST_COLUMNS - len(keys)), sum(map(len, groups))
    even_share = total / -(-total // most)
    parts: list[list[Column]] = [[]]
    for group in groups:
        if parts[-1] and (len(parts[-1]) >= even_share or len(parts[-1]) + len(group) > most):
            parts.append([])
        parts[-1] += group
    tables: list[Table] = []
    for part in parts:
        head, cells = zip(*keys, *part, strict=True)
        aligns = ("l" * len(keys)).ljust(len(head), "r")
        title = (*caption, " ", _("(further columns)")) if caption and tables else caption
        tables.append(_folded(Table(head, tuple(zip(*cells, strict=True)), aligns, title)))
    return tables


def _folded(table: Table) -> Table:
    """A long and narrow table goes on beside itself."""
    if len(table.rows) <= _MOST_ROWS_UNFOLDED or 2 * len(table.head) > _MOST_COLUMNS:
        return table
    return side_by_side(table, _MOST_COLUMNS // len(table.head))


def side_by_side(table: Table, count: int) -> Table:
    """Its rows in `count` blocks, each of which reads downwards."""
    height = -(-len(table.rows) // count)
    count = -(-len(table.rows) // height)
    filled = [*table.rows, *[((),) * len(table.head)] * (count * height - len(table.rows))]
    rows = tuple(tuple(cell for row in filled[n::height] for cell in row) for n in range(height))
    return Table(table.head * count, rows, table.aligns * count, table.caption)


def matrix(
    catalogue: Catalogue,
    axes: Sequence[str],
    quantity: Quantity,
    values: Floats,
    caption: Text,
    is_exact: bool,
    names: Sequence[Column] = (),
) -> list[Table]:
    """Values along two axes: the first runs down beside its `names`, and the second across."""
    down, (name, labels) = (
        places(catalogue, axis, count) for axis, count in zip(axes, values.shape, strict=True)
    )
    cells = column(quantity, values.ravel(), is_exact)
    across = [[((*name, " ", *label), cells[n :: len(labels)])] for n, label in enumerate(labels)]
    return from_columns([down, *names], across, caption)
