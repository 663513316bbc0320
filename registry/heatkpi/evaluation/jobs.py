"""What `eval` is asked to do: targets, inputs, and the files that it reads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from heatkpi.engine.calculation import Calculation
from heatkpi.inputs.options import SeriesOptions


@dataclass(frozen=True)
class Job:
    """A second of the `sides` is under the variant that is `compared`.

    `decimal_mark` is the mark that the numbers copied from a table get. If it is empty, they stay.
    """

    sides: Sequence[Calculation]
    inputs: Mapping[str, Any]
    table: Path | None = None
    series: Path | None = None
    options: SeriesOptions = field(default_factory=SeriesOptions)
    compared: str = ""
    is_for_workbook: bool = False
    decimal_mark: str = ""

    @property
    def is_for_excel(self) -> bool:
        return self.is_for_workbook or bool(self.decimal_mark)
