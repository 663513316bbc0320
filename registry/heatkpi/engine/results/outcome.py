"""The results and remarks of one batch, as data."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from heatkpi.engine.arrays.grid import Floats
from heatkpi.engine.batches.batch import Batch
from heatkpi.engine.plan import Plan, Step
from heatkpi.ids import local_name
from heatkpi.language.measures import Unit
from heatkpi.wording import counted, figure, listing

CASES_NAMED = 5
_REASONS_TOLD = 50


@dataclass(frozen=True)
class CaseList:
    """Some cases, by the first few of their names. `noun` is empty for a single case."""

    noun: str
    first: tuple[int | str, ...]
    count: int

    @staticmethod
    def at(indices: NDArray[np.intp] | Sequence[int], batch: Batch) -> CaseList:
        first = np.asarray(indices[:CASES_NAMED], dtype=np.intp)
        if batch.lines is not None:
            return CaseList("line", tuple(batch.lines[first].tolist()), len(indices))
        return CaseList("case" if batch.shape else "", tuple(first.tolist()), len(indices))

    def __add__(self, other: CaseList) -> CaseList:
        return CaseList(
            self.noun, (self.first + other.first)[:CASES_NAMED], self.count + other.count
        )

    def __str__(self) -> str:
        rest = [f"{self.count - len(self.first)} more"] * (self.count > len(self.first))
        return f"{self.noun}{'s' * (self.count > 1)} {listing([*self.first, *rest])}"


@dataclass(frozen=True)
class Remarks:
    """Remarks on a batch, which add up over chunks. In `refusals`, "" stands for other reasons."""

    notes: tuple[str, ...] = ()
    refusals: Mapping[str, CaseList] = field(default_factory=dict)
    warnings: Mapping[str, CaseList] = field(default_factory=dict)
    defaults: tuple[str, ...] = ()

    def __add__(self, other: Remarks) -> Remarks:
        refusals, warnings = dict(self.refusals), dict(self.warnings)
        for reason, cases in other.refusals.items():
            _add(refusals, _told(reason, refusals), cases)
        for message, cases in other.warnings.items():
            _add(warnings, message, cases)
        notes = tuple(dict.fromkeys(self.notes + other.notes))
        return Remarks(notes, refusals, warnings, (*dict.fromkeys(self.defaults + other.defaults),))

    def texts(self) -> list[str]:
        refusals = [f"refused {cases}: {why}" for why, cases in self.refusals.items() if why]
        if others := self.refusals.get(""):
            refusals.append(f"refused {counted(others.count, 'more ' + others.noun)}: {others}")
        warnings = (f"{text} ({at})" if at.noun else text for text, at in self.warnings.items())
        return [*self.notes, *refusals, *warnings]


def _add(groups: dict[str, CaseList], key: str, cases: CaseList) -> None:
    groups[key] = groups[key] + cases if key in groups else cases


def _told(reason: str, known: Mapping[str, object]) -> str:
    return reason if reason in known or len(known) < _REASONS_TOLD else ""


def grouped_refusals(reasons: Mapping[int, str], batch: Batch) -> dict[str, CaseList]:
    groups: dict[str, list[int]] = {}
    for case, reason in reasons.items():
        groups.setdefault(_told(reason, groups), []).append(case)
    return {reason: CaseList.at(cases, batch) for reason, cases in groups.items()}


@dataclass(frozen=True)
class Scale:
    """The values that label the places of an axis: the temperatures of bins, or a log's times."""

    name: str
    title: str
    unit: Unit
    values: NDArray[Any]

    def texts(self, places: Iterable[int]) -> list[str]:
        values = (self.values[place] for place in places)
        if self.values.dtype.kind == "M":
            return [str(value.astype("datetime64[s]")).replace("T", " ") for value in values]
        return [figure(value, 4) if isinstance(value, float) else str(value) for value in values]


@dataclass(frozen=True)
class Outcome:
    """The arrays of the steps are not kept: plan, batch and lengths can run a case again."""

    outputs: Sequence[tuple[Step, Floats]]
    refused: Mapping[int, str]
    remarks: Remarks
    plan: Plan
    batch: Batch
    lengths: Mapping[str, int]
    scales: Mapping[str, Scale] = field(default_factory=dict)


class Citable(Protocol):
    """A plan or a result."""

    @property
    def editions(self) -> Mapping[str, str] | Iterable[tuple[str, str]]: ...
    @property
    def variants(self) -> Sequence[str]: ...
    @property
    def fingerprint(self) -> str: ...


def cited(source: Citable) -> dict[str, Any]:
    return {
        "variants": list(source.variants),
        "editions": dict(source.editions),
        "fingerprint": source.fingerprint,
    }


def edition_text(source: Citable) -> str:
    editions = (f"{name} {text}".strip() for name, text in dict(source.editions).items())
    return ", ".join([*editions, *(f"variant {local_name(id)}" for id in source.variants)])


def citation(source: Citable) -> str:
    return f"{edition_text(source)}, fingerprint {source.fingerprint}"
