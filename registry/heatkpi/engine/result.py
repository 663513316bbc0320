"""The results of an evaluation, with all that is needed to cite and explain them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from heatkpi.engine import explanation
from heatkpi.engine.batch import Batch
from heatkpi.engine.grid import Floats, Mask
from heatkpi.engine.plan import Plan, Step
from heatkpi.engine.run import run
from heatkpi.errors import InputError, TextError, UnknownNameError
from heatkpi.language.pint_bridge import to_pint
from heatkpi.language.units import conversion, read_unit
from heatkpi.model.objects import TRUTH, local_name
from heatkpi.wording import counted, listing, quoted, suggest


@dataclass(frozen=True)
class Workings:
    """Enough to run one case again: a result does not keep the arrays of its steps."""

    plan: Plan
    batch: Batch
    lengths: Mapping[str, int]
    accepted: Mask


class Result(Mapping[str, Any]):
    """A mapping from each target's id to its value, in the unit that `unit(id)` gives."""

    def __init__(
        self,
        outputs: Iterable[tuple[Step, Floats]],
        workings: Workings,
        warnings: list[str],
        refused: dict[int, str],
        defaults: list[str],
    ) -> None:
        self._outputs = {step.id: (step, _shaped(values, workings)) for step, values in outputs}
        self._workings = workings
        self.shape = workings.batch.shape
        self.warnings = warnings
        self.refused = refused
        self.defaults = defaults
        self.variants = list(workings.plan.variants)
        self.editions = dict(workings.plan.editions)
        self.fingerprint = workings.plan.fingerprint

    def __getitem__(self, id: str) -> Any:
        step, values = self._output(id)
        if not step.choices:
            return _plain(values)
        words: list[Any] = [False, True] if step.choices == TRUTH else list(step.choices)
        codes = np.fmin(values, len(words)).astype(np.intp)
        if step.choices == TRUTH and values.ndim and not np.isnan(values).any():
            return codes == 1
        return np.array([*words, None], dtype=object)[codes]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __len__(self) -> int:
        return len(self._outputs)

    def __repr__(self) -> str:
        shown = (f"{id} = {explanation.shown(*output)}" for id, output in self._outputs.items())
        return f"<result: {listing(shown)}>"

    def unit(self, id: str) -> str:
        """The unit of `self[id]`. A percentage is held as its fraction, with the unit `-`."""
        return self._output(id)[0].unit.stored.text

    def to(self, id: str, unit: str) -> Any:
        """The value in another unit."""
        step, values = self._number(id)
        try:
            change = conversion(step.unit.stored, read_unit(str(unit)))
        except TextError as error:
            raise InputError(f"{step.id}: {error.message}", error.mend) from None
        return _plain(np.asarray(change.of(values)))

    def quantity(self, id: str) -> Any:
        """The value as a quantity of pint's application registry."""
        step, values = self._number(id)
        return to_pint(_plain(values), step.unit.stored)

    def steps(self, case: int = 0) -> list[dict[str, Any]]:
        """Each step that one case needed: formula, numbers put in, result, unit and source."""
        plan, batch = self._workings.plan, self._workings.batch
        if not isinstance(case, int | np.integer) or not 0 <= case < batch.size:
            raise InputError(
                f"there is no case {case}",
                f"Count from 0: there are {counted(batch.size, 'case')}.",
            )
        if case in self.refused:
            raise InputError(f"case {case} was refused: {self.refused[case]}")
        inputs = {id: v[[case if len(v) > 1 else 0]] for id, v in batch.values.items()}
        return explanation.steps(run(plan, inputs, self._workings.lengths))

    def explain(self, case: int = 0) -> str:
        """`steps` as a text."""
        size = self._workings.batch.size
        head = [f"Case {case} of cases 0 to {size - 1}", ""] if self._workings.batch.shape else []
        return "\n".join([*head, *explanation.lines(self.steps(case)), "", citation(self)])

    def to_dict(self) -> dict[str, Any]:
        """Plain data that `json.dumps` takes. Undefined is None."""
        return {
            "results": {
                id: {"value": explanation.jsonable(*output), "unit": self.unit(id)}
                for id, output in self._outputs.items()
            },
            "warnings": list(self.warnings),
            "refused": {str(case): reason for case, reason in self.refused.items()},
            "defaults": list(self.defaults),
            "variants": list(self.variants),
            "editions": dict(self.editions),
            "fingerprint": self.fingerprint,
        }

    def _output(self, id: str) -> tuple[Step, Floats]:
        if id in self._outputs:
            return self._outputs[id]
        matches = [full for full in self._outputs if local_name(full) == id]
        if len(matches) != 1:
            mend = suggest(str(id), matches or self._outputs)
            raise UnknownNameError(f"{quoted(str(id))} is not one of these results", mend)
        return self._outputs[matches[0]]

    def _number(self, id: str) -> tuple[Step, Floats]:
        step, values = self._output(id)
        if step.choices:
            raise InputError(f"{step.id} is a choice, and has no unit", f"Read result[{id!r}].")
        return step, values


def citation(result: Result) -> str:
    editions = (f"{name} {text}".strip() for name, text in result.editions.items())
    variants = "".join(f", variant {local_name(id)}" for id in result.variants)
    return f"{', '.join(editions)}{variants}, fingerprint {result.fingerprint}"


def _shaped(values: Floats, workings: Workings) -> Floats:
    batch, tail = workings.batch, values.shape[1:]
    accepted = workings.accepted.reshape((-1,) + (1,) * len(tail))
    # Adding 0 turns -0.0 into 0.0, and makes the array the user's own.
    values = np.broadcast_to(values, (batch.size, *tail)) + 0.0
    if not accepted.all():
        values = np.where(accepted, values, math.nan)
    return values.reshape(batch.shape + tail)


def _plain(values: Floats) -> Any:
    return values if values.ndim else float(values)
