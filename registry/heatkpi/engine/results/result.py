"""The results of an evaluation, with all that is needed to cite and explain them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from heatkpi.engine.arrays.grid import BLOCK_CASES, Floats
from heatkpi.engine.arrays.run import Run, run
from heatkpi.engine.plan import Step
from heatkpi.engine.results import explanation
from heatkpi.engine.results.columns import as_polars, columns_of, decoded
from heatkpi.engine.results.outcome import Outcome, citation, cited
from heatkpi.errors import InputError, TextError, UnknownNameError
from heatkpi.extras import optional
from heatkpi.ids import local_name
from heatkpi.language.pint_bridge import to_pint
from heatkpi.language.units import conversion, read_unit
from heatkpi.wording import counted, listing, quoted, suggest


class Result(Mapping[str, Any]):
    """A mapping from each target's id to its value, in the unit that `unit(id)` gives."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.warnings = outcome.remarks.texts()

    @cached_property
    def _outputs(self) -> dict[str, tuple[Step, Floats]]:
        return {step.id: (step, values) for step, values in self._outcome.outputs}

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return self._outcome.batch.shape

    @cached_property
    def refused(self) -> dict[int, str]:
        return dict(self._outcome.refused)

    @cached_property
    def defaults(self) -> list[str]:
        return list(self._outcome.remarks.defaults)

    @cached_property
    def variants(self) -> list[str]:
        return list(self._outcome.plan.variants)

    @cached_property
    def editions(self) -> dict[str, str]:
        return dict(self._outcome.plan.editions)

    @cached_property
    def fingerprint(self) -> str:
        return self._outcome.plan.fingerprint

    def __getitem__(self, id: str) -> Any:
        step, values = self._output(id)
        return decoded(step, values) if step.choices else _plain(values)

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
            change = conversion(step.unit.stored, read_unit(str(unit), step.unit.own))
        except TextError as error:
            raise InputError(f"{step.id}: {error.message}", error.mend) from None
        return _plain(np.asarray(change.of(values)))

    def quantity(self, id: str) -> Any:
        """The value as a quantity of pint's application registry."""
        step, values = self._number(id)
        return to_pint(_plain(values), step.unit.stored)

    def steps(self, case: int = 0) -> list[dict[str, Any]]:
        """Each step that one case needed: formula, numbers put in, result, unit and source."""
        plan, batch = self._outcome.plan, self._outcome.batch
        if not isinstance(case, int | np.integer) or not 0 <= case < batch.size:
            raise InputError(
                f"there is no case {case}",
                f"Count from 0: there are {counted(batch.size, 'case')}.",
            )
        if batch.shape and case in self.refused:
            raise InputError(f"case {case} was refused: {self.refused[case]}")
        done = run(plan, batch.of_cases(np.array([case])), self._outcome.lengths)
        is_long = any(math.prod(values.shape) > BLOCK_CASES for values in batch.stored.values())
        if is_long or batch.keeper:
            self._check_unchanged(done, case)
        return explanation.steps(done)

    def _check_unchanged(self, done: Run, case: int) -> None:
        """Long arrays and the columns of a pandas frame are not copied, and may have changed."""
        for index in done.plan.targets:
            again = done.along_its_axes(index)[0]
            first = self._output(done.plan.steps[index].id)[1].reshape(-1, *again.shape)[case]
            if not np.allclose(again, first, rtol=1e-6, atol=1e-9, equal_nan=True):
                raise InputError(
                    "an input array was changed after this result was computed",
                    "Evaluate again, or give a copy of the array.",
                )

    def explain(self, case: int = 0) -> str:
        """`steps` as a text."""
        size = self._outcome.batch.size
        head = [f"Case {case} of cases 0 to {size - 1}", ""] if self._outcome.batch.shape else []
        return "\n".join(
            [*head, *explanation.lines(self.steps(case)), "", citation(self._outcome.plan)]
        )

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
            **cited(self._outcome.plan),
        }

    def to_pandas(self) -> Any:
        """A pandas frame with a row for each case, and the index of a pandas input."""
        pandas = optional("pandas", "pandas")
        columns, batch = self._columns(), self._outcome.batch
        rows = len(next(iter(columns.values())))
        is_aligned = batch.index is not None and len(batch.index) == rows
        return pandas.DataFrame(columns, index=batch.index if is_aligned else None).infer_objects()

    def to_polars(self) -> Any:
        """A polars frame with a row for each case. Undefined is null."""
        import polars

        return polars.DataFrame([as_polars(str(name), v) for name, v in self._columns().items()])

    def _columns(self) -> dict[str, Any]:
        results = {column.name: column.values for column in columns_of(self._outcome)}
        rows = len(next(iter(results.values())))
        passed = self._outcome.batch.passed
        return {
            name: np.array(v, dtype=object) if isinstance(v, list) else np.asarray(v)
            for name, v in passed.items()
            if len(v) == rows
        } | results

    def _output(self, id: str) -> tuple[Step, Floats]:
        if isinstance(id, str) and id in self._outputs:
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


def outcome_of(result: Result) -> Outcome:
    """For other layers. An attribute would be a promise to users."""
    return result._outcome


def _plain(values: Floats) -> Any:
    return values if values.ndim else float(values)
