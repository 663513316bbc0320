"""What a comparison found."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import InitVar, asdict, dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from heatkpi.ids import local_name
from heatkpi.review.report import ClaimResult

if TYPE_CHECKING:
    from heatkpi.review.diff.sides import Side

Kind = Literal["real", "added", "removed", "undecided", "rewrite", "checks", "wording"]

# From the weightiest kind to the lightest, with whether it leaves all results as they were.
EQUIVALENT: Mapping[Kind, bool | None] = {
    "real": False,
    "added": False,
    "removed": False,
    "undecided": None,
    "rewrite": True,
    "checks": True,
    "wording": True,
}


def heaviest(kinds: Iterable[Kind]) -> Kind:
    return min(kinds, key=list(EQUIVALENT).index)


@dataclass(frozen=True)
class Detail:
    """One thing that differs. It `spreads` if it can alter the formulas that use its quantity.

    `witness` is a case in which two formulas differ, with their operands supplied. A rewrite
    holds as long as nobody supplies the quantities whose definitions were `put_in`, by its proof
    or by a variant. A detail `is_of_definition` if it is about a formula, a value or a table.
    """

    what: str
    old: str
    new: str
    kind: Kind
    note: str = ""
    spreads: bool = False
    witness: Example | None = None
    put_in: tuple[str, ...] = ()
    is_of_definition: bool = False


@dataclass(frozen=True)
class Shift:
    """A result on both sides, each in the unit that it has there."""

    old: Any
    new: Any
    text: str


@dataclass(frozen=True)
class Example:
    """`inputs` can be evaluated on either side, unless `text` keeps one to a side, with
    `variants` on top.

    Among several changes, the new results are those of one alone if that can be had: see `scope`.
    """

    inputs: Mapping[str, Any]
    text: str
    results: Mapping[str, Shift]
    variants: tuple[str, ...] = ()
    scope: Literal["", "this change alone", "all changes together"] = ""

    @property
    def setting(self) -> str:
        given = [*(f"the variant {local_name(id)}" for id in self.variants), self.text]
        text = ", ".join(filter(None, given)) or "any input"
        return f"{text} ({self.scope})" if self.scope else text


@dataclass(frozen=True)
class Change:
    """`subject` says what the id names: a quantity, a variant, a claim and so on.

    `parts` are changes that only follow from this one, and are not listed on their own: those of
    the formulas that call a changed function, for example. They count for its kind and its reach.
    """

    id: str
    subject: str
    title: str
    ref: str
    details: tuple[Detail, ...]
    reaches: tuple[str, ...] = ()
    example: Example | None = None
    parts: tuple[Change, ...] = field(default=(), repr=False)

    def with_parts(self) -> Iterator[Change]:
        """This change, its parts, and the parts of those."""
        yield self
        for part in self.parts:
            yield from part.with_parts()

    @property
    def all_details(self) -> list[Detail]:
        return [detail for each in self.with_parts() for detail in each.details]

    def split(self, test: Callable[[Detail], bool]) -> tuple[Change, Change]:
        """The change with the details that pass the test, and with the others.

        The parts stay with the others, if there are any.
        """
        passing = tuple(filter(test, self.details))
        others = tuple(detail for detail in self.details if detail not in passing)
        return (
            replace(self, details=passing, parts=() if others else self.parts),
            replace(self, details=others, parts=self.parts if others else ()),
        )

    @property
    def kind(self) -> Kind:
        own, whole = (heaviest(d.kind for d in each) for each in (self.details, self.all_details))
        return own if EQUIVALENT[own] is False else whole

    @property
    def equivalent(self) -> bool | None:
        return EQUIVALENT[self.kind]

    @property
    def unless_supplied(self) -> list[str]:
        """The quantities for which a supplied value may count on one side only."""
        return sorted({id for detail in self.all_details for id in detail.put_in})

    def to_dict(self) -> dict[str, Any]:
        example = self.example
        return {
            "id": self.id,
            "equivalent": self.equivalent,
            "kind": self.kind,
            "subject": self.subject,
            "title": self.title,
            "ref": self.ref,
            "details": [
                {"what": d.what, "kind": d.kind, "old": d.old, "new": d.new, "note": d.note}
                for d in self.details
            ],
            "reaches": list(self.reaches),
            "example": example and asdict(example) | {"variants": list(example.variants)},
        }


@dataclass(frozen=True)
class ClaimShift:
    """A claim that holds on one side only. `reached_by` are the changes that reach it."""

    old: ClaimResult
    new: ClaimResult
    reached_by: tuple[str, ...]

    @property
    def outcome(self) -> str:
        words = {"refuted": "stops holding", "untested": "can no longer be tried"}
        return words.get(self.new.verdict, "now holds")

    def to_dict(self) -> dict[str, Any]:
        sides = {"old": self.old.to_dict(), "new": self.new.to_dict()}
        return {"outcome": self.outcome, "reached_by": list(self.reached_by)} | sides


@dataclass(frozen=True)
class BrokenExample:
    """A worked example that fails on the new side.

    If it `is_mended`, the amendment has edited it, and only its old form fails.
    """

    title: str
    ref: str
    faults: tuple[str, ...]
    is_mended: bool


@dataclass(frozen=True)
class Mover:
    """A row whose result differs. `case` counts from 0, and the values are in the old unit."""

    case: int
    name: str
    old: Any
    new: Any
    text: str


@dataclass(frozen=True)
class Move:
    old: str
    new: str
    rows: int


@dataclass(frozen=True)
class Impact:
    """What happens to one result, in the rows that both sides accept.

    `rising` and `falling` have the largest steps first. A class rises towards the top of its
    ladder. `others` are the rows that change without a direction, as to or from undefined.
    """

    title: str
    unit: str
    rising: list[Mover]
    falling: list[Mover]
    others: list[Mover]
    unchanged: int
    before: Mapping[str, int] = field(default_factory=dict)
    after: Mapping[str, int] = field(default_factory=dict)
    moves: list[Move] = field(default_factory=list)
    is_class: bool = False

    @property
    def compared(self) -> int:
        return len(self.rising) + len(self.falling) + len(self.others) + self.unchanged


@dataclass(frozen=True)
class Products:
    """`refused` has the reason for each row that a side cannot compute, by the row's name."""

    rows: int
    results: Mapping[str, Impact]
    refused: Mapping[str, str]
    warnings: list[str]


