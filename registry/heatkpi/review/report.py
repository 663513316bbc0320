"""What a check found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from heatkpi.errors import Place
from heatkpi.model.objects import Catalogue

Verdict = Literal["proved", "tested", "refuted", "untested"]


@dataclass(frozen=True)
class Finding:
    """`inputs` show it, if evaluated under `variants`. `reason` is set if the author accepts it.

    `also` is a second place that has a part in it, with a sentence about that place.
    """

    type: str
    id: str
    message: str
    mend: str
    place: Place
    inputs: Mapping[str, Any] = field(default_factory=dict)
    variants: tuple[str, ...] = ()
    reason: str = ""
    also: tuple[Place, str] | None = None

    def to_dict(self) -> dict[str, Any]:
        where = {"file": self.place.file, "line": self.place.line, "inputs": dict(self.inputs)}
        where |= {"variants": list(self.variants), "reason": self.reason}
        if self.also:
            place, text = self.also
            where["also"] = {"file": place.file, "line": place.line, "text": text}
        return {
            "type": self.type,
            "id": self.id,
            "message": self.message,
            "mend": self.mend,
        } | where


@dataclass(frozen=True)
class Counterexample:
    """`inputs` can be evaluated as they are. For a trend, `then` has what changes in them next."""

    inputs: Mapping[str, Any]
    text: str
    then: Mapping[str, Any] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        return {"inputs": dict(self.inputs), "then": dict(self.then), "text": self.text}


@dataclass(frozen=True)
class ClaimResult:
    """`cases` counts those that met the claim's conditions with its statement defined.

    `by` names the tool that gave the verdict, and `scope` the lengths of series for which the
    claim is proved, in words. If those are only the short ones, the verdict is `tested`.
    """

    statement: str
    verdict: Verdict
    expected: Literal["holds", "refuted"]
    cases: int
    counterexample: Counterexample | None = None
    by: str = "hypothesis"
    scope: str = ""
    premises: str = ""

    @property
    def claimed(self) -> str:
        """The statement with its conditions and variants, without which a verdict misleads."""
        return ", ".join(filter(None, [self.statement, self.premises]))

    @property
    def extent(self) -> str:
        """The scope as people read it. For a tested claim, it says that the proof stops there."""
        return (
            f"proved only {self.scope}" if self.scope and self.verdict == "tested" else self.scope
        )

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "expected": self.expected,
            "statement": self.statement,
            "premises": self.premises,
            "by": self.by,
            "scope": self.scope,
            "cases": self.cases,
            "counterexample": self.counterexample and self.counterexample.to_dict(),
        }


@dataclass(frozen=True)
class Report:
    """`examples` says for each example whether it gave its results.

    `notes` are suspicions. Unlike findings, they leave the report `ok`.
    """

    findings: list[Finding]
    claims: dict[str, ClaimResult]
    examples: dict[str, bool]
    accepted: list[Finding] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    methods: tuple[str, ...] = ()
    catalogue: Catalogue = field(default_factory=Catalogue, repr=False, compare=False)
    notes: list[Finding] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.findings

    def to_dict(self) -> dict[str, Any]:
        return {
            "findings": [finding.to_dict() for finding in self.findings],
            "notes": [note.to_dict() for note in self.notes],
            "accepted": [finding.to_dict() for finding in self.accepted],
            "claims": {id: result.to_dict() for id, result in self.claims.items()},
            "examples": {id: {"passed": passed} for id, passed in self.examples.items()},
        }
