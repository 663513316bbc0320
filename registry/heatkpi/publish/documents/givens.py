"""The inputs of one case: in a sentence if they are few, and else in tables."""

from collections.abc import Mapping

from heatkpi.engine.arrays.grid import Floats
from heatkpi.locales import _
from heatkpi.publish.documents import grids
from heatkpi.publish.documents.blocks import Table, Text
from heatkpi.publish.documents.phrases import MOST_PLACES, assignments, in_unit, shown
from heatkpi.typeset.notation import Notation

MOST_IN_A_LINE = 6
_MOST_SERIES_IN_A_LINE = 2
_BLOCKS = 3


def in_a_line(notation: Notation, inputs: Mapping[str, Floats], digits: int) -> Text:
    return assignments(notation, ((notation.symbol(id), v) for id, v in inputs.items()), digits)


def tabulated(notation: Notation, inputs: Mapping[str, Floats]) -> dict[str, dict[str, Floats]]:
    """For each axis, the series that are too long or too many for a line."""
    by_axis: dict[str, dict[str, Floats]] = {}
    for id, values in inputs.items():
        if values.ndim == 1 and 1 < values.size <= MOST_PLACES:
            by_axis.setdefault(notation.catalogue.quantity(id).axes[0], {})[id] = values
    return {
        axis: series
        for axis, series in by_axis.items()
        if len(series) > _MOST_SERIES_IN_A_LINE
        or any(values.size > MOST_IN_A_LINE for values in series.values())
    }


def input_table(notation: Notation, inputs: Mapping[str, Floats], digits: int) -> Table:
    rows = tuple(
        ((notation.symbol(id),), shown(notation.catalogue.quantity(id), values, digits))
        for id, values in inputs.items()
    )
    return grids.side_by_side(Table(((_("Input"),), (_("Value"),)), rows, "ll"), _BLOCKS)


def input_column(notation: Notation, id: str, values: Floats) -> grids.Column:
    """For cases or places. An empty one was left out, and is not undefined."""
    quantity = notation.catalogue.quantity(id)
    if values.ndim == 1:
        cells = grids.column(quantity, values, is_exact=True)
    else:
        cells = [shown(quantity, row, 12, has_unit=False) for row in values]
    head = (notation.symbol(id), *in_unit(quantity))
    return head, [(_("not given"),) if cell == (_("undefined"),) else cell for cell in cells]
