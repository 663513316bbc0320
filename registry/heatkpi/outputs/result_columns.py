"""The columns that an output file has for some results."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from heatkpi.engine.results.columns import columns_of, header_of, row_axis
from heatkpi.engine.results.outcome import Outcome

REFUSED = "refused"


def result_columns(
    outcomes: Sequence[Outcome], compared: str = "", *, by_case: bool = False
) -> list[tuple[str, Any]]:
    """The result columns. A second outcome's columns are named after the `compared` variant."""
    by_case |= len({(axis := row_axis(each), each.lengths.get(axis)) for each in outcomes}) > 1
    scale = None if by_case else outcomes[0].scales.get(row_axis(outcomes[0]))
    is_new = scale and all(step.id != scale.name for step, _ in outcomes[0].outputs)
    margin = [(header_of(scale.name, scale.unit), scale.values)] if scale and is_new else []
    return margin + [
        (
            header_of(f"{column.name} under {compared}" if side else column.name, column.step.unit),
            column.values,
        )
        for side, outcome in enumerate(outcomes)
        for column in columns_of(outcome, by_case=by_case)
    ]


def refusal_column(outcomes: Sequence[Outcome]) -> tuple[str, Any]:
    reasons = {case: why for outcome in reversed(outcomes) for case, why in outcome.refused.items()}
    column = pl.repeat(None, outcomes[0].batch.size, dtype=pl.String, eager=True)
    if reasons:
        column = column.scatter(sorted(reasons), [reasons[case] for case in sorted(reasons)])
    return REFUSED, column