@dataclass(frozen=True)
class Diff:
    """`affected` are the quantities whose values may differ, each after those that it needs."""

    old: str
    new: str
    changes: list[Change]
    affected: list[str]
    claims: dict[str, ClaimShift]
    products: Products | None = None
    examples: dict[str, BrokenExample] = field(default_factory=dict)
    # It is no field, so that `dataclasses.asdict` does not copy all the methods.
    _sides: InitVar[tuple[Side, ...]] = ()

    def __post_init__(self, _sides: tuple[Side, ...]) -> None:
        object.__setattr__(self, "_sides", _sides)

    @property
    def unless_supplied(self) -> list[str]:
        """The computed quantities and parameters that the rewrites assume are not supplied."""
        return sorted({id for change in self.changes for id in change.unless_supplied})

    @property
    def ok(self) -> bool:
        """Whether all changes are known to leave the results as they were."""
        return all(change.equivalent for change in self.changes)

    def to_dict(self) -> dict[str, Any]:
        return {
            "old": self.old,
            "new": self.new,
            "changes": [change.to_dict() for change in self.changes],
            "affected": list(self.affected),
            "claims": {id: shift.to_dict() for id, shift in self.claims.items()},
            "examples": {
                id: asdict(each) | {"faults": list(each.faults)}
                for id, each in self.examples.items()
            },
            "unless_supplied": self.unless_supplied,
            "products": self.products and asdict(self.products),
        }


def sides_of(diff: Diff) -> tuple[Side, ...]:
    """The old and the new methods. A diff that an earlier version pickled has none."""
    return tuple(vars(diff).get("_sides", ()))
