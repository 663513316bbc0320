"""What an audit of another calculator found."""

from __future__ import annotations

import os
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from heatkpi.ids import local_name
from heatkpi.outputs.csv_styles import style_for
from heatkpi.outputs.tables import Columns, write_table
from heatkpi.outputs.whole_files import TABLE_SUFFIXES, check_target
from heatkpi.wording import full_listing


@dataclass(frozen=True)
class Divergence:
    """A step whose answer differs where no answer that it is computed from does.

    All but `cases` is of the first such row. `place` is where a series differs, counted from 1.
    `unseen` are the steps just before it that the file has no answer for, and that may be to blame.
    """

    id: str
    title: str
    ref: str
    cases: int
    line: int
    place: list[int]
    theirs: Any
    ours: Any
    unit: str
    their_text: str
    our_text: str
    formula: str
    numbers: str
    unseen: list[str]


@dataclass(frozen=True)
class Alternative:
    """A variant under which more cases agree. `fitting_tol` would make all of them agree."""

    name: str
    title: str
    ref: str
    agreeing: int
    fitting_tol: list[str]


@dataclass(frozen=True)
class Contradiction:
    """The cross-checked column `id` does not fit the row's own `answer`.

    If that column `agrees_with_ours`, the answer is the more likely of the two to be wrong.
    """

    id: str
    answer: str
    agrees_with_ours: bool
    text: str

    @property
    def name(self) -> str:
        side = "agrees with ours" if self.agrees_with_ours else "differs from ours too"
        return f"{local_name(self.id)} contradicts {local_name(self.answer)}, and {side}"


@dataclass(frozen=True)
class Cause:
    """What may explain a row that differs. Each list may be empty.

    `variants` together reproduce the row most closely, and each of `other_matches` does so too.
    `warnings` are those that the method gives for the row's inputs.
    """

    variants: list[str]
    other_matches: list[list[str]]
    contradictions: list[Contradiction]
    warnings: list[str]

    @property
    def is_named(self) -> bool:
        return bool(self.variants or self.contradictions or self.warnings)

    def __str__(self) -> str:
        sentences = []
        if self.variants:
            stacks = (" with ".join(names) for names in (self.variants, *self.other_matches))
            best, *others = stacks
            also = f", and less closely {full_listing(others)}" if others else ""
            sentences.append(f"It matches {best}{also}.")
        for each in self.contradictions:
            side = f" Your {local_name(each.id)} agrees with ours." if each.agrees_with_ours else ""
            sentences.append(each.text + side)
        return " ".join([*sentences, *self.warnings]) or "No cause was found."


@dataclass(frozen=True)
class CauseCount:
    """In how many `rows` that differ a variant, a contradiction or a warning is named.

    `agreeing_rows` have it too, though they agree. It is None for a variant.
    """

    kind: str
    name: str
    title: str
    rows: int
    agreeing_rows: int | None


@dataclass(frozen=True)
class SourceTable:
    """The file that was audited, with the line of each row. A table in memory has no `path`."""

    path: Path | None = None
    lines: list[int] = field(default_factory=list)
    columns: Columns = ()


@dataclass(frozen=True, repr=False)
class Conformance:
    """`differing`, `refused` and `causes` go by the file's lines.

    `taken_as_inputs` are the columns of formulas that served as inputs.
    """

    cases: int
    agreeing: int
    matching_variants: list[str]
    divergences: list[Divergence]
    differing: dict[int, list[str]]
    refused: dict[int, str]
    fitting_tol: list[str]
    alternatives: list[Alternative]
    answers: list[str]
    taken_as_inputs: list[str]
    warnings: list[str]
    variants: list[str]
    editions: dict[str, str]
    fingerprint: str
    citation: str
    causes: dict[int, Cause] = field(default_factory=dict)
    cause_counts: list[CauseCount] = field(default_factory=list)
    _source: SourceTable = field(default_factory=SourceTable, compare=False)

    @property
    def ok(self) -> bool:
        return self.agreeing == self.cases

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `json.dumps` takes."""
        data = asdict(replace(self, _source=SourceTable()))
        del data["_source"]
        for key in ("differing", "refused", "causes"):
            data[key] = {str(line): value for line, value in data[key].items()}
        return data

    def write(self, path: str | os.PathLike[str], *, csv_style: str = "plain") -> None:
        """Write the audited table with three more columns: the verdict, the variants, the cause."""
        path, source = Path(path), self._source
        check_target(path, TABLE_SUFFIXES, [source.path] if source.path else [])
        added = zip(*map(self._cells, source.lines), strict=True)
        columns = zip(("verdict", "matching variants", "cause"), map(list, added), strict=True)
        write_table(path, [[*source.columns, *columns]], style_for(csv_style, path))

    def _cells(self, line: int) -> tuple[str, str, str]:
        if cause := self.causes.get(line):
            return "differs", " ".join(cause.variants), str(cause)
        return (
            ("not checked", "", self.refused[line]) if line in self.refused else ("agrees", "", "")
        )

    def __repr__(self) -> str:
        return f"<conformance: {self.agreeing} of {self.cases} cases agree>"
