"""What an import gives: where each cell went, what was left, and the audit."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from heatkpi.importing.audit import Finding
from heatkpi.publish.comments import Comment


@dataclass(frozen=True)
class Imported:
    """`cells` has the id of each cell's quantity, and in a series its `index`. `left` has reasons.

    `not_compared` counts the imported formula cells for which the workbook stores no value.
    """

    method: str
    workbook: str
    files: Sequence[Path]
    formulas: int
    agreeing: int
    not_compared: int
    quantities: int
    branches: int
    branches_reached: int
    cells: Mapping[str, Mapping[str, Any]]
    left: Mapping[str, str]
    audit: Sequence[Finding]

    def __repr__(self) -> str:
        return (
            f"<import of {self.workbook}: {self.agreeing} of {self.formulas} formula cells agree>"
        )

    @property
    def ok(self) -> bool:
        return not self.left

    def to_dict(self) -> dict[str, Any]:
        """What `heatkpi import --format json` prints."""
        return {
            "method": self.method,
            "files": list(map(str, self.files)),
            "formulas": self.formulas,
            "agreeing": self.agreeing,
            "not_compared": self.not_compared,
            "quantities": self.quantities,
            "branches": {"reached": self.branches_reached, "all": self.branches},
            "cells": dict(self.cells),
            "left": [{"cell": cell, "why": why} for cell, why in self.left.items()],
            "audit": list(map(asdict, self.audit)),
        }

    def write_comments(self, path: str | os.PathLike[str]) -> None:
        """Write the audit as a committee's comment table in Word."""
        from heatkpi.publish.comment_table import write_comment_table

        comments = [
            Comment(sheet, address, "te", [finding.message], [finding.mend])
            for finding in self.audit
            for sheet, _, address in [finding.cell.rpartition("!")]
        ]
        write_comment_table(comments, self.workbook, Path(path))
