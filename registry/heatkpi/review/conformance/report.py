"""What an audit of another calculator found."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any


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


@dataclass(frozen=True, repr=False)
class Conformance:
    """`differing` and `refused` go by the file's lines. `taken_as_inputs` are formulas' columns."""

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

    @property
    def ok(self) -> bool:
        return self.agreeing == self.cases

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `json.dumps` takes."""
        data = asdict(self)
        for key in ("differing", "refused"):
            data[key] = {str(line): value for line, value in data[key].items()}
        return data

    def __repr__(self) -> str:
        return f"<conformance: {self.agreeing} of {self.cases} cases agree>"
